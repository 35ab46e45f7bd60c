#include "types/literal_text.h"

namespace ubtree {

void append_number(StringInfo text, double number) {
  std::array<char, DOUBLE_SHORTEST_DECIMAL_LEN> digits;
  double_to_shortest_decimal_buf(number, digits.data());
  appendStringInfoString(text, digits.data());
}

void append_time(StringInfo text, Timestamp time, bool zoned) {
  std::array<char, MAXDATELEN + 1> written;
  pg_tm fields;
  fsec_t fraction = 0;
  int zone = 0;
  if (TIMESTAMP_NOT_FINITE(time)) {
    EncodeSpecialTimestamp(time, written.data());
  } else if (timestamp2tm(time, zoned ? &zone : nullptr, &fields, &fraction, nullptr, nullptr) ==
             0) {
    EncodeDateTime(&fields, fraction, zoned, zone, nullptr, USE_ISO_DATES, written.data());
  } else {
    ereport(ERROR, errcode(ERRCODE_DATETIME_VALUE_OUT_OF_RANGE), errmsg("timestamp out of range"));
  }
  appendStringInfoString(text, written.data());
}

}  // namespace ubtree

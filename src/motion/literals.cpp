#include "types/literals.h"

#include "server/compat.h"

namespace ubtree::motion {

void report_reversed_period() {
  ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
          errmsg("lower bound of a period must be less than or equal to its upper bound"));
}

double ServerLiterals::number(std::string_view text) {
  char* copy = pnstrdup(text.data(), text.size());
  const double number = compat::float8in_internal(copy);
  pfree(copy);
  return number;
}

Time ServerLiterals::time(std::string_view text) {
  char* copy = pnstrdup(text.data(), text.size());
  const Datum time = DirectFunctionCall3(timestamptz_in, CStringGetDatum(copy),
                                         ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
  pfree(copy);
  return DatumGetTimestampTz(time);
}

void ServerLiterals::expected(const char* what, size_t offset) {
  ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
          errmsg("invalid input syntax for type %s: \"%s\"", type_, input_),
          errdetail("Expected %s at character %d.", what,
                    pg_mbstrlen_with_len(input_, static_cast<int>(offset)) + 1));
}

void append_number(StringInfo text, double number) {
  std::array<char, DOUBLE_SHORTEST_DECIMAL_LEN> digits;
  double_to_shortest_decimal_buf(number, digits.data());
  appendStringInfoString(text, digits.data());
}

void append_time(StringInfo text, Time time, bool zoned) {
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

void append_pair(StringInfo text, char open, double first, double second, char close) {
  appendStringInfoChar(text, open);
  append_number(text, first);
  appendStringInfoChar(text, ',');
  append_number(text, second);
  appendStringInfoChar(text, close);
}

}  // namespace ubtree::motion

#include "motion/literals.h"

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

void append_pair(StringInfo text, char open, double first, double second, char close) {
  appendStringInfoChar(text, open);
  append_number(text, first);
  appendStringInfoChar(text, ',');
  append_number(text, second);
  appendStringInfoChar(text, close);
}

}  // namespace ubtree::motion

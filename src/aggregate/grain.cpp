#include "aggregate/grain.h"

#include "aggregate/pure/kernels.h"
#include "server/lists.h"

namespace ubtree {
namespace {

// Sums of a few such numbers do not overflow. The infinities lie outside.
constexpr int64 kModest = int64{1} << 60;

bool is_modest(int64 value) { return -kModest < value && value < kModest; }

// For how long a field of date_trunc or extract stays the same. Zero if that is not worth knowing.
int64 length_of_field(Expr* name, bool truncated) {
  const Const* constant = constant_of(name);
  if (constant == nullptr) return 0;
  const char* spelled = TextDatumGetCString(constant->constvalue);
  char* lower_case = downcase_truncate_identifier(spelled, std::strlen(spelled), false);
  int field = 0;
  int type = DecodeUnits(0, lower_case, &field);
  if (type == UNKNOWN_FIELD) type = DecodeSpecial(0, lower_case, &field);
  switch (type == UNITS ? field : -1) {
    case DTK_SECOND:
      return truncated ? USECS_PER_SEC : 0;
    case DTK_MINUTE:
      return USECS_PER_MINUTE;
    case DTK_HOUR:
      return USECS_PER_HOUR;
    case DTK_DAY:
    case DTK_DOW:
    case DTK_ISODOW:
    case DTK_DOY:
    case DTK_WEEK:
    case DTK_MONTH:
    case DTK_QUARTER:
    case DTK_YEAR:
    case DTK_ISOYEAR:
    case DTK_DECADE:
    case DTK_CENTURY:
    case DTK_MILLENNIUM:
      return USECS_PER_DAY;
    default:
      return 0;
  }
}

int64 length_of_bin(Expr* stride) {
  const Const* constant = constant_of(stride);
  if (constant == nullptr) return 0;
  const Interval& interval = *DatumGetIntervalP(constant->constvalue);
  const SignedWide length = SignedWide{interval.day} * USECS_PER_DAY + interval.time;
  return interval.month == 0 && length > 0 && length < kModest ? static_cast<int64>(length) : 0;
}

}  // namespace

std::optional<Grain> Grain::make(Kind kind, int column, int64 size, int64 origin) {
  if (column < 0 || size < 2 || !is_modest(size) || !is_modest(origin)) return std::nullopt;
  Grain grain;
  grain.kind_ = kind;
  grain.column_ = column;
  grain.size_ = size;
  grain.origin_ = origin;
  return grain;
}

std::optional<Grain> Grain::of(Expr* expression, const Schema& schema) {
  const bool call = IsA(expression, FuncExpr);
  if (!call && !IsA(expression, OpExpr)) return std::nullopt;
  const List* arguments =
      call ? castNode(FuncExpr, expression)->args : castNode(OpExpr, expression)->args;
  const auto argument = [&](int i) { return nth<Expr>(arguments, i); };
  const auto column = [&](int i) { return scalar_column_of(argument(i), schema); };
  const auto on_clock = [&](int i, int64 size) {
    return make(type_of(argument(i)) == TIMESTAMPTZOID ? Kind::kLocal : Kind::kEven, column(i),
                size);
  };

  switch (call ? castNode(FuncExpr, expression)->funcid : castNode(OpExpr, expression)->opfuncid) {
    case F_DATE_TIMESTAMP:
    case F_DATE_TIMESTAMPTZ:
      return on_clock(0, USECS_PER_DAY);
    case F_DATE_TRUNC_TEXT_TIMESTAMP:
    case F_DATE_TRUNC_TEXT_TIMESTAMPTZ:
      return on_clock(1, length_of_field(argument(0), true));
    case F_EXTRACT_TEXT_TIMESTAMP:
    case F_EXTRACT_TEXT_TIMESTAMPTZ:
    case F_DATE_PART_TEXT_TIMESTAMP:
    case F_DATE_PART_TEXT_TIMESTAMPTZ:
      return on_clock(1, length_of_field(argument(0), false));
    case F_DATE_BIN_INTERVAL_TIMESTAMP_TIMESTAMP:
    case F_DATE_BIN_INTERVAL_TIMESTAMPTZ_TIMESTAMPTZ: {
      const Const* origin = constant_of(argument(2));
      if (origin == nullptr) return std::nullopt;
      return make(Kind::kEven, column(1), length_of_bin(argument(0)),
                  DatumGetTimestamp(origin->constvalue));
    }
    case F_INT2DIV:
    case F_INT24DIV:
    case F_INT28DIV:
    case F_INT42DIV:
    case F_INT4DIV:
    case F_INT48DIV:
    case F_INT82DIV:
    case F_INT84DIV:
    case F_INT8DIV: {
      const Const* divisor = constant_of(argument(1));
      if (divisor == nullptr || !is_modest(integer_of(*divisor))) return std::nullopt;
      return make(Kind::kTowardZero, column(0), std::abs(integer_of(*divisor)));
    }
    default:
      return std::nullopt;
  }
}

// Returns none if the clocks change too often. The search starts a run early, because a change that
// lies before `least` still cuts its run.
size_t Grain::local_stretches(int64 least, int64 greatest, Stretches& stretches) const {
  constexpr int64 kEpochs = int64{POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE} * SECS_PER_DAY;
  pg_time_t from = floor_div(least - size_, USECS_PER_SEC) + kEpochs;
  for (size_t count = 0; count < stretches.size();) {
    const pg_tm* clock = pg_localtime(&from, session_timezone);
    if (clock == nullptr) break;
    stretches[count++] = {(from - kEpochs) * USECS_PER_SEC, -clock->tm_gmtoff * USECS_PER_SEC};

    long offset = 0;
    int is_dst = 0;
    pg_time_t change = 0;
    const int found =
        pg_next_dst_boundary(&from, &offset, &is_dst, &change, &offset, &is_dst, session_timezone);
    if (found < 0) break;
    if (found == 0 || change - kEpochs > floor_div(greatest, USECS_PER_SEC)) return count;
    from = change;
  }
  return 0;
}

// Returns none if the values are to be left as they are.
size_t Grain::find_stretches(int64 least, int64 greatest, Stretches& stretches) const {
  if (kind_ == Kind::kExact || !is_modest(least) || !is_modest(greatest)) return 0;
  if (kind_ == Kind::kLocal) return local_stretches(least, greatest, stretches);
  size_t count = 0;
  if (kind_ == Kind::kEven) {
    stretches[count++] = {least - size_, origin_};
  } else {
    if (least < 0) stretches[count++] = {least - size_, 1};
    if (greatest >= 0) stretches[count++] = {0, 0};
  }
  return count;
}

std::optional<int64> Grain::even_start(int64 least, int64 greatest) const {
  Stretches stretches;
  if (find_stretches(least, greatest, stretches) != 1) return std::nullopt;
  return run_of(least, stretches[0]);
}

void Grain::coarsen(std::span<int64> values, int64 least, int64 greatest) const {
  Stretches stretches;
  const size_t count = find_stretches(least, greatest, stretches);
  if (count == 1) {
    floor_to_runs(values, run_of(least, stretches[0]), size_);
  } else if (count > 1) {
    for (int64& value : values) {
      const Stretch* stretch = stretches.data();
      for (size_t i = 1; i < count; ++i) stretch += stretches[i].first <= value ? 1 : 0;
      value = std::max(stretch->first, run_of(value, *stretch));
    }
  }
}

}  // namespace ubtree

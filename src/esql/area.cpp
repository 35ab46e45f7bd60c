// SQUARE, CENTER and STREET.
#include "esql/conditions.h"
#include "esql/streets.h"
#include "server/context_allocator.h"

namespace ubtree::esql {
namespace {

using language::Area;

// The most by which a distance in double precision is off, as a share of the coordinates.
constexpr double kDistancePrecision = 16 * std::numeric_limits<double>::epsilon();

// A value of type numeric. Sums and products are exact, so a point on a border is never lost.
class Decimal {
 public:
  explicit Decimal(const char* digits)
      : value_(DirectFunctionCall3(numeric_in, CStringGetDatum(digits), InvalidOid,
                                   Int32GetDatum(-1))) {}
  explicit Decimal(const language::Number& number) : Decimal(number_sql(number)) {}

  Decimal operator+(Decimal other) const { return combined(numeric_add, other); }
  Decimal operator-(Decimal other) const { return combined(numeric_sub, other); }
  Decimal operator*(Decimal other) const { return combined(numeric_mul, other); }
  bool operator<(Decimal other) const {
    return DatumGetBool(DirectFunctionCall2(numeric_lt, value_, other.value_));
  }
  Decimal floor() const { return Decimal(DirectFunctionCall1(numeric_floor, value_)); }
  Decimal ceiling() const { return Decimal(DirectFunctionCall1(numeric_ceil, value_)); }

  // Both give the nearest, which may be zero or infinite.
  double to_double() const { return std::strtod(sql(), nullptr); }
  float to_float() const { return std::strtof(sql(), nullptr); }
  const char* sql() const { return DatumGetCString(DirectFunctionCall1(numeric_out, value_)); }

 private:
  explicit Decimal(Datum value) : value_(value) {}
  Decimal combined(PGFunction function, Decimal other) const {
    return Decimal(DirectFunctionCall2(function, value_, other.value_));
  }

  Datum value_;
};

// Unlike float8out(), whatever extra_float_digits is.
const char* exact_digits(double value) { return double_to_shortest_decimal(value); }

bool is_integer(Oid type) { return type == INT2OID || type == INT4OID || type == INT8OID; }
bool is_float(Oid type) { return type == FLOAT4OID || type == FLOAT8OID; }

void check_coordinate(const Column& column) {
  if (is_integer(column.type) || is_float(column.type) || column.type == NUMERICOID) return;
  ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
          errmsg("coordinate column \"%s\" is of type %s, not of a numeric type", column.name,
                 format_type_be(column.type)));
}

// Bounds have the column's kind of type, or the server would cast the column and pass over its
// index. A float is rounded as it would be if it were stored, and no area holds an infinite one.
std::pair<const char*, const char*> bounds_sql(Oid type, Decimal low, Decimal high) {
  if (is_integer(type)) {
    return {std::max(low.ceiling(), Decimal("-9223372036854775808")).sql(),
            std::min(high.floor(), Decimal("9223372036854775807")).sql()};
  }
  if (type == FLOAT4OID) {
    constexpr float kGreatest = std::numeric_limits<float>::max();
    return {float_sql(std::max(low.to_float(), -kGreatest), type),
            float_sql(std::min(high.to_float(), kGreatest), type)};
  }
  if (type == FLOAT8OID) {
    constexpr double kGreatest = std::numeric_limits<double>::max();
    return {float_sql(std::max(low.to_double(), -kGreatest), type),
            float_sql(std::min(high.to_double(), kGreatest), type)};
  }
  return {low.sql(), high.sql()};
}

void add_bounds(const Column& column, Decimal a, Decimal b, WhereClause& where) {
  const auto [low, high] = bounds_sql(column.type, std::min(a, b), std::max(a, b));
  where.add(operation_sql(column.sql, ">=", low));
  where.add(operation_sql(column.sql, "<=", high));
}

// A float stands for the shortest decimal that reads as it. A cast to numeric would drop digits of
// that, and one from real to double precision would add some.
const char* decimal_sql(const Column& column, Oid type, const Extension& extension) {
  if (!is_float(column.type)) return cast_sql(column.sql, type);
  return cast_sql(extension.is_updated()
                      ? psprintf("%s(%s)", extension.function_sql("esql_digits"), column.base_sql())
                      : cast_sql(column.sql, TEXTOID),
                  type);
}

const char* point_sql(const char* x, const char* y) {
  return psprintf("pg_catalog.point(%s, %s)", x, y);
}

// In numeric, which cannot overflow here.
const char* squared_difference(const Column& column, Decimal center, const Extension& extension) {
  const char* difference = psprintf(
      "(%s)", operation_sql(decimal_sql(column, NUMERICOID, extension), "-", center.sql()));
  return psprintf("(%s)", operation_sql(difference, "*", difference));
}

Decimal distance_of(const Area& area, const char* keyword) {
  const Decimal distance(area.distance);
  if (distance < Decimal("0")) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must not be negative", keyword));
  }
  return distance;
}

// Floating point decides for all rows but those so near the rim that its rounding could matter.
void add_circle(const Area& area, const Column& x, const Column& y, const Extension& extension,
                WhereClause& where) {
  const Decimal center_x(area.numbers[0]);
  const Decimal center_y(area.numbers[1]);
  const Decimal radius = distance_of(area, "RADIUS");
  add_bounds(x, center_x - radius, center_x + radius, where);
  add_bounds(y, center_y - radius, center_y + radius, where);
  const char* sum =
      operation_sql(psprintf("%s\n       ", squared_difference(x, center_x, extension)), "+",
                    squared_difference(y, center_y, extension));
  const char* exact = operation_sql(sum, "<=", (radius * radius).sql());

  constexpr double kFarFromOverflow = 1e300;
  const Vertex center{center_x.to_double(), center_y.to_double()};
  const double reach = std::abs(center.x) + std::abs(center.y) + 2 * radius.to_double();
  if (x.type == NUMERICOID || y.type == NUMERICOID || reach > kFarFromOverflow) {
    where.add(exact);
    return;
  }
  const double precision = x.type == FLOAT4OID || y.type == FLOAT4OID
                               ? std::numeric_limits<float>::epsilon()
                               : kDistancePrecision;
  const double doubt = reach * precision + std::numeric_limits<float>::min();
  const char* distance = operation_sql(
      point_sql(x.sql, y.sql), "<->",
      psprintf("pg_catalog.point '(%s,%s)'", exact_digits(center.x), exact_digits(center.y)));
  const auto within = [distance](double limit) {
    return operation_sql(distance, "<=", float_sql(limit, FLOAT8OID));
  };
  where.add(psprintf("(%s\n    OR %s\n    AND %s)", within(radius.to_double() - doubt),
                     within(radius.to_double() + doubt), exact));
}

// The stretches of a street's blocks: their bounding box, and the condition for being near any.
class Corridor {
 public:
  Corridor(const Column& x, const Column& y, Decimal distance, const Extension& extension)
      : x_(&x), y_(&y), distance_(distance) {
    const auto coordinate = [&](const Column& column) {
      return column.type == FLOAT4OID ? decimal_sql(column, FLOAT8OID, extension) : column.sql;
    };
    point_ = point_sql(coordinate(x), coordinate(y));
    initStringInfo(&near_);
  }

  bool empty() const { return near_.len == 0; }

  void include(const Vector<Vertex>& stretch) {
    if (stretch.empty()) return;
    appendStringInfo(&near_, "%s%s", empty() ? "" : "\n    OR ",
                     operation_sql(point_, "<->", "pg_catalog.path '"));
    char separator = '[';
    for (const Vertex& vertex : stretch) {
      CHECK_FOR_INTERRUPTS();
      appendStringInfo(&near_, "%c(%s,%s)", std::exchange(separator, ','), exact_digits(vertex.x),
                       exact_digits(vertex.y));
      low_ = {std::min(low_.x, vertex.x), std::min(low_.y, vertex.y)};
      high_ = {std::max(high_.x, vertex.x), std::max(high_.y, vertex.y)};
    }
    appendStringInfoString(&near_, operation_sql("]'", "<=", reach().sql()));
  }

  void add_to(WhereClause& where) const {
    add_side(*x_, low_.x, high_.x, where);
    add_side(*y_, low_.y, high_.y, where);
    where.add(psprintf("(%s)", near_.data));
  }

 private:
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  // A distance from a slanting line is rounded, and so gets the geometric operators' tolerance, or
  // more where the coordinates are too large for that.
  Decimal reach() const {
    const double farthest = std::max({-low_.x, -low_.y, high_.x, high_.y});
    return distance_ + Decimal(exact_digits(std::max(EPSILON, farthest * kDistancePrecision)));
  }

  void add_side(const Column& column, double low, double high, WhereClause& where) const {
    add_bounds(column, Decimal(exact_digits(low)) - reach(), Decimal(exact_digits(high)) + reach(),
               where);
  }

  const Column* x_;
  const Column* y_;
  const char* point_;
  Decimal distance_;
  StringInfoData near_;
  Vertex low_{kFar, kFar};
  Vertex high_{-kFar, -kFar};
};

void add_street(const Area& area, const Column& x, const Column& y, Oid streets,
                const Extension& extension, WhereClause& where) {
  const char* street = server_string(area.street);
  const Decimal a(area.numbers[0]);
  const Decimal b(area.numbers[1]);
  Corridor corridor(x, y, distance_of(area, "DISTANCE"), extension);

  if (SPI_connect() != SPI_OK_CONNECT) elog(ERROR, "SPI_connect failed");
  select_blocks(streets, street);
  ContextAllocator allocator;
  Vector<Vertex> line(allocator);
  Vector<Vertex> stretch(allocator);
  const double low = std::min(a, b).to_double();
  const double high = std::max(a, b).to_double();
  for (uint64 row = 0; row < SPI_processed; ++row) {
    CHECK_FOR_INTERRUPTS();
    language::cut_stretch(block_in_row(row, street, line), low, high, stretch);
    corridor.include(stretch);
  }
  SPI_finish();

  if (corridor.empty()) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("street \"%s\" has no house numbers from %s to %s", street, a.sql(), b.sql()));
  }
  corridor.add_to(where);
}

}  // namespace

void add_area(const Area& area, const Column& x, const Column& y, Oid streets,
              const Extension& extension, WhereClause& where) {
  check_coordinate(x);
  check_coordinate(y);
  if (area.shape == Area::kCircle) {
    add_circle(area, x, y, extension, where);
  } else if (area.shape == Area::kStreet) {
    add_street(area, x, y, streets, extension, where);
  } else {
    add_bounds(x, Decimal(area.numbers[0]), Decimal(area.numbers[2]), where);
    add_bounds(y, Decimal(area.numbers[1]), Decimal(area.numbers[3]), where);
  }
}

}  // namespace ubtree::esql

UBTREE_SQL_FUNCTION(ubtree_esql_digits_real) {
  PG_RETURN_TEXT_P(cstring_to_text(float_to_shortest_decimal(PG_GETARG_FLOAT4(0))));
}

UBTREE_SQL_FUNCTION(ubtree_esql_digits_double) {
  PG_RETURN_TEXT_P(cstring_to_text(double_to_shortest_decimal(PG_GETARG_FLOAT8(0))));
}

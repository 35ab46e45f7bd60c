// SQUARE, CENTER and STREET.
#include "functions/esql_conditions.h"
#include "language/street.h"
#include "server/context_allocator.h"
#include "server/relations.h"

namespace ubtree::esql {
namespace {

using language::Area;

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

  double to_double() const { return DatumGetFloat8(DirectFunctionCall1(numeric_float8, value_)); }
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

// With a fraction in a bound, the server would cast an integer column, and pass over its index.
void add_bounds(const Column& column, Decimal a, Decimal b, WhereClause& where) {
  Decimal low = std::min(a, b);
  Decimal high = std::max(a, b);
  if (is_integer(column.type)) {
    low = low.ceiling();
    high = high.floor();
  }
  where.add(psprintf("%s BETWEEN %s AND %s", column.sql, low.sql(), high.sql()));
}

// In numeric, which cannot overflow here. A direct cast from real would keep only six digits.
const char* squared_difference(const Column& column, Decimal center) {
  const char* difference = psprintf("(%s%s::numeric - %s)", column.sql,
                                    column.type == FLOAT4OID ? "::float8" : "", center.sql());
  return psprintf("%s * %s", difference, difference);
}

Decimal distance_of(const Area& area, const char* keyword) {
  const Decimal distance(area.distance);
  if (distance < Decimal("0")) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s must not be negative", keyword));
  }
  return distance;
}

void add_circle(const Area& area, const Column& x, const Column& y, WhereClause& where) {
  const Decimal center_x(area.numbers[0]);
  const Decimal center_y(area.numbers[1]);
  const Decimal radius = distance_of(area, "RADIUS");
  add_bounds(x, center_x - radius, center_x + radius, where);
  add_bounds(y, center_y - radius, center_y + radius, where);
  where.add(psprintf("%s\n    + %s <= %s", squared_difference(x, center_x),
                     squared_difference(y, center_y), (radius * radius).sql()));
}

// Leaves the street's rows in SPI_tuptable.
void select_blocks(Oid streets, const char* street) {
  if (!OidIsValid(streets)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("a query with STREET needs a table of streets"),
            errhint("Name it in the argument \"streets\"."));
  }
  const char* table = relation_name(streets);
  for (const char* column : {"name", "first_number", "last_number", "line"}) {
    if (get_attnum(streets, column) != InvalidAttrNumber) continue;
    ereport(
        ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
        errmsg("table of streets \"%s\" has no column \"%s\"", table, column),
        errhint("It needs name text, first_number integer, last_number integer and line path."));
  }

  const char* sql = psprintf(
      "SELECT first_number::float8, last_number::float8, line::pg_catalog.path FROM %s "
      "WHERE lower(name) = lower(%s) ORDER BY 1, 2",
      relation_sql(streets), quote_literal_cstr(street));
  if (SPI_execute(sql, true, 0) != SPI_OK_SELECT) elog(ERROR, "could not read the streets");
  if (SPI_processed == 0) {
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT),
            errmsg("street \"%s\" is not in table \"%s\"", street, table));
  }
}

language::Block block_in_row(uint64 row, const char* street, Vector<Vertex>& line) {
  Datum values[3];
  bool nulls[3];
  heap_deform_tuple(SPI_tuptable->vals[row], SPI_tuptable->tupdesc, values, nulls);
  bool sound = !nulls[0] && !nulls[1] && !nulls[2] &&
               std::isfinite(DatumGetFloat8(values[0]) - DatumGetFloat8(values[1]));
  line.clear();
  if (sound) {
    const PATH* path = DatumGetPathP(values[2]);
    for (int i = 0; i < path->npts + (path->closed ? 1 : 0); ++i) {
      const Point& point = path->p[i % path->npts];
      sound = sound && std::isfinite(point.x) && std::isfinite(point.y);
      line.push_back({point.x, point.y});
    }
  }
  if (!sound) {
    ereport(ERROR, errcode(ERRCODE_DATA_EXCEPTION),
            errmsg("street \"%s\" has a null or non-finite house number or line", street));
  }
  return {{line.data(), line.size()}, DatumGetFloat8(values[0]), DatumGetFloat8(values[1])};
}

// The stretches of a street's blocks: their bounding box, and the condition for being near any.
class Corridor {
 public:
  // A distance from a slanting line is rounded, and so gets the geometric operators' tolerance.
  Corridor(const Column& x, const Column& y, Decimal distance)
      : x_(&x), y_(&y), distance_(distance + Decimal("0.000001")) {
    initStringInfo(&near_);
  }

  bool empty() const { return near_.len == 0; }

  void include(const Vector<Vertex>& stretch) {
    if (stretch.empty()) return;
    appendStringInfo(&near_, "%spoint(%s, %s) <-> path '", empty() ? "" : "\n    OR ", x_->sql,
                     y_->sql);
    char separator = '[';
    for (const Vertex& vertex : stretch) {
      CHECK_FOR_INTERRUPTS();
      appendStringInfo(&near_, "%c(%s,%s)", std::exchange(separator, ','), exact_digits(vertex.x),
                       exact_digits(vertex.y));
      low_ = {std::min(low_.x, vertex.x), std::min(low_.y, vertex.y)};
      high_ = {std::max(high_.x, vertex.x), std::max(high_.y, vertex.y)};
    }
    appendStringInfo(&near_, "]' <= %s", distance_.sql());
  }

  void add_to(WhereClause& where) const {
    add_side(*x_, low_.x, high_.x, where);
    add_side(*y_, low_.y, high_.y, where);
    where.add(psprintf("(%s)", near_.data));
  }

 private:
  static constexpr double kFar = std::numeric_limits<double>::infinity();

  void add_side(const Column& column, double low, double high, WhereClause& where) const {
    add_bounds(column, Decimal(exact_digits(low)) - distance_,
               Decimal(exact_digits(high)) + distance_, where);
  }

  const Column* x_;
  const Column* y_;
  Decimal distance_;
  StringInfoData near_;
  Vertex low_{kFar, kFar};
  Vertex high_{-kFar, -kFar};
};

void add_street(const Area& area, const Column& x, const Column& y, Oid streets,
                WhereClause& where) {
  const char* street = server_string(area.street);
  const Decimal a(area.numbers[0]);
  const Decimal b(area.numbers[1]);
  Corridor corridor(x, y, distance_of(area, "DISTANCE"));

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

void add_area(const Area& area, const Column& x, const Column& y, Oid streets, WhereClause& where) {
  check_coordinate(x);
  check_coordinate(y);
  if (area.shape == Area::kCircle) {
    add_circle(area, x, y, where);
  } else if (area.shape == Area::kStreet) {
    add_street(area, x, y, streets, where);
  } else {
    add_bounds(x, Decimal(area.numbers[0]), Decimal(area.numbers[2]), where);
    add_bounds(y, Decimal(area.numbers[1]), Decimal(area.numbers[3]), where);
  }
}

}  // namespace ubtree::esql

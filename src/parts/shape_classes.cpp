// path, polygon and polygon[]: an entry for each box of a cover, as left, right, bottom and top.
// A query is covered in the same way.
#include "parts/shapes.h"

#include "opclass/positions.h"
#include "parts/box_sides.h"
#include "server/context_allocator.h"
#include "server/query_cancel.h"

namespace ubtree {
namespace {

enum ShapeSlot : unsigned { kFirstComponent = kTop + 1, kLastComponent };

// Each box more makes every page a little dearer to test.
constexpr size_t kMaxQueryBoxes = 1024;

std::span<const Group> cover_path(const PATH& path, size_t limit) {
  ContextAllocator allocator;
  Grouper grouper(limit, allocator);
  const Chain chain = chain_of(path);
  for (uint32_t i = 0; i < chain.segments(); ++i) {
    CHECK_FOR_INTERRUPTS();
    grouper.add(chain.cover(i), i + 1);
  }
  return grouper.finish();
}

std::span<const Group> cover_polygon(const POLYGON& polygon, size_t limit, MemoryContext context) {
  ContextAllocator allocator(context);
  QueryCancel interrupts;
  return cover_of_polygon(chain_of(polygon).vertices, limit, allocator, interrupts);
}

// Each polygon gets a box, and those to spare are shared out by the number of vertices. So no entry
// stands for several polygons unless there are more of them than entries.
std::span<const Group> cover_region(ArrayType* region, size_t limit) {
  uint64_t spare = limit;
  uint64_t vertices = 0;
  each_polygon(region, [&](const POLYGON& polygon, uint32_t /*position*/) {
    if (spare > 0) --spare;
    vertices += polygon.npts;
  });

  ContextAllocator allocator;
  Grouper grouper(limit, allocator);
  MemoryContext scratch = new_context("ubtree polygon");
  each_polygon(region, [&](const POLYGON& polygon, uint32_t position) {
    const size_t share = 1 + spare * polygon.npts / vertices;
    for (const Group& box : cover_polygon(polygon, share, scratch)) {
      grouper.add(box.extent, position);
    }
    MemoryContextReset(scratch);
  });
  MemoryContextDelete(scratch);
  return grouper.finish();
}

std::span<const Group> cover(Oid type, Datum value, size_t limit) {
  if (type == PATHOID) return cover_path(*DatumGetPathP(value), limit);
  if (type == POLYGONOID) {
    return cover_polygon(*DatumGetPolygonP(value), limit, CurrentMemoryContext);
  }
  return cover_region(DatumGetArrayTypeP(value), limit);
}

void extract_shape(const ColumnType& column, Datum value, Parts& parts) {
  for (const auto& [extent, first, last] : cover(column.input, value, column.max_entries)) {
    Coordinate* slots = parts.add();
    encode_side(extent[0], slots + kLeft);
    encode_side(extent[1], slots + kBottom);
    if (column.input == POLYGONOID) continue;
    slots[kFirstComponent] = Coordinate(first);
    slots[kLastComponent] = Coordinate(last);
  }
}

void add_meeting(const Extent& extent, Condition& condition) {
  Span* box = condition.add_box();
  narrow_to_meeting(extent[0], box + kLeft);
  narrow_to_meeting(extent[1], box + kBottom);
}

// A polygon that lies on one side of a line has a part that reaches that side.
void add_beside(const Side& side, Condition& condition) {
  if (std::isnan(side.limit)) return;
  Extent half = kPlane;
  (side.before ? half[side.axis].high : half[side.axis].low) = side.limit;
  add_meeting(half, condition);
}

// Polygons that are the same, or one within the other, also meet.
void narrow_shape(const ColumnType& /*column*/, const Comparison& comparison,
                  Condition& condition) {
  const std::optional<Side> side =
      comparison.type == POLYGONOID
          ? side_of(comparison.strategy, DatumGetPolygonP(comparison.value)->boundbox)
          : std::nullopt;
  if (side) {
    add_beside(*side, condition);
  } else if (comparison.type == BOXOID) {
    const auto [high, low] = *DatumGetBoxP(comparison.value);
    add_meeting({{{low.x, high.x}, {low.y, high.y}}}, condition);
  } else if (comparison.type == POINTOID) {
    const auto [x, y] = *DatumGetPointP(comparison.value);
    const bool finite = std::isfinite(x) && std::isfinite(y);
    add_meeting(finite ? Extent{{{x, x}, {y, y}}} : kPlane, condition);
  } else {
    for (const Group& box : cover(comparison.type, comparison.value, kMaxQueryBoxes)) {
      add_meeting(box.extent, condition);
    }
  }
}

const char* show_shape(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
  return show_as(FLOAT4OID, ordinal);
}

double measure_shape(const ColumnType& /*column*/, unsigned /*dimension*/, Ordinal ordinal) {
  return measure_as(FLOAT4OID, ordinal);
}

constexpr std::array<Member, 2> kPathMembers{{
    {RTOverlapStrategyNumber, "?#", PATHOID},
    {RTOverlapStrategyNumber, "&&", BOXOID},
}};

constexpr auto kPolygonMembers =
    figure_members<2>(POLYGONOID, {{{RTOverlapStrategyNumber, "&&", POLYGONARRAYOID},
                                    {RTContainsElemStrategyNumber, "@>", POINTOID}}});

constexpr std::array<Member, 3> kRegionMembers{{
    {RTOverlapStrategyNumber, "&&", POLYGONOID},
    {RTOverlapStrategyNumber, "&&", POLYGONARRAYOID},
    {RTContainsElemStrategyNumber, "@>", POINTOID},
}};

constexpr OperatorClass make_class(std::span<const Member> members, unsigned carried,
                                   bool by_search = false) {
  return {.dimensions = 4,
          .carried = carried,
          .twins = {0, 1, 0, 1},
          .members = members,
          .extract = extract_shape,
          .narrow = narrow_shape,
          .names = {"left", "right", "bottom", "top"},
          .show = show_shape,
          .measure = measure_shape,
          .estimates_by_search = by_search};
}

constexpr OperatorClass kPath = make_class(kPathMembers, 2, true);
constexpr OperatorClass kPolygon = make_class(kPolygonMembers, 0);
constexpr OperatorClass kRegion = make_class(kRegionMembers, 2);

const OperatorClass* shape_class(ColumnType& column) {
  if (column.input == PATHOID) return &kPath;
  if (column.input == POLYGONOID) return &kPolygon;
  return column.input == POLYGONARRAYOID ? &kRegion : nullptr;
}

const ClassFinder kShapeFinder(shape_class);

}  // namespace
}  // namespace ubtree

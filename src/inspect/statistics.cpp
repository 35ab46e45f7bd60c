// ubtree_stats(index) and ubtree_regions(index)
#include "inspect/dimension.h"
#include "inspect/index_argument.h"
#include "server/results.h"
#include "tree/survey.h"
#include "types/address.h"

namespace ubtree {
namespace {

struct Totals {
  int32 height = 0;
  int64 leaves = 0;
  int64 inner_pages = 0;
  int64 entries = 0;
  int32 generations = 0;
  int32 annexes = 0;
  double fill = 0;     // summed over the leaves
  double covered = 0;  // summed over the entries

  void add(const Tree& tree, std::span<const PageSurvey> pages) {
    const int64 entries_before = entries;
    for (const PageSurvey& page : pages) {
      height = std::max(height, page.head.level + 1);
      ++(page.head.level == 0 ? leaves : inner_pages);
      if (page.head.level > 0) continue;
      entries += page.head.count;
      fill += page.head.count / std::max<double>(page.head.capacity, 1);
    }
    generations += pages.empty() ? 0 : 1;
    annexes += pages.empty() || tree.grid().map().annex().empty() ? 0 : 1;
    covered += coverage(tree, pages) * static_cast<double>(entries - entries_before);
  }
};

// The low or the high corner of a box, with NULL where it has no value that can be shown.
Datum corner(const Schema& schema, const Map& map, const Box& box, Ordinal Span::*end,
             Mark unbounded) {
  std::array<Datum, kMaxDimensions> values{};
  std::array<bool, kMaxDimensions> nulls{};
  int count = schema.layout().dimensions;
  for (int d = 0; d < count; ++d) {
    const bool known = box[d].has_ordinals() && (box[d].marks & mark_set(unbounded)) == 0;
    const char* shown =
        known ? Dimension(schema, map, d).show(box[d].*end, end == &Span::high) : nullptr;
    nulls[d] = shown == nullptr;
    if (shown != nullptr) values[d] = CStringGetTextDatum(shown);
  }
  int first = 1;
  return PointerGetDatum(construct_md_array(values.data(), nulls.data(), 1, &count, &first, TEXTOID,
                                            -1, false, TYPALIGN_INT));
}

void put_region(ResultSet& result, const Schema& schema, const Map& map, const PageSurvey& page) {
  const Bounds& bounds = page.bounds;
  std::array values{Int64GetDatum(page.number),
                    Int32GetDatum(page.head.level),
                    Int64GetDatum(page.head.generation),
                    bytea_of_address(bounds.first),
                    bytea_of_address(bounds.last),
                    Int32GetDatum(page.head.count),
                    corner(schema, map, bounds.box, &Span::low, Mark::kLeast),
                    corner(schema, map, bounds.box, &Span::high, Mark::kGreatest)};
  std::array<bool, values.size()> nulls{false, false, false, bounds.empty(), bounds.empty()};
  result.add(values.data(), nulls.data());
}

}  // namespace
}  // namespace ubtree

UBTREE_SQL_FUNCTION(ubtree_stats) {
  using namespace ubtree;
  IndexArgument argument(PG_GETARG_OID(0));
  Vector<PageSurvey> pages(argument.allocator());
  Totals totals;
  argument.for_each_tree([&](const Tree& tree) {
    survey(tree, pages);
    totals.add(tree, pages);
  });
  const int64 all_pages = argument.index().pager().page_count();
  argument.close();

  const int64 used_pages =
      1 + totals.generations + totals.annexes + totals.leaves + totals.inner_pages;
  const auto entries = static_cast<double>(std::max<int64>(totals.entries, 1));
  std::array values{
      Int32GetDatum(totals.height),
      Int64GetDatum(totals.leaves),
      Int64GetDatum(totals.inner_pages),
      Int64GetDatum(std::max<int64>(all_pages - used_pages, 0)),
      Int64GetDatum(totals.entries),
      Float8GetDatum(static_cast<double>(all_pages) * BLCKSZ / entries),
      Float8GetDatum(totals.fill / static_cast<double>(std::max<int64>(totals.leaves, 1))),
      Int32GetDatum(totals.generations),
      Float8GetDatum(totals.covered / entries)};
  std::array<bool, values.size()> nulls{};
  nulls[5] = nulls[8] = totals.entries == 0;
  return result_row(fcinfo, values.data(), nulls.data());
}

UBTREE_SQL_FUNCTION(ubtree_regions) {
  using namespace ubtree;
  ResultSet result(fcinfo);
  IndexArgument argument(PG_GETARG_OID(0));
  Vector<PageSurvey> pages(argument.allocator());
  MemoryContext row_context = new_context("ubtree_regions row", argument.allocator().context());
  argument.for_each_tree([&](const Tree& tree) {
    survey(tree, pages);
    for (const PageSurvey& page : pages) {
      in_scratch(row_context,
                 [&] { put_region(result, argument.index().schema(), tree.grid().map(), page); });
    }
  });
  argument.close();
  PG_RETURN_VOID();
}

UBTREE_SQL_FUNCTION(ubtree_format) {
  ubtree::IndexArgument argument(PG_GETARG_OID(0));
  const uint32_t version = argument.index().forest().read_meta().version;
  argument.close();
  PG_RETURN_INT32(version);
}

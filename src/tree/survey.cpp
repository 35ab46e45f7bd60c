#include "tree/survey.h"

#include <cmath>

namespace ubtree {
namespace {

void cover_box(const Layout& layout, Box& box, const Box& other) {
  for (unsigned d = 0; d < layout.dimensions; ++d) box[d].cover(other[d]);
}

PageSurvey survey_page(const Tree& tree, const LockedPage& page, Box& entries) {
  const Head& head = page.head();
  PageSurvey result{page.number, head, tree.outline(page).bounds};
  Box extents = Bounds::nothing().box;
  for (unsigned d = 0; head.level == 0 && d < tree.layout().dimensions; ++d) {
    extents[d] = tree.leaf(page).column(d).extent();
  }
  cover_box(tree.layout(), entries, extents);
  if (!tree.layout().knows_gaps()) {
    result.bounds = {head.fences.low.address, head.fences.last_address(), extents};
  }
  return result;
}

double volume(const Grid& grid, unsigned dimensions, const Box& box) {
  double cells = 1;
  for (unsigned d = 0; d < dimensions; ++d) {
    Span ordinals = box[d];
    ordinals.marks &= kOrdinalMarks;
    if (!ordinals.has_ordinals()) continue;
    const auto [low, high] = grid.cells(d, ordinals);
    cells *= static_cast<double>(high - low) + 1;
  }
  return cells;
}

}  // namespace

void survey(const Tree& tree, Vector<PageSurvey>& pages) {
  pages.clear();
  Box entries = Bounds::nothing().box;
  size_t child = 0;
  for (unsigned level = 0; pages.empty() || pages.back().number != tree.generation().root;
       ++level) {
    const size_t first_of_level = pages.size();
    for (Key key = kFirstKey; key != kEndKey; key = pages.back().head.fences.high) {
      tree.pager().check_interrupts();
      const LockedPage page = tree.descend(key, level, Access::kShared);
      if (!page) return pages.clear();
      PageSurvey surveyed = survey_page(tree, page, entries);
      tree.pager().unlock(page);
      for (; child < first_of_level && pages[child].head.fences.low < surveyed.head.fences.high;
           ++child) {
        if (!tree.layout().knows_gaps()) {
          cover_box(tree.layout(), surveyed.bounds.box, pages[child].bounds.box);
        }
      }
      pages.push_back(surveyed);
    }
  }
  for (PageSurvey& page : pages) {
    page.bounds.last = std::min(page.bounds.last, tree.grid().curve().last());
    for (unsigned d = 0; d < tree.layout().dimensions; ++d) {
      page.bounds.box[d].intersect(entries[d]);
    }
  }
}

double coverage(const Tree& tree, std::span<const PageSurvey> pages) {
  if (!tree.layout().knows_gaps() || pages.empty()) return 1;
  const unsigned dimensions = tree.layout().dimensions;
  double covered = 0;
  for (const PageSurvey& page : pages) {
    if (page.head.level > 0 || page.bounds.empty()) continue;
    const double run = static_cast<double>(page.bounds.last.wide() - page.bounds.first.wide()) + 1;
    covered += std::min(run, volume(tree.grid(), dimensions, page.bounds.box));
  }
  return std::min(1.0, covered / volume(tree.grid(), dimensions, pages.back().bounds.box));
}

}  // namespace ubtree

#include "tree/tally.h"

#include "page/select.h"

namespace ubtree {
namespace {

struct Stop {
  Key low;
  PageNumber hint;
};

bool child_meets(const Layout& layout, const Trace& trace, const Inner& inner, size_t i) {
  if (layout.has_bounds()) {
    Box box;
    for (unsigned rest = trace.region().narrowed(); rest != 0; rest &= rest - 1) {
      const unsigned d = std::countr_zero(rest);
      box[d] = inner.bounds(i).span(d);
    }
    if (trace.region().classify(box) == Overlap::kMisses) return false;
  }
  const KeyRange fences = inner.fences(i);
  const std::optional<Address> next = trace.skip_to(fences.low.address);
  return next && *next <= fences.last_address();
}

}  // namespace

double tally_entries(const Tree& tree, const Region& region, size_t pages_per_level,
                     Allocator& allocator) {
  const std::optional<Trace> trace = region.empty() ? std::nullopt : tree.trace(region);
  if (!trace) return 0;

  Vector<Stop> stops(allocator);
  double entries = 0;
  const auto read = [&](const LockedPage& page) {
    if (page.head().level == 0) {
      PlaceSet matches;
      select_entries(tree.leaf(page), region, matches);
      entries += static_cast<double>(matches.count());
    }
    for (size_t i = 0; page.head().level > 0 && i < page.head().count; ++i) {
      const Inner inner = tree.inner(page);
      if (child_meets(tree.layout(), *trace, inner, i)) {
        stops.push_back({inner.low(i), inner.page(i)});
      }
    }
    tree.pager().unlock(page);
  };

  const LockedPage root = tree.descend(kFirstKey, kMaxLevels, Access::kShared);
  if (!root) return 0;
  unsigned level = root.head().level;
  read(root);

  // The stops of a level follow those of the one above. A page that has moved meanwhile is left
  // out.
  double weight = 1;
  for (size_t first = 0; first < stops.size();) {
    --level;
    const size_t met = stops.size() - first;
    const size_t picked = std::min(met, pages_per_level);
    weight *= static_cast<double>(met) / static_cast<double>(picked);
    for (size_t i = 0; i < picked; ++i) {
      tree.pager().check_interrupts();
      const Stop stop = stops[first + (2 * i + 1) * met / (2 * picked)];
      if (const LockedPage page = tree.try_page(stop.hint, stop.low, level, Access::kShared)) {
        read(page);
      }
    }
    first += met;
  }
  stops.release();
  return weight * entries;
}

}  // namespace ubtree

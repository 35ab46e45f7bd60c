#include "tree/probe.h"

#include <cmath>

namespace ubtree {
namespace {

constexpr size_t kProbes = 256;

// Goes to the leaf that lies `share` of the way through the tree, and takes `count` of its entries.
// Returns how many leaves there would be if all inner pages were like those on the way.
double probe(const Tree& tree, double share, size_t count, EntryArray& entries) {
  double leaves = 1;
  LockedPage page = tree.descend(kFirstKey, kMaxLevels, Access::kShared);
  if (!page) return 0;
  while (page.head().level > 0) {
    const LockedPage parent = page;
    double place = 0;
    share = std::modf(share * parent.head().count, &place);
    leaves *= parent.head().count;
    page = tree.lock_child(parent, static_cast<size_t>(place), Access::kShared);
    tree.pager().unlock(parent);
  }

  // What is left of `share` differs between probes that end in the same leaf.
  const size_t present = page.head().count;
  Selection selection;
  selection.count = std::min(count, present);
  for (size_t i = 0; i < selection.count; ++i) {
    const size_t place = i * present + static_cast<size_t>(share * static_cast<double>(present));
    selection.places[i] = static_cast<uint16_t>(place / selection.count);
  }
  tree.read(page, selection, entries);
  tree.pager().unlock(page);
  return leaves;
}

}  // namespace

double probe_entries(const Tree& tree, size_t wanted, EntryArray& entries) {
  double leaves = 0;
  for (size_t i = 0; i < kProbes; ++i) {
    tree.pager().check_interrupts();
    const double share = (static_cast<double>(i) + 0.5) / kProbes;
    leaves += probe(tree, share, (wanted + kProbes - 1) / kProbes, entries);
  }
  return leaves / kProbes;
}

}  // namespace ubtree

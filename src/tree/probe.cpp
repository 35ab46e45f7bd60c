#include "tree/probe.h"

#include <cmath>

namespace ubtree {
namespace {

constexpr size_t kProbes = 256;

// A root may have just two children, of very different sizes. Probes start further down.
constexpr size_t kFewestStarts = 32;

struct Estimate {
  double leaves = 0;
  double entries = 0;
};

// Lists the low fences of the highest level that has enough pages, and returns that level.
unsigned find_starts(const Tree& tree, Vector<Key>& starts) {
  starts.push_back(kFirstKey);
  unsigned level = kMaxLevels;
  while (level > 0 && starts.size() < kFewestStarts) {
    starts.clear();
    for (Key key = kFirstKey; key != kEndKey;) {
      tree.pager().check_interrupts();
      const LockedPage page = tree.descend(key, level, Access::kShared);
      if (!page) return 0;
      level = page.head().level;
      key = page.head().fences.high;
      if (level == 0) starts.push_back(kFirstKey);
      for (size_t i = 0; level > 0 && i < page.head().count; ++i) {
        starts.push_back(tree.inner(page).low(i));
      }
      tree.pager().unlock(page);
    }
    level -= level > 0 ? 1 : 0;
  }
  return level;
}

// Goes to the leaf that lies `share` of the way through the subtree of `page`, and takes `count` of
// its entries. Returns how large the subtree would be if all pages were like those on the way.
Estimate probe(const Tree& tree, LockedPage page, double share, size_t count, EntryArray& entries) {
  double leaves = 1;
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
  return {leaves, leaves * static_cast<double>(present)};
}

Estimate probe_tree(const Tree& tree, size_t probes, size_t count, EntryArray& entries,
                    Allocator& allocator) {
  Vector<Key> starts(allocator);
  const unsigned level = find_starts(tree, starts);
  const auto subtrees = static_cast<double>(starts.size());
  const double weight = subtrees / static_cast<double>(probes);
  Estimate whole;
  for (size_t i = 0; i < probes && !starts.empty(); ++i) {
    tree.pager().check_interrupts();
    double place = 0;
    const double share = std::modf((static_cast<double>(i) + 0.5) * weight, &place);
    const Key start = std::min(starts[static_cast<size_t>(place)], Key{kLastAddress, 0});
    if (const LockedPage page = tree.descend(start, level, Access::kShared)) {
      const Estimate part = probe(tree, page, share, count, entries);
      whole = {whole.leaves + weight * part.leaves, whole.entries + weight * part.entries};
    }
  }
  starts.release();
  return whole;
}

size_t per_probe(size_t wanted) { return (wanted + kProbes - 1) / kProbes; }

}  // namespace

double probe_entries(const Tree& tree, size_t wanted, EntryArray& entries, Allocator& allocator) {
  return probe_tree(tree, kProbes, per_probe(wanted), entries, allocator).leaves;
}

// A probe works out no address, so any map will do for it.
double probe_forest(const Tree& newest, const Meta& meta, size_t wanted, EntryArray& entries,
                    Allocator& allocator) {
  constexpr size_t kProbesForSize = 16;
  const auto tree = [&](size_t i) {
    return Tree(newest.forest(), meta.generations[i], newest.grid().map());
  };
  std::array<double, kMaxGenerations> sizes{};
  Estimate whole;
  for (size_t i = 0; i < meta.generation_count; ++i) {
    const Estimate part = probe_tree(tree(i), kProbesForSize, 0, entries, allocator);
    sizes[i] = part.entries;
    whole = {whole.leaves + part.leaves, whole.entries + part.entries};
  }
  for (size_t i = 0; i < meta.generation_count; ++i) {
    const auto probes = static_cast<size_t>(std::lround(kProbes * sizes[i] / (whole.entries + 1)));
    if (probes > 0) probe_tree(tree(i), probes, per_probe(wanted), entries, allocator);
  }
  return whole.leaves;
}

}  // namespace ubtree

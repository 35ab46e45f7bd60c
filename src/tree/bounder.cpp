#include "tree/bounder.h"

namespace ubtree {
namespace {

// Only the words that change are written, and logged.
void patch_bounds(const Layout& layout, const LockedPage& page, size_t offset, const Bounds& bounds,
                  Patch& patch) {
  std::array<std::byte, bounds_bytes({kMaxDimensions, kMaxSlots, kBoxAndRun})> bytes;
  bounds.store(layout, bytes.data());
  for (size_t at = 0; at < bounds_bytes(layout); at += sizeof(uint64_t)) {
    const auto word = load<uint64_t>(&bytes[at]);
    if (word != load<uint64_t>(page.body + offset + at)) patch.put(offset + at, sizeof word, word);
  }
}

}  // namespace

// None for a root, whose bounds never change.
std::optional<Bounder::Link> Bounder::lock_link(const Tree& tree, const Key& key, unsigned level) {
  const LockedPage parent = tree.descend(key, level + 1, Access::kExclusive);
  if (!parent) return std::nullopt;
  if (parent.head().level <= level) {
    tree.check_root_bounds(parent);
    tree.pager().unlock(parent);
    return std::nullopt;
  }
  const size_t place = tree.find_child(parent, key);
  return Link{parent, tree.lock_child(parent, place, Access::kExclusive), place};
}

void Bounder::unlock(const Tree& tree, const Link& link) {
  tree.pager().unlock(link.child);
  tree.pager().unlock(link.parent);
}

void Bounder::write(const Tree& tree, const Link& link, const Bounds& bounds) {
  const Layout& layout = tree.layout();
  Patch in_parent;
  Patch in_child;
  patch_bounds(layout, link.parent, Inner::bounds_offset(layout, link.place), bounds, in_parent);
  patch_bounds(layout, link.child, sizeof(Head), bounds, in_child);
  tree.pager().patch({{link.parent, &in_parent}, {link.child, &in_child}});
}

// Returns the bounds that the parent must contain first, if it does not.
std::optional<Bounds> Bounder::try_widen(const Tree& tree, const Key& key, unsigned level,
                                         const Bounds& needed, const Trend& trend) {
  const std::optional<Link> link = lock_link(tree, key, level);
  if (!link) return std::nullopt;
  Outline child = tree.outline(link->child);
  std::optional<Bounds> lacking;
  if (!child.bounds.contains(tree.layout(), needed)) {
    child.bounds.outgrow(tree.layout(), needed, trend, child.head.fences);
    if (tree.outline(link->parent).bounds.contains(tree.layout(), child.bounds)) {
      write(tree, *link, child.bounds);
    } else {
      lacking = child.bounds;
    }
  }
  unlock(tree, *link);
  return lacking;
}

// Climbs to the highest page that is too narrow, widens that, and starts again at the leaf. So the
// records go from the top down, and a crash between two leaves bounds loose, never wrong.
void Bounder::widen(const Tree& tree, const Entry& entry, const Trend& trend) {
  Bounds point = Bounds::nothing();
  point.cover(tree.layout(), entry);
  unsigned level = 0;
  do {
    tree.pager().check_interrupts();
    std::optional<Bounds> needed = point;
    for (level = 0; needed; ++level) needed = try_widen(tree, entry.key, level, *needed, trend);
  } while (level > 1);
}

bool Bounder::tighten(const Tree& tree, const Key& key, unsigned level) {
  const std::optional<Link> link = lock_link(tree, key, level);
  return link && tighten_and_unlock(tree, *link);
}

bool Bounder::tighten_if_free(const Tree& tree, const Key& key, unsigned level) {
  constexpr int kAttempts = 4;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    const LockedPage seen = tree.descend(key, level + 1, Access::kShared);
    if (!seen) return false;
    const bool is_root = seen.head().level <= level;
    tree.pager().unlock(seen);
    if (is_root) return false;

    const LockedPage parent = tree.try_page(seen.number, key, level + 1, Access::kExclusiveIfFree);
    if (!parent) continue;
    const size_t place = tree.find_child(parent, key);
    if (const LockedPage child = tree.lock_child(parent, place, Access::kExclusiveIfFree)) {
      return tighten_and_unlock(tree, {parent, child, place});
    }
    tree.pager().unlock(parent);
  }
  return false;
}

bool Bounder::tighten_and_unlock(const Tree& tree, const Link& link) {
  contents_.load(tree, link.child);
  contents_.address_for_bounds(tree);
  const Bounds tight = contents_.tight_bounds();
  const bool loose = !tight.contains(tree.layout(), tree.outline(link.child).bounds);
  if (loose) write(tree, link, tight);
  unlock(tree, link);
  return loose;
}

}  // namespace ubtree

#include "tree/checker.h"

#include "tree/read_ahead.h"

namespace ubtree {
namespace {

// Locks the page of `level` that answers for `key` while its parent is held, which compares them.
LockedPage lock_through_parent(const Tree& tree, const Key& key, unsigned level) {
  const LockedPage parent = tree.descend(key, level + 1, Access::kShared);
  if (!parent || parent.head().level <= level) return parent;
  const LockedPage page = tree.lock_child(parent, tree.find_child(parent, key), Access::kShared);
  tree.pager().unlock(parent);
  return page;
}

bool is_projected(const Map& map, const Entry& entry) {
  const Frame& frame = map.frame();
  std::array<Coordinate, kMaxSlots> slots;
  std::copy_n(entry.slots(), frame.used_slots().count, slots.begin());
  map.project(slots.data());
  return std::equal(entry.slots(), entry.slots() + frame.dimensions, slots.begin());
}

Head read_head(Pager& pager, PageNumber number) {
  const LockedPage page = pager.lock(number, Access::kShared);
  const Head head = page.head();
  pager.unlock(page);
  return head;
}

}  // namespace

void Checker::check(EntryVisitor& visitor) {
  const Meta meta = forest_.read_meta();
  for (const Generation& generation : meta.live()) {
    if (!forest_.read_map(generation, map_)) continue;
    const Tree tree(forest_, generation, map_, meta.territory_of(generation));
    const LockedPage root = tree.descend(kFirstKey, kMaxLevels, Access::kShared);
    if (!root) continue;
    const unsigned height = root.head().level + 1;
    tree.check_root_bounds(root);
    forest_.pager().unlock(root);

    // From the top, so that a damaged parent is not blamed on its child.
    for (unsigned level = height; level-- > 0;) check_level(tree, level, visitor);
  }
  const PageNumber end = forest_.pager().page_count();
  for (PageNumber number = kMetaPage + 1; number < end; ++number) check_accounted_for(number);
}

void Checker::check_level(const Tree& tree, unsigned level, EntryVisitor& visitor) {
  ReadAhead read_ahead(tree, level);
  for (Key key = kFirstKey; key != kEndKey; key = contents_.fences().high) {
    tree.pager().check_interrupts();
    read_ahead.reach(key);
    const LockedPage page = lock_through_parent(tree, key, level);
    if (!page) return;
    contents_.load(tree, page);
    const Outline outline = tree.outline(page);
    tree.pager().unlock(page);
    if (contents_.level() < level) return;

    contents_.address(tree);
    contents_.order(tree);
    if (!outline.bounds.contains(tree.layout(), contents_.tight_bounds())) {
      tree.pager().corrupt(page.number, "It holds something outside its bounds.");
    }
    const EntryArray& entries = contents_.entries();
    for (size_t i = 0; i < entries.size(); ++i) {
      if (!is_projected(map_, entries[i])) {
        tree.pager().corrupt(page.number, "An entry is not where its value puts it.");
      }
      check_covered(tree, page.number, entries[i]);
      if (entries[i].key >= key) visitor.visit(page.number, entries[i]);
    }
  }
}

// The entry may be newer than what the tree knows of the metapage.
void Checker::check_covered(const Tree& tree, PageNumber leaf, const Entry& entry) {
  const Lengths lengths = tree.grid().lengths(entry.key.address);
  const unsigned dimensions = tree.layout().dimensions;
  if (tree.generation().lengths.contains(lengths) &&
      tree.known_territory().holds(entry.slots(), dimensions)) {
    return;
  }
  const Meta meta = forest_.read_meta();
  const Generation* now = meta.find(tree.generation().number);
  if (now == nullptr) return;
  if (!now->lengths.contains(lengths)) {
    tree.pager().corrupt(leaf, "An entry is longer than the metapage allows.");
  }
  if (!meta.territory_of(*now).holds(entry.slots(), dimensions)) {
    tree.pager().corrupt(leaf, "An entry lies further out than the metapage allows.");
  }
}

// A page that is neither free nor reachable would pass for the real one with a reader that came by
// a stale hint. A writer can make a page seem so for a moment, but not time after time.
void Checker::check_accounted_for(PageNumber number) {
  constexpr int kAttempts = 10;
  for (int attempt = 0; attempt < kAttempts; ++attempt) {
    forest_.pager().check_interrupts();
    const Head head = read_head(forest_.pager(), number);
    if (head.kind == PageKind::kFree || in_use(number, head)) return;
  }
  forest_.pager().corrupt(number, "It is neither free nor part of a tree.");
}

bool Checker::in_use(PageNumber number, const Head& head) {
  const Meta meta = forest_.read_meta();
  const Generation* generation = meta.find(head.generation);
  if (generation == nullptr) return false;
  if (head.kind == PageKind::kMap) return generation->map == number;
  if (head.kind == PageKind::kAnnex) return forest_.annex_of(*generation) == number;
  if (head.kind != PageKind::kTree || head.fences.empty()) return false;

  if (!forest_.read_map(*generation, map_)) return false;
  const LockedPage page =
      Tree(forest_, *generation, map_).descend(head.fences.low, head.level, Access::kShared);
  if (page) forest_.pager().unlock(page);
  return page.number == number;
}

}  // namespace ubtree

#include "index/open_index.h"

namespace ubtree {

OpenIndex::OpenIndex(Relation index, Allocator& allocator, ForkNumber fork)
    : relation_(index),
      allocator_(&allocator),
      schema_(cached_schema(index)),
      pager_(index, fork),
      forest_(pager_, schema_.layout()),
      trees_(allocator) {}

Meta OpenIndex::read_meta() const {
  const Meta meta = forest_.read_meta();
  remember_profile(relation_, meta);
  return meta;
}

const Tree* OpenIndex::tree(const Meta& meta, const Generation& generation) {
  for (OpenTree* open : trees_) {
    if (!open->tree || open->tree->generation().number != generation.number) continue;
    if (open->tree->generation() != generation) open->tree.emplace(forest_, generation, open->map);
    return &*open->tree;
  }
  const Map* map = load_map(relation_, forest_, meta, generation);
  if (map == nullptr) return nullptr;
  OpenTree& open = vacant_tree(meta);
  open.map = *map;
  return &open.tree.emplace(forest_, generation, open.map);
}

const Tree& OpenIndex::newest_tree() {
  for (;;) {
    const Meta meta = forest_.read_meta();
    if (const Tree* newest = tree(meta, meta.newest())) return *newest;
  }
}

OpenIndex::OpenTree& OpenIndex::vacant_tree(const Meta& meta) {
  for (OpenTree* open : trees_) {
    if (open->tree && meta.find(open->tree->generation().number) != nullptr) continue;
    open->tree.reset();
    return *open;
  }
  trees_.push_back(allocator_->make<OpenTree>());
  return *trees_.back();
}

}  // namespace ubtree

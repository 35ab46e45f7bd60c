#include "am/open_index.h"

namespace ubtree {
namespace {

struct CachedMap {
  GenerationNumber generation;
  Map map;
};

// The server frees rd_amcache with one pfree, so the maps follow in the same chunk.
struct Cache {
  Schema schema;
  std::optional<Profile> profile;
  size_t map_count;

  std::span<CachedMap> maps() { return {reinterpret_cast<CachedMap*>(this + 1), map_count}; }
};

Cache& cache_of(Relation index) {
  if (index->rd_amcache == nullptr) {
    const Schema schema(index);
    index->rd_amcache =
        new (MemoryContextAlloc(index->rd_indexcxt, sizeof(Cache))) Cache{schema, std::nullopt, 0};
  }
  return *static_cast<Cache*>(index->rd_amcache);
}

Profile remember_profile(Relation index, const Meta& meta) {
  Cache& cache = cache_of(index);
  Profile profile{meta.generation_count, meta.counted_entries, meta.clustered_entries};
  if (const Schema::Attribute* parted = cache.schema.parted()) {
    profile.parted_column = static_cast<int>(parted - cache.schema.attributes().data());
  }
  return cache.profile.emplace(profile);
}

bool recall_map(Relation index, GenerationNumber generation, Map& map) {
  for (const CachedMap& cached : cache_of(index).maps()) {
    if (cached.generation == generation) {
      map = cached.map;
      return true;
    }
  }
  return false;
}

void remember_map(Relation index, const Meta& meta, GenerationNumber generation, const Map& map) {
  for (CachedMap& cached : cache_of(index).maps()) {
    if (meta.find(cached.generation) == nullptr) {
      cached = {generation, map};
      return;
    }
  }
  const size_t count = cache_of(index).map_count + 1;
  index->rd_amcache = repalloc(index->rd_amcache, sizeof(Cache) + count * sizeof(CachedMap));
  cache_of(index).map_count = count;
  cache_of(index).maps().back() = {generation, map};
}

}  // namespace

OpenIndex::OpenIndex(Relation index, Allocator& allocator, ForkNumber fork)
    : relation_(index),
      allocator_(&allocator),
      schema_(cached_schema(index)),
      pager_(index, fork),
      forest_(pager_, schema_.layout()),
      trees_(allocator) {}

void OpenIndex::forget(Relation index) {
  if (index->rd_amcache != nullptr) pfree(index->rd_amcache);
  index->rd_amcache = nullptr;
}

const Schema& OpenIndex::cached_schema(Relation index) { return cache_of(index).schema; }

Profile OpenIndex::cached_profile(Relation index) {
  if (const std::optional<Profile> known = cache_of(index).profile) return *known;
  BufferPager pager(index);
  return remember_profile(index, Forest(pager, cached_schema(index).layout()).read_meta());
}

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
  OpenTree& open = vacant_tree(meta);
  if (!recall_map(relation_, generation.number, open.map)) {
    if (!forest_.read_map(generation, open.map)) return nullptr;
    remember_map(relation_, meta, generation.number, open.map);
  }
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

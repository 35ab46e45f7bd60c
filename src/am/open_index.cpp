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
  size_t map_count;

  std::span<CachedMap> maps() { return {reinterpret_cast<CachedMap*>(this + 1), map_count}; }
};

Cache& cache_of(Relation index) {
  if (index->rd_amcache == nullptr) {
    const Schema schema(index);
    index->rd_amcache =
        new (MemoryContextAlloc(index->rd_indexcxt, sizeof(Cache))) Cache{schema, 0};
  }
  return *static_cast<Cache*>(index->rd_amcache);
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

OpenIndex::OpenIndex(Relation index, ForkNumber fork)
    : relation_(index),
      schema_(cached_schema(index)),
      pager_(index, fork),
      forest_(pager_, schema_.layout()) {}

void OpenIndex::forget(Relation index) {
  if (index->rd_amcache != nullptr) pfree(index->rd_amcache);
  index->rd_amcache = nullptr;
}

const Schema& OpenIndex::cached_schema(Relation index) { return cache_of(index).schema; }

const Tree* OpenIndex::tree(const Meta& meta, const Generation& generation) {
  if (tree_ && tree_->generation().number == generation.number) return &*tree_;
  tree_.reset();
  if (!recall_map(relation_, generation.number, map_)) {
    if (!forest_.read_map(generation, map_)) return nullptr;
    remember_map(relation_, meta, generation.number, map_);
  }
  return &tree_.emplace(forest_, generation, map_);
}

}  // namespace ubtree

#include "index/index_cache.h"

#include "index/buffer_pager.h"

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

std::optional<Built> how_built(Relation index) {
  if (!RELKIND_HAS_STORAGE(index->rd_rel->relkind) || RELATION_IS_OTHER_TEMP(index) ||
      (!RelationIsPermanent(index) && RecoveryInProgress()) ||
      RelationGetNumberOfBlocks(index) == 0) {
    return std::nullopt;
  }
  BufferPager pager(index);
  return Forest::how_built(pager);
}

Cache& cache_of(Relation index) {
  if (index->rd_amcache == nullptr) {
    const Schema schema(index, how_built(index));
    index->rd_amcache =
        new (MemoryContextAlloc(index->rd_indexcxt, sizeof(Cache))) Cache{schema, std::nullopt, 0};
  }
  return *static_cast<Cache*>(index->rd_amcache);
}

// The place of a retired generation's map, or else a new one.
CachedMap& room_for_map(Relation index, const Meta& meta) {
  for (CachedMap& cached : cache_of(index).maps()) {
    if (meta.find(cached.generation) == nullptr) return cached;
  }
  const size_t count = cache_of(index).map_count + 1;
  index->rd_amcache = repalloc(index->rd_amcache, sizeof(Cache) + count * sizeof(CachedMap));
  cache_of(index).map_count = count;
  return cache_of(index).maps().back();
}

}  // namespace

const Schema& cached_schema(Relation index) { return cache_of(index).schema; }

Profile cached_profile(Relation index) {
  if (const std::optional<Profile> known = cache_of(index).profile) return *known;
  BufferPager pager(index);
  return remember_profile(index, Forest(pager, cached_schema(index).layout()).read_meta());
}

Profile remember_profile(Relation index, const Meta& meta) {
  Cache& cache = cache_of(index);
  Profile profile{meta.generation_count, meta.counted_entries, meta.clustered_entries};
  if (const Schema::Attribute* parted = cache.schema.parted()) {
    profile.parted_column = static_cast<int>(parted - cache.schema.attributes().data());
    if (parted->operator_class->estimates_by_search)
      profile.searched_column = profile.parted_column;
  }
  for (unsigned i = 0; const Schema::Attribute& key : cache.schema.keys()) {
    const bool may_lack_members =
        !key.column.keeps_strings && !key.operator_class->returns_values();
    if (may_lack_members || key.operator_class->narrows != nullptr)
      profile.sometimes_searched |= 1U << i;
    ++i;
  }
  return cache.profile.emplace(profile);
}

const Map* cached_map(Relation index, GenerationNumber generation) {
  for (const CachedMap& cached : cache_of(index).maps()) {
    if (cached.generation == generation) return &cached.map;
  }
  return nullptr;
}

const Map* load_map(Relation index, const Forest& forest, const Meta& meta,
                    const Generation& generation) {
  if (const Map* known = cached_map(index, generation.number)) return known;
  CachedMap read{generation.number, {}};
  if (!forest.read_map(generation, read.map)) return nullptr;
  return &(room_for_map(index, meta) = read).map;
}

void forget_cached(Relation index) {
  if (index->rd_amcache != nullptr) pfree(index->rd_amcache);
  index->rd_amcache = nullptr;
}

}  // namespace ubtree

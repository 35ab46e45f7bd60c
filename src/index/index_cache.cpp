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
  SeenEnds ends{};

  std::span<CachedMap> maps() { return {reinterpret_cast<CachedMap*>(this + 1), map_count}; }
};

// A standby cannot read an unlogged index, so the newest format is assumed. That does not outlast
// recovery, at whose end the server resets the caches of all sessions.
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

// What only a build changes.
Profile lasting_profile(const Schema& schema, const Frame& frame) {
  Profile profile;
  profile.has_bounds = schema.layout().has_bounds();
  if (const Schema::Attribute* parted = schema.parted()) {
    profile.parted_column = static_cast<int>(parted - schema.attributes().data());
    if (parted->operator_class->estimates_by_search) {
      profile.searched_column = profile.parted_column;
    }
  }
  for (unsigned i = 0; const Schema::Attribute& key : schema.keys()) {
    const bool may_lack_members =
        !key.column.keeps_strings && !key.operator_class->returns_values();
    if (may_lack_members || key.operator_class->narrows != nullptr) {
      profile.sometimes_searched |= 1U << i;
    }
    profile.coarseness[i++] = frame.axes[key.first_slot].coarseness;
  }
  return profile;
}

}  // namespace

SeenEnds& cached_ends(Relation index) { return cache_of(index).ends; }

const Schema& cached_schema(Relation index) { return cache_of(index).schema; }

Profile cached_profile(Relation index) {
  if (const std::optional<Profile> known = cache_of(index).profile) return *known;
  BufferPager pager(index);
  const Forest forest(pager, cached_schema(index).layout());
  Meta meta;
  const Map* map = nullptr;
  while (map == nullptr) {
    meta = forest.read_meta();
    map = load_map(index, forest, meta, meta.newest());
  }
  Cache& cache = cache_of(index);
  cache.profile = lasting_profile(cache.schema, map->frame());
  remember_profile(index, meta);
  return *cache.profile;
}

void remember_profile(Relation index, const Meta& meta) {
  std::optional<Profile>& profile = cache_of(index).profile;
  if (!profile) return;
  profile->generations = meta.generation_count;
  profile->counted_entries = meta.counted_entries;
  profile->clustered_entries = meta.clustered_entries;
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

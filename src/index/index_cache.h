// What a backend keeps of an index in the relation cache.
//
// An invalidation frees it all, so a reference is valid only until the next access to a catalog, or
// the next call of one of these.
#pragma once

#include "index/schema.h"
#include "tree/forest.h"

namespace ubtree {

// What the planner wants to know of an index.
struct Profile {
  unsigned generations = 1;
  uint64_t counted_entries = 0;
  uint64_t clustered_entries = 0;
  int parted_column = -1;
  int searched_column = -1;  // the same, if estimates are to search it
  unsigned sometimes_searched =
      0;  // a bit for each column that does not search for every condition
  bool has_bounds = true;
  std::array<uint8_t, INDEX_MAX_KEYS> coarseness{};  // of each key column, as in Axis
};

// The ends of key columns at which the planner has looked for new rows, and those that had some.
// There are two bits for each column.
struct SeenEnds {
  TimestampTz since = 0;
  BlockNumber table_pages = 0;
  uint64_t seen = 0;
  uint64_t busy = 0;
};
SeenEnds& cached_ends(Relation index);

const Schema& cached_schema(Relation index);

// As this backend last saw it. VACUUM and ANALYZE make it look again if the table has changed.
Profile cached_profile(Relation index);
void remember_profile(Relation index, const Meta& meta);

// Null if it is not in the cache.
const Map* cached_map(Relation index, GenerationNumber generation);

// Reads it if need be. Null if the generation is found to have been retired.
const Map* load_map(Relation index, const Forest& forest, const Meta& meta,
                    const Generation& generation);

// For a build, which may reuse the file and the numbers of its generations.
void forget_cached(Relation index);

}  // namespace ubtree

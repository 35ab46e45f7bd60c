#pragma once

#include "index/schema.h"
#include "scan/doubts.h"
#include "server/lists.h"
#include "space/map.h"
#include "space/region.h"

namespace ubtree {

// A shape that can tell of single entries that they meet their key.
struct Prover {
  const Shape* shape;
  const Schema::Attribute* attribute;

  bool proves(const Entry& entry) const {
    std::array<Coordinate, kMaxColumnSlots> gathered;
    return shape->proves(attribute->own_slots(entry, gathered));
  }
};

// A scan's keys, as the part of the space that they ask for.
class Query {
 public:
  // Uses the current memory context for as long as it lives. The keys must last as long. Only
  // moving values and strings need the map.
  Query(const Schema& schema, const Map* map, std::span<const ScanKeyData> keys);

  const Region& region() const { return region_; }

  // Whether the region also holds rows that do not meet the keys.
  bool recheck() const { return recheck_ || prover_; }

  // If there is one, the entries that it proves need no recheck after all.
  const std::optional<Prover>& prover() const { return prover_; }

  // Of the keys that leave single entries in doubt.
  std::span<const Doubts* const> doubts() const { return items<const Doubts>(doubts_); }

  // Whether it may hold several entries of one row.
  bool repeats() const { return repeats_; }

 private:
  void add_comparison(const Schema::Attribute& attribute, const ScanKeyData& key, const Map* map);

  Region region_;
  List* doubts_ = NIL;
  std::optional<Prover> prover_;
  bool recheck_ = false;
  bool repeats_ = false;
};

}  // namespace ubtree

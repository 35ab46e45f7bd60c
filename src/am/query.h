#pragma once

#include "am/schema.h"
#include "space/region.h"

namespace ubtree {

// A scan's keys, as the part of the space that they ask for.
class Query {
 public:
  // Uses the current memory context for as long as it lives.
  Query(const Schema& schema, std::span<const ScanKeyData> keys);

  const Region& region() const { return region_; }

  // Whether the region also holds rows that do not meet the keys.
  bool recheck() const { return recheck_; }

 private:
  Condition condition_for(const Schema::Attribute& attribute, const ScanKeyData& key, Datum value);
  void add_comparison(const Schema::Attribute& attribute, const ScanKeyData& key);
  void add_array(const Schema::Attribute& attribute, const ScanKeyData& key);

  Region region_;
  bool recheck_ = false;
};

}  // namespace ubtree

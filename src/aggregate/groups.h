#pragma once

#include "aggregate/memo.h"
#include "server/context_allocator.h"

namespace ubtree {

// The group of each row of a leaf, said in the shortest of three ways.
struct Grouping {
  std::optional<uint32> common;
  std::optional<Classes> classes;
  std::array<uint32, kMaxLeafEntries> groups;  // by class if there are any, or else by place

  size_t index_of(size_t place) const { return classes ? classes->of(place) : place; }
  uint32 of(size_t place) const { return common ? *common : groups[index_of(place)]; }
};

// Numbers the groups from zero. Keys count as equal only if their bytes are. The node above merges
// what its operators take for equal, such as 2.5 and 2.50.
class Groups {
 public:
  // The keys that are met go into `memory`.
  Groups(List* keys, Batch& batch, PlanState* node, Allocator& allocator, ContextAllocator& memory);

  size_t size() const { return hashes_.size(); }
  NullableDatum key(uint32 group, size_t i) const { return values_[group * keys_.size() + i]; }

  // Requires some rows, and a new Grouping.
  void assign(Batch& batch, const PlaceSet& rows, Grouping& grouping);

  // To be called before `memory` is reset.
  void clear();

 private:
  struct GroupKey {
    Expression expression;
    int16 length;
    bool by_value;
  };

  uint32 group_of(Batch& batch, size_t place);
  bool is_group(uint32 group) const;
  uint32 add_group(uint32 hash);
  void grow();

  ContextAllocator* memory_;
  Vector<GroupKey> keys_;
  ColumnSet columns_ = 0;
  Memo memo_;
  Vector<NullableDatum> row_;  // the keys being looked for
  Vector<NullableDatum> values_;
  Vector<uint32> hashes_;
  Vector<uint32> table_;  // a group's number and one, or zero; by hash, with linear probing
};

}  // namespace ubtree

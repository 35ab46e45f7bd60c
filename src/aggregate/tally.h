#pragma once

#include "aggregate/formula.h"
#include "aggregate/groups.h"

namespace ubtree {

enum class Function : uint8_t { kCount, kSum, kLeast, kGreatest };

// What a call of one of the aggregates that the scan computes comes down to. None for others.
std::optional<Function> function_of(const Aggref& call);

// One aggregate of all groups, in integers. That is exact wherever it is used at all.
class Tally {
 public:
  // The argument is mapped, or null for count(*). The cells go into `memory`.
  Tally(const Aggref& call, Expr* argument, const Schema& schema, Allocator& allocator,
        Allocator& memory);

  // Whether add() can ever succeed.
  bool possible() const { return column_ >= 0 || formula_ != nullptr || argument_ == nullptr; }

  // Adds all the rows, or none and returns false.
  bool add(Batch& batch, PlaceSet rows, const Grouping& grouping, size_t groups);

  // The state that the server's own transitions would have reached, serialized.
  NullableDatum state(uint32 group) const;

  // To be called before `memory` is reset.
  void clear();

 private:
  // An extreme is in `low` alone.
  struct Cell {
    int64 count;
    uint64 low;
    int64 high;

    SignedWide sum() const { return static_cast<SignedWide>(Wide(high) << 64 | low); }
    void add(SignedWide more);
    template <Function kFunction>
    void take(int64 value);
  };

  void add_packed(const Batch& batch, const PlaceSet& rows, Cell& cell) const;
  bool add_by_class(const Batch& batch, const PlaceSet& rows, const Grouping& grouping);
  template <Function kFunction>
  void add_values(const int64* values, const Selection& rows, const Grouping& grouping);
  Datum extreme(int64 value) const;

  const Schema* schema_;
  Function function_;
  Expr* argument_;
  Oid type_ = InvalidOid;
  Oid state_type_;
  ColumnSet columns_ = 0;
  int column_ = -1;  // if the argument is a column whose ordinals, or marks, say all that counts
  Formula* formula_ = nullptr;
  std::optional<int> scale_;
  Vector<int64> values_;
  Vector<Cell> cells_;
};

}  // namespace ubtree

#pragma once

#include "page/place_set.h"
#include "tree/bounder.h"

namespace ubtree {

// Asks the table about rows, while a leaf that has their entries is locked. Until those entries are
// gone, the table gives their places to no other rows.
class RowJudge {
 public:
  // A guess that is cheaper than a visit to the block.
  virtual bool may_hold_dead(uint32_t block) = 0;

  // Whether no snapshot can see the row, now or later.
  virtual bool is_dead(RowId row) = 0;

  // Comes before each record that removes entries of rows that were found dead.
  virtual void before_removal() = 0;

 protected:
  ~RowJudge() = default;
};

// Ends a hunt for dead rows when it stops paying: each find earns two more tries.
class Patience {
 public:
  explicit Patience(unsigned tries) : left_(tries) {}

  bool lasts() const { return left_ > 0; }
  void note(bool found) { left_ = found ? std::min(left_ + 2, kMost) : left_ - 1; }

 private:
  static constexpr unsigned kMost = 16;
  unsigned left_;
};

// Removes the entries of dead rows from single leaves, between two VACUUMs.
class Pruner {
 public:
  Pruner(const Layout& layout, Allocator& allocator)
      : contents_(layout, allocator),
        bounder_(layout, allocator),
        rows_(0, allocator),
        suspects_(allocator),
        blocks_(allocator) {}

  // For a scan of `region` that has met dead `rows`, which are sorted and have no part numbers.
  // Removes their entries if the judge agrees, and unlocks the leaf, which must be locked
  // exclusively. Bounds that have become far too wide are tightened.
  void prune(const Tree& tree, const LockedPage& leaf, std::span<const RowId> rows,
             const Region& region, RowJudge& judge);

  // For an insert that holds a full leaf. Looks for dead rows in the most promising blocks of the
  // table, and returns whether it has removed enough to put off a split.
  bool make_room(const Tree& tree, const LockedPage& leaf, RowJudge& judge);

 private:
  struct Suspect {
    uint64_t key;  // a hash of its coordinates at first, and then its row
    uint16_t place;
    bool superseded;  // a later entry has the same coordinates, as the row's next version would
  };

  // The suspects of one block of the table.
  struct Block {
    uint16_t start;
    uint16_t count;
    uint16_t superseded;
  };

  void rank_blocks(unsigned dimensions);
  void rewrite_without(const Tree& tree, const LockedPage& leaf, const PlaceSet& dead);

  Contents contents_;
  Bounder bounder_;
  EntryArray rows_;
  Vector<Suspect> suspects_;
  Vector<Block> blocks_;
  Image image_;
};

}  // namespace ubtree

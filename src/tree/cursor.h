#pragma once

#include <optional>

#include "page/place_set.h"
#include "space/ranking.h"
#include "tree/tree.h"

namespace ubtree {

// Visits the leaves of some trees that hold entries of a region: in key order, or best first.
//
// Between two leaves it holds no lock and no pin, only key ranges still to be read. The ranges are
// disjoint and each is read once, whatever happens to the pages meanwhile. So an entry that stays
// in the tree is returned exactly once.
class Cursor {
 public:
  Cursor(const Layout& layout, Allocator& allocator)
      : walks_(allocator), pending_(allocator), scratch_(layout.dimensions, allocator) {}

  // Forgets all trees. With a ranking, leaves come by the least rank that they may hold.
  void reset(const Ranking* ranking = nullptr);

  // These hold until the next reset. With a ranking, the ranges still to be read keep to about so
  // many bytes: the later half is dropped, and the least rank that it may hold becomes the horizon.
  void limit_memory(size_t bytes) { most_pending_ = bytes / (2 * sizeof(Visit)); }
  const std::optional<Rank>& horizon() const { return horizon_; }

  // The cursor gives up after so many pages, whatever they held.
  void limit_pages(size_t pages) { pages_left_ = pages; }
  bool gave_up() const { return pages_left_ == 0 && !pending_.empty(); }

  // The tree and the region must not change until the next reset. Without a ranking, what is added
  // last is read first.
  void add(const Tree& tree, const Region& region, const KeyRange& keys = kAllKeys);

  // Returns the next leaf, locked for reading, and its entries in matches(). Returns none if no
  // leaf is left that may hold a rank below `limit`. The caller unlocks the leaf before it asks for
  // another.
  LockedPage next(const std::optional<Rank>& limit = std::nullopt);

  // Of the leaf last returned.
  const Tree& tree() const { return *tree_; }
  const PlaceSet& matches() const { return matches_; }
  const Selection& selection() {
    matches_.list(selection_);
    return selection_;
  }

 private:
  struct Walk {
    const Tree* tree;
    Trace trace;
    bool solid;
  };

  // Keys still to be read, and the page that answered for them when its parent was read.
  struct Visit {
    KeyRange keys;
    Rank rank;
    PageNumber hint;
    uint8_t level;
    bool rough;  // the rank is that of one box around the page, and a closer look may raise it
    uint16_t walk;
  };

  // Going deep first among equal ranks keeps the heap small.
  struct Later {
    bool operator()(const Visit& a, const Visit& b) const {
      return std::tie(a.rank, a.level) > std::tie(b.rank, b.level);
    }
  };

  void push(const Visit& visit);
  Visit pop();
  void shed_visits(const Rank& reached);
  LockedPage open(const Visit& visit) const;
  void announce_next() const;
  void push_children(const LockedPage& page, const Visit& visit);
  bool bounds_meet(const Walk& walk, const StoredBounds& bounds, Address target) const;
  template <typename SpanOf>
  Rank rank_within(const Region& region, SpanOf span_of) const;
  Rank least_rank(const Walk& walk, const Inner& inner, size_t i, const KeyRange& keys) const;
  bool postpone(Visit& visit);
  void select(const LockedPage& page, const Visit& visit);

  const Ranking* ranking_ = nullptr;
  const Tree* tree_ = nullptr;
  Vector<Walk> walks_;
  Vector<Visit> pending_;  // a stack, or with a ranking a heap
  size_t most_pending_ = SIZE_MAX;
  size_t pages_left_ = SIZE_MAX;
  std::optional<Rank> horizon_;
  EntryArray scratch_;
  PlaceSet matches_;
  Selection selection_;
};

// A key after `from` such that some dozens of leaves of the region lie between them, or kEndKey.
Key end_of_stretch(const Tree& tree, const Region& region, const Key& from);

}  // namespace ubtree

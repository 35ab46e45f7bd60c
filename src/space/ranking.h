// The order in which a scan returns entries, other than by key.
#pragma once

#include <optional>

#include "space/box.h"
#include "space/entry.h"
#include "space/map.h"

namespace ubtree {

// Lesser ranks come first. A rank is a Key only so that whatever sorts keys can sort ranks.
using Rank = Key;

// Depends on some of the dimensions from first() on. Boxes and points start at that one.
class Ranking {
 public:
  unsigned first() const { return first_; }
  unsigned dimensions() const { return dimensions_; }
  virtual bool depends_on(unsigned /*dimension*/) const { return true; }

  // No point in the box has a lesser rank. It is asked while a page is locked. Only strings need
  // the map that the box's ordinals come from.
  virtual Rank least(const Span* box, const Map* map) const = 0;

  virtual Rank rank(const Coordinate* point) const = 0;

  // Not above rank(), and quicker to find unless it is exact.
  virtual Rank estimate(const Coordinate* point) const = 0;
  virtual bool estimates_exactly() const = 0;

  // If the entries of a rank still have to be sorted among themselves, the next greater rank.
  virtual std::optional<Rank> end_of_ties(const Rank& /*rank*/) const { return std::nullopt; }

 protected:
  Ranking(unsigned first, unsigned dimensions) : first_(first), dimensions_(dimensions) {}
  ~Ranking() = default;

 private:
  unsigned first_;
  unsigned dimensions_;
};

// By one dimension after another. A range is two of them, and empty ranges come first.
//
// A rank has the code of each coordinate in turn, until one does not tell its value from all others
// or the bits run out. The last bit says that neither has happened.
class ColumnRanking final : public Ranking {
 public:
  struct Term {
    unsigned dimension;
    bool descending = false;
    bool nulls_first = false;
    bool marked = true;                 // whether an ordinal can have another mark than kAt
    Grade (*grade)(Ordinal) = nullptr;  // unless each ordinal is a value of its own
    unsigned string_slot = 0;           // of a key
  };

  // With `sorts_ties`, no rank is final. A dimension may occur only once.
  explicit ColumnRanking(std::span<const Term> terms, bool sorts_ties = false);

  // Keys need the map of every generation that is searched, before anything is ranked.
  void add_map(const Map& map) { maps_[map_count_++] = &map; }

  bool depends_on(unsigned dimension) const override { return (used_ >> dimension & 1) != 0; }
  Rank least(const Span* box, const Map* map) const override;
  Rank rank(const Coordinate* point) const override;
  Rank estimate(const Coordinate* point) const override { return rank(point); }
  bool estimates_exactly() const override { return true; }
  std::optional<Rank> end_of_ties(const Rank& rank) const override;

  static constexpr size_t kMaxMaps = 32;

 private:
  template <typename CoordinateOf, typename GradeOfKey>
  Rank encode(CoordinateOf coordinate_of, GradeOfKey grade_of_key) const;
  Grade grade_string(unsigned dimension, std::string_view string, const Map* but) const;
  Grade grade_bound(const Term& term, Ordinal ordinal, const Map& map) const;

  std::array<Term, kMaxDimensions> terms_{};
  size_t term_count_;
  unsigned used_ = 0;
  bool sorts_ties_;
  std::array<const Map*, kMaxMaps> maps_{};
  size_t map_count_ = 0;
};

}  // namespace ubtree

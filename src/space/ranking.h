// The order in which a scan returns entries, other than by key.
#pragma once

#include "space/box.h"
#include "space/entry.h"

namespace ubtree {

// Lesser ranks come first. A rank is a Key only so that whatever sorts keys can sort ranks.
using Rank = Key;

// Depends on the dimensions of one column.
class Ranking {
 public:
  unsigned first() const { return first_; }
  unsigned dimensions() const { return dimensions_; }

  // No point in the box has a lesser rank. Gets a span for each of the column's dimensions, while a
  // page is locked.
  virtual Rank least(const Span* box) const = 0;

  virtual Rank rank(const Coordinate* point) const = 0;

  // Not above rank(), and quicker to find unless it is exact.
  virtual Rank estimate(const Coordinate* point) const = 0;
  virtual bool estimates_exactly() const = 0;

 protected:
  Ranking(unsigned first, unsigned dimensions) : first_(first), dimensions_(dimensions) {}
  ~Ranking() = default;

 private:
  unsigned first_;
  unsigned dimensions_;
};

// By a column's coordinates: its only one, or the two ends of a range, with empty ranges first.
class ColumnRanking final : public Ranking {
 public:
  ColumnRanking(unsigned first, unsigned dimensions, bool descending, bool nulls_first)
      : Ranking(first, dimensions), descending_(descending), nulls_first_(nulls_first) {}

  Rank least(const Span* box) const override;
  Rank rank(const Coordinate* point) const override;
  Rank estimate(const Coordinate* point) const override { return rank(point); }
  bool estimates_exactly() const override { return true; }

 private:
  bool descending_;
  bool nulls_first_;
};

}  // namespace ubtree

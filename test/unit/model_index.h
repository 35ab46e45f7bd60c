#pragma once

#include <functional>
#include <map>
#include <random>
#include <set>
#include <string>
#include <vector>

#include "space/ranking.h"
#include "tree/inserter.h"
#include "tree/sweeper.h"
#include "unit/arena.h"
#include "unit/memory_pager.h"

namespace ubtree {

using Point = std::vector<Coordinate>;
using Rows = std::vector<RowId>;
using Random = std::mt19937_64;

// An index in memory, beside a plain list of what it should hold.
class ModelIndex {
 public:
  // With `twins`, the first two dimensions are the ends of an interval.
  ModelIndex(const Layout& layout, const std::vector<Point>& points, const Fill& fill = {},
             bool twins = false, CurveKind curve = CurveKind::kZ);

  // What recovery would make of `other`'s pages as they are now.
  ModelIndex(const ModelIndex& other);

  RowId insert(const Point& point);
  void vacuum(const std::function<bool(RowId, const Point&)>& dead);

  // Rows leave the model, but keep their entries until an insert, a scan or VACUUM removes them.
  void kill(const std::function<bool(RowId, const Point&)>& dead);

  // As a scan that takes every row for dead, and leaves it to the judge to know better.
  void prune(const Region& region);

  Sweeper::Work reorganize();

  // With a map that is learned from `points`, whether or not the index would have done so.
  void open_generation(const std::vector<Point>& points);

  // Each is sorted. Only the model's has no duplicates by construction.
  Rows search(const Region& region);
  Rows search_model(const Region& region) const;

  // A stretch at a time, as the participants of a parallel scan do. Sorted too.
  Rows search_in_stretches(const Region& region);

  // In the order in which a ranked cursor lets them go.
  Rows search_in_order(const Region& region, const Ranking& ranking);

  // Throws Corruption, or returns the rows of all entries.
  Rows check();

  Rows rows() const { return search_model(Region(layout().dimensions)); }
  const Layout& layout() const { return forest_.layout(); }
  const Forest& forest() const { return forest_; }
  MemoryPager& pager() { return pager_; }
  unsigned height();
  const Point& point_of(RowId row) const { return model_.at(row); }
  void set_fill(const Fill& fill) { fill_ = fill; }

  // Calls `use` with the tree of each live generation, oldest first.
  void for_each_tree(const std::function<void(const Tree&)>& use);

 private:
  struct Graveyard final : RowJudge {
    bool may_hold_dead(uint32_t /*block*/) override { return true; }
    bool is_dead(RowId row) override { return rows.contains(row); }
    void before_removal() override {}
    std::set<RowId> rows;
  };

  void fill_entry(const Point& point, Entry& entry);

  MemoryPager pager_;
  Forest forest_;
  Fill fill_;
  std::map<RowId, Point> model_;
  Graveyard graveyard_;
  uint32_t rows_made_ = 0;
  Arena arena_;
  std::vector<Inserter*> idle_inserters_;
  Inserter::Trail trail_;
};

// Mostly below `spread`, but now and then anywhere, or with any mark.
Coordinate random_coordinate(Random& random, Ordinal spread);
// Mostly one of `spread` with a common prefix, but now and then long, or empty.
std::string random_string(Random& random, Ordinal spread);

Point random_point(Random& random, const Layout& layout, Ordinal spread);
std::vector<Point> random_points(Random& random, const Layout& layout, Ordinal spread,
                                 size_t count);

// Spans, lists and marks, in some of the dimensions.
Region random_region(Random& random, const Layout& layout, Ordinal spread, Allocator& allocator);

}  // namespace ubtree

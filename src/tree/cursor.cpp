#include "tree/cursor.h"

#include "page/select.h"

namespace ubtree {

void Cursor::reset(const Ranking* ranking) {
  ranking_ = ranking;
  walks_.clear();
  pending_.clear();
  most_pending_ = pages_left_ = SIZE_MAX;
  horizon_.reset();
}

void Cursor::add(const Tree& tree, const Region& region, const KeyRange& keys) {
  const std::optional<Trace> trace = tree.trace(region);
  if (!trace) return;
  push({keys, kFirstKey, kNoPage, kMaxLevels, false, static_cast<uint16_t>(walks_.size())});
  walks_.push_back({&tree, *trace, region.is_solid()});
}

void Cursor::push(const Visit& visit) {
  if (horizon_ && visit.rank >= *horizon_) return;
  pending_.push_back(visit);
  if (ranking_ != nullptr) std::push_heap(pending_.begin(), pending_.end(), Later());
}

Cursor::Visit Cursor::pop() {
  if (ranking_ != nullptr) std::pop_heap(pending_.begin(), pending_.end(), Later());
  return pending_.pop_back();
}

// Entries up to the rank that has been reached may have been returned, so the horizon must lie
// beyond it. If half the visits have that rank, they are about to be made.
void Cursor::shed_visits(const Rank& reached) {
  Visit* middle = pending_.begin() + pending_.size() / 2;
  std::nth_element(pending_.begin(), middle, pending_.end(), Later());
  if (const Rank median = middle->rank; median > reached) {
    horizon_ = median;
    pending_.erase_if([&](const Visit& visit) { return visit.rank >= median; });
  }
  std::make_heap(pending_.begin(), pending_.end(), Later());
}

LockedPage Cursor::open(const Visit& visit) const {
  if (visit.hint != kNoPage) {
    const LockedPage page =
        tree_->try_page(visit.hint, visit.keys.low, visit.level, Access::kShared);
    if (page) return page;
  }
  return tree_->descend(visit.keys.low, visit.level, Access::kShared);
}

// The top of a heap is only roughly what comes next, and a ranked scan seldom goes far.
void Cursor::announce_next() const {
  Pager& pager = tree_->pager();
  const size_t count = std::min(pager.lookahead() / (ranking_ != nullptr ? 4 : 1), pending_.size());
  for (size_t i = 0; i < count; ++i) {
    const PageNumber hint = pending_[ranking_ != nullptr ? i : pending_.size() - 1 - i].hint;
    if (hint != kNoPage) pager.announce(hint);
  }
}

LockedPage Cursor::next(const std::optional<Rank>& limit) {
  while (!pending_.empty() && pages_left_ > 0 && (!limit || pending_[0].rank < *limit)) {
    Visit visit = pop();
    tree_ = walks_[visit.walk].tree;
    tree_->pager().check_interrupts();
    if (visit.rough && postpone(visit)) continue;
    --pages_left_;
    announce_next();
    const LockedPage page = open(visit);
    if (!page) continue;  // only an empty generation is retired

    const Key page_high = page.head().fences.high;
    if (page_high < visit.keys.high) {  // it has split
      push({{page_high, visit.keys.high},
            visit.rank,
            kNoPage,
            visit.level,
            visit.rough,
            visit.walk});
      visit.keys.high = page_high;
    }
    if (page.head().level > 0) {
      push_children(page, visit);
      if (ranking_ != nullptr && pending_.size() > most_pending_) shed_visits(visit.rank);
    } else {
      select(page, visit);
      if (!matches_.empty()) return page;
    }
    tree_->pager().unlock(page);
  }
  return {};
}

void Cursor::push_children(const LockedPage& page, const Visit& visit) {
  const Walk& walk = walks_[visit.walk];
  const bool bounded = tree_->layout().has_bounds();
  const Inner inner = tree_->inner(page);
  const size_t first_pushed = pending_.size();
  if (ranking_ != nullptr) pending_.expect(first_pushed + inner.count());
  size_t i = 0;
  for (Key from = visit.keys.low; from < visit.keys.high && i < inner.count();) {
    std::optional<Address> next = walk.trace.skip_to(from.address);
    if (!next) break;
    const Key target = std::max(from, Key{*next, 0});
    if (target >= visit.keys.high) break;

    if (!inner.fences(i).holds(target)) i = tree_->find_child(page, target, i);
    const KeyRange fences = inner.fences(i);
    const KeyRange wanted{std::max(fences.low, visit.keys.low),
                          std::min(fences.high, visit.keys.high)};
    from = wanted.high;

    bool meets = !bounded || bounds_meet(walk, inner.bounds(i), target.address);
    if (!bounded && !walk.solid) {
      next = walk.trace.skip_holes(wanted.low.address, wanted.last_address());
      if (!next) break;
      meets = *next <= wanted.last_address();
      if (!meets) from = std::max(from, Key{*next, 0});
    }
    if (meets) {
      const Rank rank = ranking_ != nullptr
                            ? std::max(visit.rank, least_rank(walk, inner, i, wanted))
                            : visit.rank;
      push({wanted, rank, inner.page(i), static_cast<uint8_t>(page.head().level - 1),
            ranking_ != nullptr, visit.walk});
    }
    ++i;
  }
  if (ranking_ == nullptr) std::reverse(pending_.begin() + first_pushed, pending_.end());
}

// `target` is the child's first address on the trace.
bool Cursor::bounds_meet(const Walk& walk, const StoredBounds& bounds, Address target) const {
  if (target > bounds.last() || bounds.span(0).marks == 0) return false;
  const Region& region = walk.trace.region();
  Box box;
  for (unsigned rest = region.narrowed(); rest != 0; rest &= rest - 1) {
    const unsigned d = std::countr_zero(rest);
    box[d] = bounds.span(d);
  }
  if (region.classify(box) == Overlap::kMisses) return false;
  if (target >= bounds.first()) return true;
  const std::optional<Address> next = walk.trace.skip_to(bounds.first());
  return next && *next <= bounds.last();
}

template <typename SpanOf>
Rank Cursor::rank_within(const Region& region, SpanOf span_of) const {
  Box box;
  for (unsigned k = 0; k < ranking_->dimensions(); ++k) {
    if (!ranking_->depends_on(k)) continue;
    box[k] = span_of(ranking_->first() + k);
    box[k].intersect(region.box()[ranking_->first() + k]);
  }
  return ranking_->least(box.data(), &tree_->grid().map());
}

Rank Cursor::least_rank(const Walk& walk, const Inner& inner, size_t i,
                        const KeyRange& keys) const {
  const Region& region = walk.trace.region();
  if (tree_->layout().has_bounds()) {
    return rank_within(region, [&](unsigned d) { return inner.bounds(i).span(d); });
  }
  const CellBox cells = walk.trace.hull(keys.low.address, keys.last_address());
  return rank_within(
      region, [&](unsigned d) { return tree_->grid().span(d, cells.low[d], cells.high[d]); });
}

// A run of addresses is seldom a box. Before a page is read, its rank is worked out again from the
// blocks of the run. Returns whether that put it behind.
bool Cursor::postpone(Visit& visit) {
  constexpr unsigned kDepth = 5;
  const Trace& trace = walks_[visit.walk].trace;
  const Grid& grid = tree_->grid();
  Rank least = kEndKey;
  grid.for_each_block(visit.keys.low.address, visit.keys.last_address(), kDepth,
                      [&](const CellBox& cells) {
                        if (least > visit.rank && trace.meets_box(cells)) {
                          least = std::min(least, rank_within(trace.region(), [&](unsigned d) {
                                             return grid.span(d, cells.low[d], cells.high[d]);
                                           }));
                        }
                      });
  if (least <= visit.rank) return false;
  visit.rank = least;
  visit.rough = false;
  push(visit);
  return true;
}

void Cursor::select(const LockedPage& page, const Visit& visit) {
  select_entries(tree_->leaf(page), walks_[visit.walk].trace.region(), matches_);
  if (visit.keys.contains(page.head().fences)) return;

  // It has taken over keys that belong to another visit.
  scratch_.clear();
  tree_->read(page, selection(), scratch_);
  tree_->set_addresses(scratch_);
  for (size_t i = 0; i < scratch_.size(); ++i) {
    if (!visit.keys.holds(scratch_[i].key)) matches_.reset(selection_.places[i]);
  }
}

Key end_of_stretch(const Tree& tree, const Region& region, const Key& from) {
  constexpr size_t kLeaves = 24;
  const std::optional<Trace> trace = tree.trace(region);
  const std::optional<Address> next = trace ? trace->skip_to(from.address) : std::nullopt;
  if (!next) return kEndKey;

  const Key target = std::max(from, Key{*next, 0});
  const LockedPage page = tree.descend(target, 1, Access::kShared);
  if (!page) return kEndKey;
  Key end = page.head().fences.high;
  if (page.head().level > 0) {
    const size_t after = tree.find_child(page, target) + kLeaves;
    if (after < page.head().count) end = tree.inner(page).low(after);
  }
  if (end <= from) tree.pager().corrupt(page.number, "Its children are out of order.");
  tree.pager().unlock(page);
  return end;
}

}  // namespace ubtree

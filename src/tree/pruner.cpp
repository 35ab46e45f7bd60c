#include "tree/pruner.h"

#include "page/removal.h"

namespace ubtree {
namespace {

// Whether a leaf's bounds would draw scans in vain: those of `region`, or ordered ones, because its
// entries have drawn back from a side by more than their own spread. The region's shapes are left
// alone: they may refer to values of a scan that has ended.
bool bounds_mislead(const Leaf& leaf, const StoredBounds& bounds, const Region& region) {
  for (unsigned d = 0; d < leaf.layout().dimensions; ++d) {
    const Span extent = leaf.column(d).extent();
    const Span bound = bounds.span(d);
    if (region.classify(d, extent) == Overlap::kMisses || extent.marks != bound.marks) return true;
    if (extent.has_ordinals() &&
        std::max(extent.low - bound.low, bound.high - extent.high) > extent.high - extent.low) {
      return true;
    }
  }
  return false;
}

uint64_t hash_of_coordinates(const Entry& entry, unsigned dimensions) {
  uint64_t hash = 0;
  for (const Coordinate& coordinate : std::span(entry.slots(), dimensions)) {
    hash = scramble(hash + coordinate.ordinal()) + static_cast<uint64_t>(coordinate.mark());
  }
  return hash;
}

}  // namespace

void Pruner::prune(const Tree& tree, const LockedPage& leaf, std::span<const RowId> rows,
                   const Region& region, RowJudge& judge) {
  rows_.clear();
  tree.read_all(leaf, rows_);
  suspects_.clear();
  for (size_t i = 0; i < rows_.size(); ++i) {
    const RowId row = without_part(rows_[i].key.row);
    if (row >= rows.front() && row <= rows.back() && std::ranges::binary_search(rows, row)) {
      suspects_.push_back({row, static_cast<uint16_t>(i), false});
    }
  }
  std::ranges::sort(suspects_, {}, &Suspect::key);
  PlaceSet dead(rows_.size(), false);
  for (const Suspect& suspect : suspects_) {
    if (judge.is_dead(suspect.key)) dead.set(suspect.place);
  }

  if (!dead.empty()) {
    judge.before_removal();
    if (Patch patch; describe_removal(tree.leaf(leaf), dead, patch)) {
      tree.pager().patch({{leaf, &patch}});
    } else {
      contents_.load(tree, leaf);
      rewrite_without(tree, leaf, dead);
    }
  }
  const bool loose = !dead.empty() && tree.layout().has_bounds() &&
                     leaf.number != tree.generation().root &&
                     bounds_mislead(tree.leaf(leaf), tree.bounds(leaf), region);
  const Key key = leaf.head().fences.low;
  tree.pager().unlock(leaf);
  for (unsigned level = 0; loose && bounder_.tighten_if_free(tree, key, level);) ++level;
}

bool Pruner::make_room(const Tree& tree, const LockedPage& leaf, RowJudge& judge) {
  constexpr unsigned kFirstTries = 4;
  constexpr size_t kMostBlocks = 128;  // others wait for the leaf meanwhile
  constexpr size_t kWorthwhile = 32;   // with less than this part freed, it is soon full again

  contents_.load(tree, leaf);
  rank_blocks(tree.layout().dimensions);
  const size_t count = contents_.size();
  PlaceSet dead(count, false);
  Patience patience(kFirstTries);
  size_t visited = 0;
  for (const Block& block : blocks_) {
    if (!patience.lasts() || visited == kMostBlocks) break;
    if (!judge.may_hold_dead(block_of(suspects_[block.start].key))) continue;
    bool found = false;
    for (const Suspect& suspect : std::span(&suspects_[block.start], block.count)) {
      if (!judge.is_dead(suspect.key)) continue;
      dead.set(suspect.place);
      found = true;
    }
    patience.note(found);
    ++visited;
  }
  if (dead.empty()) return false;
  judge.before_removal();
  rewrite_without(tree, leaf, dead);
  return dead.count() * kWorthwhile >= count;
}

// Blocks with many superseded entries come first, and then those that one visit settles most of.
void Pruner::rank_blocks(unsigned dimensions) {
  const EntryArray& entries = contents_.entries();
  suspects_.resize(entries.size());
  for (size_t i = 0; i < entries.size(); ++i) {
    const uint64_t hash = hash_of_coordinates(entries[i], dimensions);
    suspects_[i] = {hash / kMaxLeafEntries * kMaxLeafEntries + i, static_cast<uint16_t>(i), false};
  }
  std::ranges::sort(suspects_, {}, &Suspect::key);
  for (size_t i = 0; i < suspects_.size(); ++i) {
    Suspect& suspect = suspects_[i];
    suspect.superseded = i + 1 < suspects_.size() &&
                         suspect.key / kMaxLeafEntries == suspects_[i + 1].key / kMaxLeafEntries;
    suspect.key = without_part(entries[suspect.place].key.row);
  }
  std::ranges::sort(suspects_, {}, &Suspect::key);

  blocks_.clear();
  for (size_t i = 0; i < suspects_.size(); ++i) {
    if (i == 0 || block_of(suspects_[i].key) != block_of(suspects_[i - 1].key)) {
      blocks_.push_back({static_cast<uint16_t>(i), 0, 0});
    }
    ++blocks_.back().count;
    blocks_.back().superseded += suspects_[i].superseded ? 1 : 0;
  }
  std::ranges::sort(blocks_, [](const Block& a, const Block& b) {
    return std::tie(b.superseded, b.count, a.start) < std::tie(a.superseded, a.count, b.start);
  });
}

// Requires the leaf in contents_.
void Pruner::rewrite_without(const Tree& tree, const LockedPage& leaf, const PlaceSet& dead) {
  size_t place = 0;
  contents_.entries().erase_if([&](const Entry& /*entry*/) { return dead.has(place++); });
  contents_.rewrite(tree, leaf, image_);
  tree.pager().write({{leaf, &image_}});
}

}  // namespace ubtree

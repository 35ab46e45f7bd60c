#include "tree/growth.h"

#include "space/drift.h"
#include "space/learn.h"
#include "tree/probe.h"

namespace ubtree {
namespace {

constexpr size_t kSampleSize = 4096;

// A split for an entry that lies far out on the map counts as this many.
constexpr uint32_t kFarWeight = 8;

// As drift() measures it. A column that keeps growing gets there at about fivefold growth.
constexpr double kTolerableDrift = 2.25;

// Returns the metapage as it was if the caller is the one to review the map.
std::optional<Meta> count_split(const Tree& tree, uint32_t weight) {
  std::optional<Meta> due;
  tree.forest().update_meta([&](Meta& meta) {
    if (meta.newest().number != tree.generation().number) return false;
    if (meta.splits_until_review > weight) {
      meta.splits_until_review -= weight;
    } else {
      due = meta;
      meta.schedule_review(meta.learned_leaves);
    }
    return true;
  });
  return due;
}

// Moving values say when they were written, and the latest are most like those to come.
void keep_latest(EntryArray& entries, unsigned time_slot, Allocator& allocator) {
  const auto time_of = [&](const Entry& entry) { return entry.slots()[time_slot].ordinal(); };
  Vector<Ordinal> times(allocator);
  for (size_t i = 0; i < entries.size(); ++i) times.push_back(time_of(entries[i]));
  Ordinal* late = times.begin() + times.size() * 7 / 8;
  std::nth_element(times.begin(), late, times.end());
  entries.erase_if([&](const Entry& entry) { return time_of(entry) < *late; });
  times.release();
}

// Sixteen times the room, for as long as the sample keeps some bits of a cell.
Frame zoomed(Frame frame, const Grid& grid) {
  constexpr unsigned kZoomStep = 4;
  constexpr unsigned kBitsKept = 10;
  unsigned needed = kBitsKept;
  for (const Axis& axis : frame.axes) needed = std::max(needed, kBitsKept + axis.coarseness);
  const unsigned spare = std::max(grid.curve().bits(), needed) - needed;
  frame.zoom = static_cast<uint8_t>(std::min({frame.zoom + kZoomStep, Frame::kMaxZoom, spare}));
  return frame;
}

// It samples the whole index: the newest generation may have seen only one burst of rows.
void review(const Tree& tree, const Meta& meta, Allocator& allocator) {
  const Map& map = tree.grid().map();
  EntryArray entries(map.frame().used_slots(), allocator);
  Sample sample(entries.shape(), kSampleSize, allocator);
  const auto leaves =
      static_cast<uint32_t>(probe_forest(tree, meta, kSampleSize, entries, allocator));
  if (map.frame().has_motion()) keep_latest(entries, map.frame().latest_time_slot(), allocator);
  for (size_t i = 0; i < entries.size(); ++i) {
    map.project(entries[i].slots());
    sample.add(entries[i].slots());
  }
  entries.release();

  const Drift found = drift(map, sample, leaves, allocator);
  const bool outgrown = found.amount > kTolerableDrift || found.out_of_room;
  if (outgrown && meta.patience == 0) {
    const Frame frame = found.out_of_room ? zoomed(map.frame(), tree.grid()) : map.frame();
    tree.forest().open_generation(tree.generation().number,
                                  learn_map(sample, frame, allocator, leaves), leaves);
  } else {
    tree.forest().update_meta([&](Meta& current) {
      if (current.newest().number != tree.generation().number) return false;
      if (outgrown && current.patience > 0) --current.patience;
      current.schedule_review(std::max(leaves, current.learned_leaves));
      return true;
    });
  }
  sample.release();
}

}  // namespace

void note_split(const Tree& tree, const Entry& entry, bool in_key_order, Allocator& allocator) {
  // In one dimension all maps give the same order, unless they cannot tell strings apart.
  if (tree.layout().dimensions == 1 && !tree.grid().map().frame().is_relative()) return;

  // Until a load along the curve has ended, the tree is a biased sample of it.
  const bool far = lies_far(tree.grid().map(), entry.slots());
  if (in_key_order && !far && tree.grid().map().learned()) return;

  const std::optional<Meta> meta = count_split(tree, far ? kFarWeight : 1);
  if (meta && meta->generation_count < kMaxGenerations) review(tree, *meta, allocator);
}

}  // namespace ubtree

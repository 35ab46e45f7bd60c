#include "tree/loader.h"

namespace ubtree {

// Leaves reach the fillfactor on average. Each may be a ninth off, to end at a short separator.
Loader::Loader(const Forest& forest, const Grid& grid, const Fill& fill, Allocator& allocator)
    : forest_(forest),
      grid_(&grid),
      allocator_(&allocator),
      least_percent_(fill.fillfactor - fill.fillfactor / 9),
      most_percent_(std::min(100U, fill.fillfactor + fill.fillfactor / 9)),
      fanout_(Inner::capacity(forest.layout()) * std::max(fill.fillfactor, 70U) / 100),
      min_fill_(fill.least()),
      pending_(forest.layout().all_slots(), allocator),
      packing_(forest.layout()) {
  forest.reserve_metapage();
}

void Loader::add(const Entry& entry) {
  constexpr size_t kEntriesPerCheck = 128;
  pending_.append(entry);
  lengths_.cover(grid_->lengths(entry.key.address));
  if (pending_.size() % kEntriesPerCheck == 0) cut_leaves(false);
}

// Writes leaves for as long as there is more than one leaf's worth. A BUB-Tree looks further ahead
// for a gap, and waits for that much unless these are the last entries.
void Loader::cut_leaves(bool last) {
  const unsigned lookahead = cuts_at_gaps() ? min_fill_ : 0;
  for (;;) {
    if (most_ == 0 && !packing_.fill(pending_, most_percent_)) most_ = packing_.count() - 1;
    const size_t wanted = most_ + most_ * lookahead / most_percent_ + 1;
    if (most_ == 0 || (!last && pending_.size() < wanted)) return;

    const Cut cut = choose_cut({pending_, 0, std::min(wanted, pending_.size())});
    write_leaf(cut.left_count, cut.separator);
    pending_.erase_first(cut.left_count);
    packing_.clear();
    most_ = 0;
    forest_.pager().check_interrupts();
  }
}

// A BUB-Tree's leaf may end early at a gap, for as long as the average fill can afford it. If the
// gap comes a little too late for this leaf, this one and the next share what lies before it.
Cut Loader::choose_cut(EntrySpan entries) {
  const auto share = [&](size_t count, unsigned percent) {
    return std::max<size_t>(count * percent / most_percent_, 1);
  };
  CutWindow window{share(most_, least_percent_), most_};
  if (!cuts_at_gaps()) return cut_entries(entries, window);

  const bool affordable = census_.entries() + 2 * most_ >= share(room_so_far_, least_percent_);
  room_so_far_ += most_;
  const size_t fewest = share(most_, min_fill_);
  const CutWindow wide{fewest, std::min(most_ + fewest, entries.size() - 1)};
  const std::optional<Cut> gap = cut_entries_at_gap(entries, affordable ? wide : window);
  if (gap && gap->left_count <= most_) return *gap;
  if (gap) window = {fewest, std::clamp(gap->left_count - fewest * 9 / 8, fewest, most_)};
  return cut_entries(entries, window);
}

// The first and the last entry have the outermost addresses, and the packing knows the box.
Bounds Loader::leaf_bounds(EntrySpan entries) const {
  const Layout& layout = forest_.layout();
  Bounds bounds = Bounds::nothing();
  if (entries.size() == 0 || !layout.has_bounds()) return bounds;
  bounds.cover(layout, entries[0]);
  bounds.cover(layout, entries[entries.size() - 1]);
  for (unsigned d = 0; d < layout.dimensions; ++d) bounds.box[d] = packing_.extent(d);
  return bounds;
}

void Loader::write_leaf(size_t count, const Key& high) {
  const EntrySpan entries(pending_, 0, count);
  census_.count_leaf(entries);
  packing_.cover(entries);
  packing_.write(tree_head(kFirstGeneration, 0, {low_, high}), entries, Room::kTight, image_);
  const Bounds bounds = leaf_bounds(entries);
  territory_.cover(bounds.box, forest_.layout().dimensions);
  write_page(0, bounds);
  low_ = high;
}

void Loader::write_parent(unsigned child_level, const Key& high) {
  Vector<Child>& children = levels_[child_level]->children;
  const Key low = children[0].low;
  Inner::write(forest_.layout(), tree_head(kFirstGeneration, child_level + 1, {low, high}),
               children, image_);
  const Bounds bounds = bounds_of(forest_.layout(), children);
  children.clear();
  write_page(child_level + 1, bounds);
}

// Writes image_ to a new page. A parent waits for the page after its last child, whose low fence
// is its own high one.
void Loader::write_page(unsigned level, const Bounds& bounds) {
  const KeyRange fences = head_of(image_.data()).fences;
  (fences == kAllKeys ? Bounds::everything() : bounds)
      .store_as_own(forest_.layout(), image_.data());
  Pager& pager = forest_.pager();
  const LockedPage page = pager.allocate();
  pager.write({{page, &image_}});
  pager.unlock(page);
  image_.bytes.fill(std::byte{0});

  if (levels_[level] == nullptr) levels_[level] = allocator_->make<Orphans>(*allocator_);
  if (levels_[level]->children.size() == fanout_) write_parent(level, fences.low);
  levels_[level]->children.push_back({fences.low, page.number, bounds});
}

Census Loader::finish() {
  cut_leaves(true);
  write_leaf(pending_.size(), kEndKey);
  unsigned level = 0;
  while (levels_[level]->children.size() > 1 || levels_[level + 1] != nullptr) {
    write_parent(level++, kEndKey);
  }
  Meta meta;
  meta.learned_leaves = static_cast<uint32_t>(census_.leaves());
  meta.schedule_review(census_.leaves());
  census_.record(meta);
  if (forest_.layout().has_bounds()) meta.territories[0] = territory_;
  forest_.plant(grid_->map(), levels_[level]->children[0].page, lengths_, meta);
  return census_;
}

}  // namespace ubtree

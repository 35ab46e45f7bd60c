#include "tree/loader.h"

#include "page/cut.h"

namespace ubtree {

// Leaves reach the fillfactor on average. Each may be a ninth off, to end at a short separator.
Loader::Loader(const Forest& forest, const Fill& fill, Allocator& allocator)
    : forest_(forest),
      allocator_(&allocator),
      least_percent_(fill.fillfactor - fill.fillfactor / 9),
      most_percent_(std::min(100U, fill.fillfactor + fill.fillfactor / 9)),
      fanout_(Inner::capacity(forest.layout()) * std::max(fill.fillfactor, 70U) / 100),
      pending_(forest.layout().slots, allocator),
      packing_(forest.layout()) {
  forest.reserve_metapage();
}

void Loader::add(const Entry& entry) {
  pending_.append(entry);
  while (packing_.count() < pending_.size()) {
    packing_.add(pending_[packing_.count()]);
    if (!packing_.fits(most_percent_) && packing_.count() > 1) cut_leaf();
  }
}

// The last entry that the packing took is the first that does not fit.
void Loader::cut_leaf() {
  const size_t most = packing_.count() - 1;
  const size_t fewest = std::max<size_t>(most * least_percent_ / most_percent_, 1);
  const Cut cut = cut_entries(pending_, {fewest, most});
  write_leaf(cut.left_count, cut.separator);
  pending_.erase_first(cut.left_count);
  packing_ = Packing(forest_.layout());
  forest_.pager().check_interrupts();
}

void Loader::write_leaf(size_t count, const Key& high) {
  const EntrySpan entries(pending_, 0, count);
  census_.count_leaf(entries);
  Packing(forest_.layout(), entries)
      .write(tree_head(kFirstGeneration, 0, {low_, high}), entries, Room::kTight, image_);
  write_page(0, std::exchange(low_, high));
}

void Loader::write_parent(unsigned child_level, const Key& high) {
  Vector<Child>& children = levels_[child_level]->children;
  const Key low = children[0].low;
  Inner::write(forest_.layout(), tree_head(kFirstGeneration, child_level + 1, {low, high}),
               children, image_);
  children.clear();
  write_page(child_level + 1, low);
}

// Writes image_ to a new page. A parent waits for the page after its last child, whose low fence
// is its own high one.
void Loader::write_page(unsigned level, const Key& low) {
  Pager& pager = forest_.pager();
  const LockedPage page = pager.allocate();
  pager.write({{page, &image_}});
  pager.unlock(page);
  image_.bytes.fill(std::byte{0});

  if (levels_[level] == nullptr) levels_[level] = allocator_->make<Orphans>(*allocator_);
  if (levels_[level]->children.size() == fanout_) write_parent(level, low);
  levels_[level]->children.push_back({low, page.number});
}

Census Loader::finish(const Map& map) {
  write_leaf(pending_.size(), kEndKey);
  unsigned level = 0;
  while (levels_[level]->children.size() > 1 || levels_[level + 1] != nullptr) {
    write_parent(level++, kEndKey);
  }
  Meta meta;
  meta.clustered_entries = census_.clustered_entries();
  forest_.plant(map, levels_[level]->children[0].page, meta);
  return census_;
}

}  // namespace ubtree

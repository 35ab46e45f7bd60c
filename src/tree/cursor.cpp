#include "tree/cursor.h"

#include "page/select.h"

namespace ubtree {

void Cursor::start(const Tree& tree, const Region& region) {
  tree_ = &tree;
  region_ = &region;
  pending_.clear();
  if (region.empty()) return;
  trace_.emplace(tree.grid(), region);
  pending_.push_back({kAllKeys, kNoPage, kMaxLevels});
}

LockedPage Cursor::open(const Visit& visit) const {
  if (visit.hint != kNoPage) {
    const LockedPage page =
        tree_->try_page(visit.hint, visit.keys.low, visit.level, Access::kShared);
    if (page) return page;
  }
  return tree_->descend(visit.keys.low, visit.level, Access::kShared);
}

LockedPage Cursor::next() {
  Pager& pager = tree_->pager();
  while (!pending_.empty()) {
    pager.check_interrupts();
    Visit visit = pending_.pop_back();
    const LockedPage page = open(visit);
    if (!page) break;  // only an empty generation is retired

    const Key page_high = page.head().fences.high;
    if (page_high < visit.keys.high) {  // it has split
      pending_.push_back({{page_high, visit.keys.high}, kNoPage, visit.level});
      visit.keys.high = page_high;
    }
    if (page.head().level > 0) {
      push_children(page, visit.keys);
    } else {
      select(page, visit.keys);
      if (selection_.count > 0) return page;
    }
    pager.unlock(page);
  }
  pending_.clear();
  return {};
}

void Cursor::push_children(const LockedPage& page, const KeyRange& keys) {
  const Inner inner = tree_->inner(page);
  const size_t first_pushed = pending_.size();
  size_t i = 0;
  for (Key from = keys.low; from < keys.high; ++i) {
    const std::optional<Address> next = trace_->skip_to(from.address);
    if (!next) break;
    const Key target = std::max(from, Key{*next, 0});
    if (target >= keys.high) break;

    if (!inner.fences(i).holds(target)) i = tree_->find_child(page, target, i);
    const KeyRange fences = inner.fences(i);
    const KeyRange wanted{std::max(fences.low, from), std::min(fences.high, keys.high)};
    if (trace_->may_meet(target.address, wanted.last_address())) {
      pending_.push_back({wanted, inner.page(i), page.head().level - 1U});
    }
    from = wanted.high;
  }
  std::reverse(pending_.begin() + first_pushed, pending_.end());
}

void Cursor::select(const LockedPage& page, const KeyRange& keys) {
  select_entries(tree_->leaf(page), *region_, selection_);
  if (keys.contains(page.head().fences)) return;

  // It has taken over keys that belong to another visit.
  scratch_.clear();
  tree_->read(page, selection_, scratch_);
  tree_->set_addresses(scratch_);
  selection_.count = 0;
  for (size_t i = 0; i < scratch_.size(); ++i) {
    if (keys.holds(scratch_[i].key)) selection_.places[selection_.count++] = selection_.places[i];
  }
}

}  // namespace ubtree

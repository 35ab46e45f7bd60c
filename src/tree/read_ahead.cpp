#include "tree/read_ahead.h"

namespace ubtree {

void ReadAhead::reach(const Key& key) {
  Pager& pager = tree_->pager();
  const size_t wanted = pager.lookahead();
  if (wanted == 0 || key < due_) return;
  const LockedPage parent = tree_->descend(key, level_ + 1, Access::kShared);
  if (!parent) return;
  due_ = parent.head().fences.high;
  if (parent.head().level > level_) {
    const Inner children = tree_->inner(parent);
    const size_t first = tree_->find_child(parent, key);
    const size_t end = std::min(first + 1 + wanted, children.count());
    for (size_t i = first; i < end; ++i) pager.announce(children.page(i));
    if (end < children.count()) due_ = children.low(first + wanted / 2);
  }
  pager.unlock(parent);
}

}  // namespace ubtree

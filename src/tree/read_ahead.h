#pragma once

#include "tree/tree.h"

namespace ubtree {

// For a walk by keys along one level of a tree: announces the pages to come, from their parent.
class ReadAhead {
 public:
  ReadAhead(const Tree& tree, unsigned level) : tree_(&tree), level_(level) {}

  // The walk is about to lock the page that answers for `key`, and holds none.
  void reach(const Key& key);

 private:
  const Tree* tree_;
  unsigned level_;
  Key due_ = kFirstKey;  // where half of those announced have been passed
};

}  // namespace ubtree

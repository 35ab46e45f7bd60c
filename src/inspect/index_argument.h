#pragma once

#include "index/open_index.h"
#include "server/context_allocator.h"

namespace ubtree {

// The index that a SQL function was given, opened together with its table.
class IndexArgument {
 public:
  enum class Purpose : uint8_t { kRead, kChange };

  // Raises an error unless the relation is a usable index of ours, and the caller may read every
  // row of its table or, to change it, may REINDEX it.
  explicit IndexArgument(Oid index_oid, Purpose purpose = Purpose::kRead);

  // Calls `use` with the tree of each live generation, oldest first.
  template <typename Use>
  void for_each_tree(Use use) const {
    const Meta meta = index_->forest().read_meta();
    for (const Generation& generation : meta.live()) {
      if (const Tree* tree = index_->tree(meta, generation)) use(*tree);
    }
  }

  Relation table() const { return table_; }
  OpenIndex& index() const { return *index_; }
  ContextAllocator& allocator() { return allocator_; }

  // Frees the allocator's memory too. The locks are kept until the transaction ends.
  void close();

 private:
  ContextAllocator allocator_;
  Relation table_;
  OpenIndex* index_;
};

}  // namespace ubtree

#pragma once

#include "am/open_index.h"
#include "server/context_allocator.h"

namespace ubtree {

// The index that a SQL function was given, opened together with its table.
class IndexArgument {
 public:
  // Raises an error unless the relation is a usable index of ours, and the caller may read every
  // row of its table.
  explicit IndexArgument(Oid index_oid);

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

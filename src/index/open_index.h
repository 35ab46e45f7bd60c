#pragma once

#include "index/buffer_pager.h"
#include "index/index_cache.h"
#include "tree/tree.h"

namespace ubtree {

// An index relation, as the tree layer sees it.
//
// Its schema and maps never change, and are kept in the relation cache. An invalidation can free
// them there at any time, so this holds copies.
class OpenIndex {
 public:
  OpenIndex(Relation index, Allocator& allocator, ForkNumber fork = MAIN_FORKNUM);
  OpenIndex(const OpenIndex&) = delete;
  OpenIndex& operator=(const OpenIndex&) = delete;

  // Reads the metapage, and brings the cached profile up to date.
  Meta read_meta() const;

  Relation relation() const { return relation_; }
  const Schema& schema() const { return schema_; }
  const Layout& layout() const { return schema_.layout(); }
  BufferPager& pager() { return pager_; }
  const Forest& forest() const { return forest_; }

  // Null if the generation is found to have been retired. Valid until a call with a `meta` that no
  // longer lists it.
  const Tree* tree(const Meta& meta, const Generation& generation);
  const Tree& newest_tree();

 private:
  struct OpenTree {
    Map map;
    std::optional<Tree> tree;
  };

  OpenTree& vacant_tree(const Meta& meta);

  Relation relation_;
  Allocator* allocator_;
  Schema schema_;
  BufferPager pager_;
  Forest forest_;
  Vector<OpenTree*> trees_;
};

}  // namespace ubtree

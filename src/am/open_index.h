#pragma once

#include "am/buffer_pager.h"
#include "am/schema.h"
#include "tree/tree.h"

namespace ubtree {

// What the planner wants to know of an index.
struct Profile {
  unsigned generations = 1;
  uint64_t counted_entries = 0;
  uint64_t clustered_entries = 0;
  int parted_column = -1;
};

// An index relation, as the tree layer sees it.
//
// Its schema and maps never change, and are kept in the relation cache. An invalidation can free
// them there at any time, so this holds copies.
class OpenIndex {
 public:
  OpenIndex(Relation index, Allocator& allocator, ForkNumber fork = MAIN_FORKNUM);
  OpenIndex(const OpenIndex&) = delete;
  OpenIndex& operator=(const OpenIndex&) = delete;

  // For a build, which may reuse the file and the numbers of its generations.
  static void forget(Relation index);

  // Valid until the next access to a catalog.
  static const Schema& cached_schema(Relation index);

  // As this backend last saw it. VACUUM and ANALYZE make it look again if the table has changed.
  static Profile cached_profile(Relation index);

  // Reads the metapage, and brings that profile up to date.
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

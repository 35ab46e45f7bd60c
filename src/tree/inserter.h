#pragma once

#include "tree/bounder.h"
#include "tree/pruner.h"
#include "tree/reshaper.h"

namespace ubtree {

// Inserts entries one at a time, into any index of one layout.
class Inserter {
 public:
  Inserter(const Layout& layout, Allocator& allocator)
      : allocator_(&allocator),
        contents_(layout, allocator),
        reshaper_(layout, allocator),
        bounder_(layout, allocator),
        pruner_(layout, allocator) {}

  enum class Outcome : uint8_t {
    kInserted,
    kInsertedWithNews,  // the metapage may have changed, and should be read again
    kRetired,           // not inserted: the generation is gone
  };

  // Where a caller's last entry went in one index.
  struct Trail {
    PageNumber page = kNoPage;
    Head head{};
    Key key{};
    size_t ascending = 0;  // inserts in a row that went to that leaf in key order

    // Fewer inserts would not pay for rewriting two leaves.
    bool in_key_order() const { return ascending >= 16; }
  };

  // Whom to ask for dead rows before a leaf is split. A caller that keeps finding none, as a bulk
  // load does, asks ever more seldom.
  struct Upkeep {
    RowJudge* judge = nullptr;
    unsigned failures = 0;  // in a row
    unsigned skips = 0;     // splits until it asks again
  };

  // Gives the entry its address in this tree, and inserts it.
  Outcome insert(const Tree& tree, Entry& entry, const Fill& fill, Trail& trail, Upkeep& upkeep);

 private:
  static LockedPage lock_leaf(const Tree& tree, const Key& key, Trail& trail);
  bool add_to_leaf(const Tree& tree, const LockedPage& page, const Entry& entry);
  bool make_room(const Tree& tree, const LockedPage& page, Upkeep& upkeep);
  void note_insert(const Tree& tree, Trail latest, const Fill& fill, Trail& trail);

  Allocator* allocator_;
  Contents contents_;
  Reshaper reshaper_;
  Bounder bounder_;
  Pruner pruner_;
  Image image_;
};

}  // namespace ubtree

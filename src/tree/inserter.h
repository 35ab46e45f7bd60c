#pragma once

#include "tree/bounder.h"
#include "tree/reshaper.h"

namespace ubtree {

// Inserts entries one at a time, and remembers where the last one went.
class Inserter {
 public:
  Inserter(const Layout& layout, Allocator& allocator)
      : allocator_(&allocator),
        contents_(layout, allocator),
        reshaper_(layout, allocator),
        bounder_(layout, allocator) {}

  enum class Outcome : uint8_t {
    kInserted,
    kInsertedWithNews,  // the metapage may have changed, and should be read again
    kRetired,           // not inserted: the generation is gone
  };

  // Gives the entry its address in this tree, and inserts it.
  Outcome insert(const Tree& tree, Entry& entry, const Fill& fill);

 private:
  LockedPage lock_leaf(const Tree& tree, const Key& key);
  bool add_to_leaf(const Tree& tree, const LockedPage& page, const Entry& entry);
  void note_insert(const Tree& tree, PageNumber page, const Head& head, const Key& key,
                   const Fill& fill);

  // Fewer inserts would not pay for rewriting two leaves.
  bool in_key_order() const { return ascending_ >= 16; }

  Allocator* allocator_;
  Contents contents_;
  Reshaper reshaper_;
  Bounder bounder_;
  Image image_;

  PageNumber last_page_ = kNoPage;
  Head last_head_{};
  Key last_key_{};
  size_t ascending_ = 0;  // inserts in a row that went to that leaf in key order
};

}  // namespace ubtree

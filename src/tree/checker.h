#pragma once

#include "tree/contents.h"

namespace ubtree {

class EntryVisitor {
 public:
  // Called with no page locked.
  virtual void visit(PageNumber leaf, const Entry& entry) = 0;

 protected:
  ~EntryVisitor() = default;
};

// Verifies every invariant of an index, beside readers and writers, and reports the first page
// that breaks one through Pager::corrupt.
class Checker {
 public:
  Checker(const Forest& forest, Allocator& allocator)
      : forest_(forest), contents_(forest.layout(), allocator) {}

  // Shows `visitor` each entry that stays in the index meanwhile exactly once.
  void check(EntryVisitor& visitor);

 private:
  void check_level(const Tree& tree, unsigned level, EntryVisitor& visitor);
  void check_covered(const Tree& tree, PageNumber leaf, const Entry& entry);
  void check_accounted_for(PageNumber number);
  bool in_use(PageNumber number, const Head& head);

  Forest forest_;
  Contents contents_;
  Map map_;
};

}  // namespace ubtree

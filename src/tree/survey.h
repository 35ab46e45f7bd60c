// A description of every page of a tree, for people to look at.
#pragma once

#include "tree/tree.h"

namespace ubtree {

struct PageSurvey {
  PageNumber number;
  Head head;

  // A BUB-Tree's own. A UB-Tree's regions leave out nothing, so these are its fences and the box
  // around its entries. Either way they reach no further than the entries of the whole tree do.
  Bounds bounds;
};

// Replaces `pages` by those of the tree: the leaves in key order, and then each level above. Beside
// writers they are not those of one moment.
void survey(const Tree& tree, Vector<PageSurvey>& pages);

// The share of the box around a surveyed tree's entries, measured in cells, in which a query has to
// read a leaf. An upper bound: a leaf counts with the lesser of its box and its run of addresses.
double coverage(const Tree& tree, std::span<const PageSurvey> pages);

}  // namespace ubtree

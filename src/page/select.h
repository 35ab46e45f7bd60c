#pragma once

#include "page/place_set.h"
#include "space/region.h"

namespace ubtree {

// Selects the entries of a valid leaf that lie in `region`, a whole column at a time.
void select_entries(const Leaf& leaf, const Region& region, PlaceSet& bits);

}  // namespace ubtree

// Learning the Slabs of a map from a sample.
#pragma once

#include "space/map.h"
#include "space/sample.h"

namespace ubtree {

// Adds them to a map that lacks nothing else, in the room that its annex has left. The sample must
// be projected.
void learn_slabs(const Sample& sample, double leaves, Map& map, Allocator& allocator);

}  // namespace ubtree

#pragma once

#include "space/map.h"
#include "space/sample.h"

namespace ubtree {

// How much worse `map` suits a sample than one learned from it would: the base-2 logarithm of the
// factor by which it squeezes or stretches the sample, averaged over the points and summed over
// the dimensions. Scaling all dimensions alike does no harm, and is not counted.
//
// `maturity` is how many entries the map has now, for each that it was learned from. One that has
// few is not blamed for their being close together: a column that grows will spread them in time.
double drift(const Map& map, const Sample& sample, double maturity, Allocator& allocator);

}  // namespace ubtree

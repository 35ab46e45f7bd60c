// Learning a map that spreads a sample evenly over the cells of every dimension.
//
// The scale is divided in sixteenths, called units. The sample takes one of them, and the rest is
// kept for values that arrive later:
//
//   0       1                  7          8                  14      15
//   | far  | straight onwards | quantiles | straight onwards | far  |
#pragma once

#include "space/map.h"
#include "space/sample.h"

namespace ubtree {

constexpr uint32_t kUnitHeight = uint32_t{1} << 28;

Map learn_map(const Sample& sample, Allocator& allocator);

}  // namespace ubtree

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

// `frame`, with the reference times of its moving values near the sample's latest updates.
Frame latest_frame(const Sample& sample, Frame frame, Allocator& allocator);

// Projects the sample to its latest frame, and learns a map.
Map learn_map(Sample& sample, Frame frame, Allocator& allocator);

// For a sample that is projected already. The map has no scales for strings.
Map learn_lines(const Sample& sample, const Frame& frame, Allocator& allocator);

// Whether a point lies, in some dimension, where a learned map has no room left for it.
bool lies_far(const Map& map, const Coordinate* point);

}  // namespace ubtree

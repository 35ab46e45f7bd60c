// Learning a map that spreads a sample evenly over the cells of every dimension.
//
// The scale is divided in sixteenths, called units. The sample takes one of them, and the rest is
// kept for values that arrive later:
//
//   0       1                  7          8                  14      15
//   | far  | straight onwards | quantiles | straight onwards | far  |
//
// If a column has used that room up, as time does in a table that is fed and purged, the next map
// has a zoom: its quantiles take only the start of their unit, and the straight parts are flatter.
#pragma once

#include "space/map.h"
#include "space/sample.h"

namespace ubtree {

constexpr uint32_t kUnitHeight = uint32_t{1} << 28;

// `frame`, with the reference times of its moving values near the sample's latest updates.
Frame latest_frame(const Sample& sample, Frame frame, Allocator& allocator);

// Projects the sample to its latest frame, and learns a map. Slabs are cut for about so many
// leaves.
Map learn_map(Sample& sample, Frame frame, Allocator& allocator, uint32_t leaves = 0);

// For a sample that is projected already. The map has no scales for strings.
Map learn_lines(const Sample& sample, const Frame& frame, Allocator& allocator);

// The ordinals that a learned map places among those of its sample.
OrdinalRange learned_range(const Map& map, unsigned dimension);

// How many ordinals a column that goes on past one end of `sorted` will take for as many values.
double onward_pace(std::span<const Ordinal> sorted, bool upwards, Allocator& allocator);

// Whether a point lies, in some dimension, where a learned map has no room left for it.
bool lies_far(const Map& map, const Coordinate* point);

}  // namespace ubtree

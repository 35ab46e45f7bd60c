// Learning a StringScale.
#pragma once

#include "space/string_scale.h"

namespace ubtree {

// Writes a scale of at most `room` bytes that spreads sorted strings evenly over the sample's unit.
// Its knots have at most `longest` bytes.
void learn_string_scale(std::span<const std::string_view> sorted, size_t longest, size_t room,
                        Vector<std::byte>& stored, Allocator& allocator);

}  // namespace ubtree

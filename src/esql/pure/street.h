// A street's name, and its stretch between two house numbers.
#pragma once

#include <span>
#include <string_view>

#include "base/memory.h"
#include "base/vertex.h"

namespace ubtree::language {

// Equal for names that differ only in the case of ASCII letters, in the kind of their spaces,
// dashes and apostrophes, in the length of a space, or in a space beside a dash, a dot or the like.
std::string_view street_key(std::string_view name, Allocator& allocator);

// A polyline along which house numbers rise, or fall, evenly with the distance.
struct Block {
  std::span<const Vertex> line;  // not empty
  double first_number;
  double last_number;
};

// Sets `stretch` to the part of the block with numbers from `low` to `high`: nothing, or at least
// two vertices, which may be equal. A block of one number is taken whole. All values are finite.
void cut_stretch(const Block& block, double low, double high, Vector<Vertex>& stretch);

}  // namespace ubtree::language

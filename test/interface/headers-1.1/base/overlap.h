#pragma once

#include <cstdint>

namespace ubtree {

// How a query stands to a part of the space. kOverlaps is the safe answer when in doubt.
enum class Overlap : uint8_t { kMisses, kOverlaps, kContains };

}  // namespace ubtree

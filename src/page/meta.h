// The metapage, and the page that holds a generation's map.
#pragma once

#include "page/page.h"
#include "space/map.h"

namespace ubtree {

constexpr uint32_t kMagic = 0x45525455;  // "UTRE"
constexpr uint32_t kFormatVersion = 1;
constexpr unsigned kMaxGenerations = 32;

// A tree and the map that its keys were made with. Neither page ever moves.
struct Generation {
  GenerationNumber number;  // never used twice in an index
  PageNumber root;
  PageNumber map;
};

struct Meta {
  PageKind kind = PageKind::kMeta;
  std::array<uint8_t, 3> padding{};
  uint32_t magic = kMagic;
  uint32_t version = kFormatVersion;
  Layout layout{};
  uint16_t generation_count = 0;

  // When to look whether the data has outgrown the newest map.
  uint32_t splits = 0;  // of leaves, since the newest generation began
  uint32_t next_review = 0;

  // For the planner: how many entries had the same heap block as the entry before them, when a
  // build or VACUUM last counted.
  uint64_t clustered_entries = 0;

  std::array<Generation, kMaxGenerations> generations{};  // oldest first

  std::span<const Generation> live() const { return {generations.data(), generation_count}; }
  const Generation& newest() const { return generations[generation_count - 1]; }

  // Null if the generation has been retired.
  const Generation* find(GenerationNumber number) const {
    const auto* end = generations.data() + generation_count;
    const auto* found = std::find_if(generations.data(), end,
                                     [&](const Generation& g) { return g.number == number; });
    return found == end ? nullptr : found;
  }
};
static_assert(std::has_unique_object_representations_v<Meta>);

struct MapPage {
  Head head;
  Map map;
};
static_assert(std::has_unique_object_representations_v<MapPage>);

}  // namespace ubtree

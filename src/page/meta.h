// The metapage, and the pages that hold a generation's map.
#pragma once

#include "page/page.h"
#include "space/lengths.h"
#include "space/map.h"
#include "space/territory.h"

namespace ubtree {

constexpr uint32_t kMagic = 0x45525455;  // "UTRE"
constexpr uint32_t kFormatVersion = 2;
constexpr uint32_t kOldestFormat = 1;
constexpr unsigned kMaxGenerations = 32;

// A tree and the map that its keys were made with. Neither page ever moves. The lengths never
// shrink, and cover an entry before it is inserted.
struct Generation {
  GenerationNumber number;  // never used twice in an index
  PageNumber root;
  PageNumber map;
  Lengths lengths;

  friend bool operator==(const Generation&, const Generation&) = default;
};

struct Meta {
  PageKind kind = PageKind::kMeta;
  std::array<uint8_t, 3> padding{};
  uint32_t magic = kMagic;
  uint32_t version = kFormatVersion;
  Layout layout{};
  uint32_t generation_count = 0;

  // So many more reviews must find the newest map outgrown before it is replaced.
  uint32_t patience = 0;

  // When to look whether the data has outgrown the newest map, and what to measure its age by.
  uint32_t splits_until_review = 0;
  uint32_t learned_leaves = 0;  // how many leaves the map was learned from

  // For the planner: the entries that a build or VACUUM last counted, and how many of them had the
  // same heap block as the entry before.
  uint64_t counted_entries = 0;
  uint64_t clustered_entries = 0;

  std::array<Generation, kMaxGenerations> generations{};  // oldest first

  // In the same order. Like the lengths they never shrink, and cover an entry before it is
  // inserted.
  std::array<Territory, kMaxGenerations> territories{};

  // Requires one of those in `generations`, not a copy.
  size_t place_of(const Generation& generation) const { return &generation - generations.data(); }
  const Territory& territory_of(const Generation& generation) const {
    return territories[place_of(generation)];
  }

  std::span<const Generation> live() const { return {generations.data(), generation_count}; }
  const Generation& newest() const { return generations[generation_count - 1]; }

  // A review is due whenever the index may have grown by a quarter.
  void schedule_review(uint64_t leaves) {
    splits_until_review = static_cast<uint32_t>(std::max<uint64_t>(leaves / 4, 2));
  }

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
  Map::Lines lines;
  uint64_t annex;  // its page, or zero if the map has none
};

struct AnnexPage {
  Head head;
  Annex annex;
};
static_assert(std::has_unique_object_representations_v<MapPage> &&
              std::has_unique_object_representations_v<AnnexPage>);

}  // namespace ubtree

#include "tree/forest.h"

#include "page/packing.h"

namespace ubtree {
namespace {

constexpr const char* kBrokenPromise = "It is not the page that the metapage promises.";

// Beyond so many, each further generation takes twice as long to open, so the last is never
// reached.
constexpr uint32_t kFewGenerations = 8;

void write_empty_root(const Layout& layout, GenerationNumber generation, Image& image) {
  Packing(layout).write(tree_head(generation, 0, kAllKeys), {}, Room::kTight, image);
  Bounds::everything().store_as_own(layout, image.data());
}

Head head_for(PageKind kind, GenerationNumber generation) {
  Head head{};
  head.kind = kind;
  head.generation = generation;
  return head;
}

bool is_page_of(const LockedPage& page, PageKind kind, GenerationNumber generation) {
  return page.head().kind == kind && page.head().generation == generation;
}

const MapPage& map_page_of(const LockedPage& page) {
  return *reinterpret_cast<const MapPage*>(page.body);
}

bool is_known_format(uint32_t version) {
  return version >= kOldestFormat && version <= kFormatVersion;
}

}  // namespace

Meta Forest::checked_meta(const LockedPage& page) const {
  auto meta = load<Meta>(page.body);
  if (meta.version == 1) meta.territories = {};  // it ends before them
  if (meta.kind != PageKind::kMeta || meta.magic != kMagic) {
    pager_->corrupt(kMetaPage, "It is not a metapage.");
  }
  if (!is_known_format(meta.version)) pager_->unknown_version(meta.version);
  if (meta.layout != layout_) {
    pager_->corrupt(kMetaPage, "It does not describe the columns of this index.");
  }
  if (meta.generation_count == 0 || meta.generation_count > kMaxGenerations) {
    pager_->corrupt(kMetaPage, "Its number of generations is impossible.");
  }
  GenerationNumber previous = 0;
  for (const Generation& generation : meta.live()) {
    if (generation.number <= previous || generation.root == kMetaPage ||
        generation.map == kMetaPage || generation.root == generation.map) {
      pager_->corrupt(kMetaPage, "Its list of generations is impossible.");
    }
    previous = generation.number;
  }
  return meta;
}

Meta Forest::read_meta() const {
  const LockedPage page = pager_->lock(kMetaPage, Access::kShared);
  const Meta meta = checked_meta(page);
  pager_->unlock(page);
  return meta;
}

std::optional<Built> Forest::how_built(Pager& pager) {
  const LockedPage page = pager.lock(kMetaPage, Access::kShared);
  const auto meta = load<Meta>(page.body);
  pager.unlock(page);
  if (meta.magic != kMagic || !is_known_format(meta.version) || meta.generation_count == 0 ||
      meta.layout.bounding > kBoxOnly) {
    return std::nullopt;
  }
  return Built{meta.version, meta.layout.bounding};
}

void Forest::write_meta(const LockedPage& page, const Meta& meta) const {
  Image image;
  image.assign(meta);
  pager_->write({{page, &image}});
}

PageNumber Forest::annex_of(const Generation& generation) const {
  const LockedPage page = pager_->lock(generation.map, Access::kShared);
  const bool ours = is_page_of(page, PageKind::kMap, generation.number);
  const auto annex = static_cast<PageNumber>(ours ? map_page_of(page).annex : kMetaPage);
  pager_->unlock(page);
  return annex;
}

bool Forest::read_map(const Generation& generation, Map& map) const {
  const auto read = [&](PageNumber number, PageKind kind, auto copy) {
    const LockedPage page = pager_->lock(number, Access::kShared);
    const bool ours = is_page_of(page, kind, generation.number);
    if (ours) copy(page);
    pager_->unlock(page);
    if (!ours) expect_retired(generation.number, number);
    return ours;
  };
  PageNumber annex = kMetaPage;
  const auto copy_lines = [&](const LockedPage& page) {
    map.lines() = map_page_of(page).lines;
    map.annex() = {};
    annex = static_cast<PageNumber>(map_page_of(page).annex);
  };
  const auto copy_annex = [&](const LockedPage& page) {
    map.annex() = reinterpret_cast<const AnnexPage*>(page.body)->annex;
  };
  if (!read(generation.map, PageKind::kMap, copy_lines)) return false;
  if (annex != kMetaPage && !read(annex, PageKind::kAnnex, copy_annex)) return false;
  if (!map.valid(layout_.dimensions, layout_.all_slots())) {
    pager_->corrupt(generation.map, "Its map is impossible.");
  }
  return true;
}

void Forest::expect_retired(GenerationNumber generation, PageNumber page) const {
  if (read_meta().find(generation) != nullptr) {
    pager_->corrupt(page, kBrokenPromise);
  }
}

void Forest::write_generation(const LockedPage& meta_page, Meta& meta, Generation generation,
                              const Map& map) const {
  std::array<Image, Pager::kMaxWrites> images{};
  std::array<PageWrite, Pager::kMaxWrites> writes{{{meta_page, images.data()}}};
  size_t count = 1;
  const auto add_page = [&] {
    writes[count] = {pager_->allocate(), &images[count]};
    return writes[count++].page.number;
  };
  if (generation.root == kNoPage) {
    write_empty_root(layout_, generation.number, images[count]);
    generation.root = add_page();
  }
  Image& map_image = images[count];
  generation.map = add_page();
  PageNumber annex = kMetaPage;
  if (!map.annex().empty()) {
    images[count].assign(AnnexPage{head_for(PageKind::kAnnex, generation.number), map.annex()});
    annex = add_page();
  }
  map_image.assign(MapPage{head_for(PageKind::kMap, generation.number), map.lines(), annex});
  meta.generations[meta.generation_count++] = generation;
  images[0].assign(meta);
  pager_->write_all({writes.data(), count});
  while (--count > 0) pager_->unlock(writes[count].page);
}

void Forest::open_generation(GenerationNumber after, const Map& map,
                             uint32_t learned_leaves) const {
  const LockedPage meta_page = pager_->lock(kMetaPage, Access::kExclusive);
  Meta meta = checked_meta(meta_page);
  if (meta.newest().number == after && meta.generation_count < kMaxGenerations) {
    meta.learned_leaves = learned_leaves;
    meta.schedule_review(learned_leaves);
    meta.patience = low_bits(std::max(meta.generation_count, kFewGenerations) - kFewGenerations);
    meta.territories[meta.generation_count] =
        meta.version == 1 ? Territory() : Territory::nothing();
    write_generation(meta_page, meta, {after + 1, kNoPage, kNoPage, {}}, map);
  }
  pager_->unlock(meta_page);
}

void Forest::cover_lengths(GenerationNumber number, const Lengths& lengths) const {
  update_meta([&](Meta& meta) {
    const Generation* found = meta.find(number);
    if (found == nullptr || found->lengths.contains(lengths)) return false;
    meta.generations[meta.place_of(*found)].lengths.cover(lengths);
    return true;
  });
}

void Forest::cover_point(GenerationNumber number, const Coordinate* point) const {
  update_meta([&](Meta& meta) {
    const Generation* found = meta.find(number);
    if (found == nullptr || meta.territory_of(*found).holds(point, layout_.dimensions)) {
      return false;
    }
    meta.territories[meta.place_of(*found)].outgrow(point, layout_.dimensions);
    return true;
  });
}

// An insert that was on its way finds the root gone, and asks the metapage again.
unsigned Forest::retire_if_empty(GenerationNumber number) const {
  const LockedPage meta_page = pager_->lock(kMetaPage, Access::kExclusive);
  Meta meta = checked_meta(meta_page);
  const Generation* found = meta.find(number);
  if (found == nullptr || found == &meta.newest()) {
    pager_->unlock(meta_page);
    return 0;
  }
  const LockedPage root = lock_own(*found, found->root, PageKind::kTree);
  const LockedPage map_page = lock_own(*found, found->map, PageKind::kMap);
  Image meta_image;
  Image free_image;
  std::array<PageWrite, Pager::kMaxWrites> writes{
      {{meta_page, &meta_image}, {root, &free_image}, {map_page, &free_image}}};
  unsigned count = 3;
  if (const auto annex = static_cast<PageNumber>(map_page_of(map_page).annex); annex != kMetaPage) {
    if (annex == root.number || annex == map_page.number) pager_->corrupt(annex, kBrokenPromise);
    writes[count++] = {lock_own(*found, annex, PageKind::kAnnex), &free_image};
  }
  const bool empty = root.head().level == 0 && root.head().count == 0;
  if (empty) {
    const auto close_gap = [&, gone = meta.place_of(*found)](auto& list) {
      *std::copy(list.begin() + gone + 1, list.begin() + meta.generation_count,
                 list.begin() + gone) = {};
    };
    close_gap(meta.generations);
    close_gap(meta.territories);
    --meta.generation_count;
    meta.patience /= 2;
    meta_image.assign(meta);
    free_image.assign(Head{});
    pager_->write_all({writes.data(), count});
  }
  for (unsigned i = count; i-- > 0;) pager_->unlock(writes[i].page);
  for (unsigned i = 1; empty && i < count; ++i) pager_->recycle(writes[i].page.number);
  return empty ? count - 1 : 0;
}

// Requires the metapage to be locked, so that the generation is certainly live.
LockedPage Forest::lock_own(const Generation& generation, PageNumber number, PageKind kind) const {
  const LockedPage page = pager_->lock(number, Access::kExclusive);
  if (!is_page_of(page, kind, generation.number)) {
    pager_->corrupt(number, kBrokenPromise);
  }
  return page;
}

void Forest::reserve_metapage() const {
  const LockedPage page = pager_->allocate();
  write_meta(page, Meta{});
  pager_->unlock(page);
}

void Forest::plant(const Map& map, PageNumber root, const Lengths& lengths, Meta meta) const {
  const LockedPage meta_page = pager_->lock(kMetaPage, Access::kExclusive);
  meta.layout = layout_;
  write_generation(meta_page, meta, {kFirstGeneration, root, kNoPage, lengths}, map);
  pager_->unlock(meta_page);
}

}  // namespace ubtree

#include "tree/forest.h"

#include "page/packing.h"

namespace ubtree {
namespace {

constexpr const char* kBrokenPromise = "It is not the page that the metapage promises.";

void write_empty_root(const Layout& layout, GenerationNumber generation, Image& image) {
  Packing(layout).write(tree_head(generation, 0, kAllKeys), {}, Room::kTight, image);
  Bounds::everything().store_as_own(layout, image.data());
}

void write_map(GenerationNumber generation, const Map& map, Image& image) {
  Head head{};
  head.kind = PageKind::kMap;
  head.generation = generation;
  image.assign(MapPage{head, map});
}

}  // namespace

Meta Forest::checked_meta(const LockedPage& page) const {
  const auto meta = load<Meta>(page.body);
  if (meta.kind != PageKind::kMeta || meta.magic != kMagic) {
    pager_->corrupt(kMetaPage, "It is not a metapage.");
  }
  if (meta.version != kFormatVersion) pager_->unknown_version(meta.version);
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

void Forest::write_meta(const LockedPage& page, const Meta& meta) const {
  Image image;
  image.assign(meta);
  pager_->write({{page, &image}});
}

bool Forest::read_map(const Generation& generation, Map& map) const {
  const LockedPage page = pager_->lock(generation.map, Access::kShared);
  const bool ours =
      page.head().kind == PageKind::kMap && page.head().generation == generation.number;
  if (ours) map = reinterpret_cast<const MapPage*>(page.body)->map;
  pager_->unlock(page);

  if (!ours) {
    expect_retired(generation.number, generation.map);
    return false;
  }
  if (!map.valid(layout_.dimensions, layout_.slots)) {
    pager_->corrupt(generation.map, "Its map is impossible.");
  }
  return true;
}

void Forest::expect_retired(GenerationNumber generation, PageNumber page) const {
  if (read_meta().find(generation) != nullptr) {
    pager_->corrupt(page, kBrokenPromise);
  }
}

void Forest::open_generation(GenerationNumber after, const Map& map,
                             uint32_t learned_leaves) const {
  const LockedPage meta_page = pager_->lock(kMetaPage, Access::kExclusive);
  Meta meta = checked_meta(meta_page);
  if (meta.newest().number == after && meta.generation_count < kMaxGenerations) {
    const LockedPage root = pager_->allocate();
    const LockedPage map_page = pager_->allocate();
    meta.generations[meta.generation_count++] = {after + 1, root.number, map_page.number, {}};
    meta.learned_leaves = learned_leaves;
    meta.schedule_review(learned_leaves);

    Image meta_image;
    Image root_image{};
    Image map_image;
    meta_image.assign(meta);
    write_empty_root(layout_, after + 1, root_image);
    write_map(after + 1, map, map_image);
    pager_->write({{meta_page, &meta_image}, {root, &root_image}, {map_page, &map_image}});
    pager_->unlock(map_page);
    pager_->unlock(root);
  }
  pager_->unlock(meta_page);
}

void Forest::cover_lengths(GenerationNumber number, const Lengths& lengths) const {
  update_meta([&](Meta& meta) {
    const Generation* found = meta.find(number);
    if (found == nullptr || found->lengths.contains(lengths)) return false;
    meta.generations[found - meta.generations.data()].lengths.cover(lengths);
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
  const bool empty = root.head().level == 0 && root.head().count == 0;
  if (empty) {
    Generation* gone = meta.generations.data() + (found - meta.generations.data());
    *std::copy(gone + 1, meta.generations.data() + meta.generation_count--, gone) = {};

    Image meta_image;
    Image free_image;
    meta_image.assign(meta);
    free_image.assign(Head{});
    pager_->write({{meta_page, &meta_image}, {root, &free_image}, {map_page, &free_image}});
  }
  pager_->unlock(map_page);
  pager_->unlock(root);
  pager_->unlock(meta_page);
  if (!empty) return 0;
  pager_->recycle(root.number);
  pager_->recycle(map_page.number);
  return 2;
}

// Requires the metapage to be locked, so that the generation is certainly live.
LockedPage Forest::lock_own(const Generation& generation, PageNumber number, PageKind kind) const {
  const LockedPage page = pager_->lock(number, Access::kExclusive);
  if (page.head().kind != kind || page.head().generation != generation.number) {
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
  const LockedPage map_page = pager_->allocate();
  meta.layout = layout_;
  meta.generation_count = 1;
  meta.generations[0] = {kFirstGeneration, root, map_page.number, lengths};

  Image meta_image;
  Image map_image;
  meta_image.assign(meta);
  write_map(kFirstGeneration, map, map_image);
  pager_->write({{meta_page, &meta_image}, {map_page, &map_image}});
  pager_->unlock(map_page);
  pager_->unlock(meta_page);
}

}  // namespace ubtree

#include "tree/forest.h"

namespace ubtree {
namespace {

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
  if (!map.valid(layout_.dimensions)) pager_->corrupt(generation.map, "Its map is not monotone.");
  return true;
}

void Forest::expect_retired(GenerationNumber generation, PageNumber page) const {
  if (read_meta().find(generation) != nullptr) {
    pager_->corrupt(page, "It is not the page that the metapage promises.");
  }
}

void Forest::reserve_metapage() const {
  const LockedPage page = pager_->allocate();
  write_meta(page, Meta{});
  pager_->unlock(page);
}

void Forest::plant(const Map& map, PageNumber root, Meta meta) const {
  const LockedPage meta_page = pager_->lock(kMetaPage, Access::kExclusive);
  const LockedPage map_page = pager_->allocate();
  meta.layout = layout_;
  meta.generation_count = 1;
  meta.generations[0] = {kFirstGeneration, root, map_page.number};

  Image meta_image;
  Image map_image;
  meta_image.assign(meta);
  write_map(kFirstGeneration, map, map_image);
  pager_->write({{meta_page, &meta_image}, {map_page, &map_image}});
  pager_->unlock(map_page);
  pager_->unlock(meta_page);
}

}  // namespace ubtree

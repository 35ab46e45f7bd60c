// The index as a whole: its list of generations, and their maps.
#pragma once

#include <optional>

#include "page/meta.h"
#include "tree/pager.h"

namespace ubtree {

// What an index's metapage says of how it was built.
struct Built {
  uint32_t format;
  uint8_t bounding;
};

class Forest {
 public:
  Forest(Pager& pager, const Layout& layout) : pager_(&pager), layout_(layout) {}

  Pager& pager() const { return *pager_; }
  const Layout& layout() const { return layout_; }

  // The caller must hold no page in any of these: the metapage comes first in the order of locks.

  Meta read_meta() const;

  // None unless the file starts with a finished metapage of a known format.
  static std::optional<Built> how_built(Pager& pager);

  // kMetaPage if its map has none, or it has been retired.
  PageNumber annex_of(const Generation& generation) const;

  // Returns false if the generation has been retired.
  [[nodiscard]] bool read_map(const Generation& generation, Map& map) const;

  // To be called when one of a generation's own pages turns out to be something else. Reports
  // corruption unless the generation has been retired.
  void expect_retired(GenerationNumber generation, PageNumber page) const;

  // Locks the metapage exclusively, and writes it back if `change` returns true.
  template <typename Change>
  void update_meta(Change change) const {
    const LockedPage page = pager_->lock(kMetaPage, Access::kExclusive);
    Meta meta = checked_meta(page);
    if (change(meta)) write_meta(page, meta);
    pager_->unlock(page);
  }

  // Sends later inserts to a new, empty tree, unless `after` is no longer the newest generation.
  void open_generation(GenerationNumber after, const Map& map, uint32_t learned_leaves) const;

  void cover_lengths(GenerationNumber number, const Lengths& lengths) const;
  void cover_point(GenerationNumber number, const Coordinate* point) const;

  // Frees the pages of a generation if it is empty, and not the newest. Returns how many.
  unsigned retire_if_empty(GenerationNumber number) const;

  // Starts an index in an empty file. It is whole once a first generation has been planted.
  void reserve_metapage() const;
  void plant(const Map& map, PageNumber root, const Lengths& lengths, Meta meta) const;

 private:
  Meta checked_meta(const LockedPage& page) const;
  LockedPage lock_own(const Generation& generation, PageNumber number, PageKind kind) const;
  // Writes the metapage, and a new generation's pages. The root may have been written already.
  void write_generation(const LockedPage& meta_page, Meta& meta, Generation generation,
                        const Map& map) const;
  void write_meta(const LockedPage& page, const Meta& meta) const;

  Pager* pager_;
  Layout layout_;
};

constexpr GenerationNumber kFirstGeneration = 1;

}  // namespace ubtree

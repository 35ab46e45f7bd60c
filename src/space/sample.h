#pragma once

#include "space/box.h"
#include "space/entry.h"
#include "space/string_scale.h"

namespace ubtree {

// A bounded sample of distinct points: all those whose hash is small enough.
//
// It does not depend on the order in which points arrive, so the index that CLUSTER rebuilds
// learns the very map by which the table has just been sorted. Repeated points count once, because
// no map could tell them apart anyway.
class Sample {
 public:
  // Keeps at most `capacity` points, and about half of that at least if there are as many. Of
  // a string it keeps what can decide its ordinal.
  Sample(Slots slots, size_t capacity, Allocator& allocator);

  // The capacity that suits a sample which may take up to `bytes`, learning included.
  static size_t capacity_within(size_t bytes, Slots slots);

  void add(const Coordinate* point);

  // All that merge() needs to know of this sample, which can then only be released.
  const EntryArray& digest();

  // Takes an entry of the digest of a sample with the same capacity. After all of them, this is
  // the sample that it would be had it been given the other's points too.
  void merge(const Entry& entry);

  size_t size() const { return points_.size(); }
  Coordinate* operator[](size_t i) { return points_[i].slots(); }
  const Coordinate* operator[](size_t i) const { return points_[i].slots(); }

  // Adds to `ordinals` those of the points that have one in `slot`.
  void collect(unsigned slot, Vector<Ordinal>& ordinals) const;

  // Of all points that were added, whether or not they were kept.
  OrdinalRange extremes(unsigned slot) const { return extremes_[slot]; }

  void set_extremes(unsigned slot, OrdinalRange range) { extremes_[slot] = range; }

  // The same for a slot with strings, whose extremes are added too.
  void collect(unsigned slot, Vector<std::string_view>& strings) const;

  void release();

 private:
  // The bucket that holds `hash`, or the free one where it belongs.
  uint32_t& bucket(uint64_t hash);
  void halve();
  uint64_t note_strings(const Coordinate* point);
  uint64_t note(const Coordinate* point);
  void keep(const Coordinate* point, uint64_t hash);

  struct StringExtremes {
    StringScale::Knot least;
    StringScale::Knot greatest;
    bool known;
  };

  Slots slots_;
  size_t capacity_;
  uint64_t greatest_hash_ = ~uint64_t{0};
  EntryArray points_;  // each with its hash in the place of the row
  Vector<StringExtremes> string_extremes_;
  Vector<OrdinalRange> extremes_;
  Vector<uint32_t> buckets_;  // open addressing; a point's number plus one, or zero
};

}  // namespace ubtree

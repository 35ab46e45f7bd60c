// The stored form of trajectory:
//
//   bytes   1         4         16           16          16          8 each      24 each
//           | version | samples | start, end | low, high | low, high | directory | time, x, y |
//                                                   of x        of y
//
// The directory repeats the times of samples 64, 128, 192 and so on, counted from 0. A search by
// time reads it and then one stretch of samples, where bisecting the samples themselves would fetch
// a TOAST chunk at each step. The type's storage is external, because a compressed value cannot be
// read from the middle.
#pragma once

#include "server/context_allocator.h"

#include "motion/pure/trajectory.h"
#include "parts/parts_of.h"
#include "parts/sliced_value.h"
#include "parts/sparse_value.h"

namespace ubtree::motion {

constexpr const char* kTrajectoryType = "trajectory";

// Reads a datum. As a SlicedValue, it fetches only what is asked for if it can.
class StoredTrajectory final : public Trajectory {
 public:
  explicit StoredTrajectory(Datum datum);

  const Outline& outline() const override { return outline_; }
  Sample sample(size_t i) override;
  size_t find(Time time) override;
  void read_ahead(size_t last) override;

  // Announces that all samples are about to be read in order, and returns their number.
  size_t read_all();

  // Frees what was fetched, for a caller whose memory context lives long. The outline stays valid.
  void close() { value_.close(); }

 private:
  size_t offset_of_sample(size_t i) const;
  size_t count_until(Time time, size_t offset, size_t step, size_t count);

  SlicedValue value_;
  Outline outline_;
};

// Reads scattered runs of segments. It knows their places from the size of the value, so that
// they can be fetched together with the header.
class StoredSegments {
 public:
  explicit StoredSegments(Datum datum);

  size_t size() const { return std::max<size_t>(samples_ - 1, 1); }

  // All the segments that are about to be read.
  void fetch(PartRuns runs);

  void copy(const PartRun& run, SampleSink& sink);

 private:
  SparseValue value_;
  size_t samples_;
};

// Makes a datum. A sample with a flaw raises an error that names its position, from 1.
class TrajectoryBuilder final : public SampleSink {
 public:
  TrajectoryBuilder() : samples_(allocator_) {}

  // Raises an error if no trajectory can have so many samples.
  static void check_count(size_t samples);

  void add(const Sample& sample) override;
  Datum finish();

 private:
  ContextAllocator allocator_;
  Vector<Sample> samples_;
  Outline outline_;
};

}  // namespace ubtree::motion

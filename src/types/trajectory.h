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

#include "motion/trajectory.h"

namespace ubtree::motion {

constexpr const char* kTrajectoryType = "trajectory";

// Reads a datum. Of one that is stored out of line and uncompressed, it fetches only the chunks
// that hold what is asked for. It allocates in the memory context that is current at each call.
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
  void close();

 private:
  struct Slice {
    varlena* copy = nullptr;  // null if the bytes are those of the datum
    size_t offset = 0;
    std::span<const std::byte> bytes;

    bool holds(size_t start, size_t end) const {
      return offset <= start && end <= offset + bytes.size();
    }
    void release();
  };

  size_t offset_of_sample(size_t i) const;
  Slice fetch(size_t start, size_t end) const;
  const std::byte* read(size_t offset, size_t length);
  size_t count_until(Time time, size_t offset, size_t step, size_t count);

  Datum datum_;
  size_t size_;
  Outline outline_;
  Slice head_;  // the first chunk, or else the whole value
  Slice recent_;
  size_t wanted_end_ = 0;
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

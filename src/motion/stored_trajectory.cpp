#include "motion/stored_trajectory.h"

#include "types/stored.h"

namespace ubtree::motion {
namespace {

constexpr size_t kHeaderBytes = 1 + sizeof(uint32_t) + 2 * sizeof(Time) + 2 * sizeof(Band);
constexpr size_t kStride = 64;
static_assert(kHeaderBytes == 53 && sizeof(Sample) == 24 && offsetof(Sample, time) == 0);

size_t directory_entries(size_t samples) { return (samples - 1) / kStride; }

size_t samples_offset(size_t samples) {
  return kHeaderBytes + directory_entries(samples) * sizeof(Time);
}

size_t stored_bytes(size_t samples) { return samples_offset(samples) + samples * sizeof(Sample); }

[[noreturn]] void report_too_many() {
  ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
          errmsg("trajectory cannot have more than %zu samples", kMaxSamples));
}

// `size` is that of the whole value.
Outline read_outline(std::span<const std::byte> head, size_t size) {
  FieldReader fields(head, kTrajectoryType);
  const Outline outline{fields.take<uint32_t>(), fields.take<Time>(), fields.take<Time>(),
                        fields.take<Band>(), fields.take<Band>()};
  if (outline.samples == 0 || stored_bytes(outline.samples) != size) {
    report_damaged(kTrajectoryType);
  }
  return outline;
}

// The inverse of stored_bytes().
size_t samples_in(size_t size) {
  const size_t later = size - std::min(size, stored_bytes(1));
  const size_t entries = later / (kStride * sizeof(Sample) + sizeof(Time));
  return 1 + (later - entries * sizeof(Time)) / sizeof(Sample);
}

}  // namespace

StoredTrajectory::StoredTrajectory(Datum datum)
    : value_(datum, kTrajectoryType), outline_(read_outline(value_.head(), value_.size())) {}

size_t StoredTrajectory::offset_of_sample(size_t i) const {
  return samples_offset(outline_.samples) + i * sizeof(Sample);
}

Sample StoredTrajectory::sample(size_t i) {
  CHECK_FOR_INTERRUPTS();
  return load<Sample>(value_.read(offset_of_sample(i), sizeof(Sample)));
}

void StoredTrajectory::read_ahead(size_t last) { value_.read_ahead(offset_of_sample(last + 1)); }

size_t StoredTrajectory::read_all() {
  read_ahead(outline_.samples - 1);
  return outline_.samples;
}

// How many of `count` ascending times, `step` bytes apart, are not after `time`.
size_t StoredTrajectory::count_until(Time time, size_t offset, size_t step, size_t count) {
  size_t low = 0;
  for (size_t high = count; low < high;) {
    // The last steps would go to and fro across the border of two chunks.
    if ((high - low) * step <= SlicedValue::kChunkBytes) {
      value_.read(offset + low * step, (high - low) * step);
    }
    const size_t middle = std::midpoint(low, high);
    if (load<Time>(value_.read(offset + middle * step, sizeof(Time))) <= time) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  return low;
}

size_t StoredTrajectory::find(Time time) {
  if (time <= outline_.start) return 0;
  if (time >= outline_.end) return outline_.samples - 1;
  value_.read_ahead(0);
  const size_t first =
      kStride * count_until(time, kHeaderBytes, sizeof(Time), directory_entries(outline_.samples));
  const size_t others = std::min(kStride, outline_.samples - first) - 1;
  // Fetched together with the sample after it, since the caller will want a segment.
  value_.read(offset_of_sample(first),
              std::min(kStride + 1, outline_.samples - first) * sizeof(Sample));
  return first + count_until(time, offset_of_sample(first + 1), sizeof(Sample), others);
}

StoredSegments::StoredSegments(Datum datum)
    : value_(datum, kTrajectoryType), samples_(samples_in(value_.size())) {}

void StoredSegments::fetch(PartRuns runs) {
  const size_t start = samples_offset(samples_);
  value_.want(0, kHeaderBytes);
  for (const auto [first, last] : runs) {
    value_.want(start + first * sizeof(Sample), start + (last + 2) * sizeof(Sample));
  }
  value_.fetch_last();
  read_outline({value_.read(0, kHeaderBytes), kHeaderBytes}, value_.size());
}

void StoredSegments::copy(const PartRun& run, SampleSink& sink) {
  for (size_t i = run.first; i <= std::min(run.last + 1, samples_ - 1); ++i) {
    sink.add(value_.field<Sample>(samples_offset(samples_) + i * sizeof(Sample)));
  }
}

void TrajectoryBuilder::check_count(size_t samples) {
  if (samples > kMaxSamples) report_too_many();
}

void TrajectoryBuilder::add(const Sample& sample) {
  CHECK_FOR_INTERRUPTS();
  const size_t position = samples_.size() + 1;
  switch (outline_.extend(sample)) {
    case Flaw::kNone:
      return samples_.push_back(sample);
    case Flaw::kTooMany:
      report_too_many();
    case Flaw::kTimeNotFinite:
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("time at position %zu of trajectory is not finite", position));
    case Flaw::kPositionNotFinite:
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("point at position %zu of trajectory is not finite", position));
    case Flaw::kTimeNotLater:
      ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
              errmsg("time at position %zu of trajectory is not later than the one before it",
                     position));
  }
}

Datum TrajectoryBuilder::finish() {
  if (samples_.empty()) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("trajectory must have at least one sample"));
  }
  FieldWriter fields(stored_bytes(samples_.size()));
  fields.put(static_cast<uint32_t>(outline_.samples));
  fields.put(outline_.start);
  fields.put(outline_.end);
  fields.put(outline_.x);
  fields.put(outline_.y);
  for (size_t i = kStride; i < samples_.size(); i += kStride) fields.put(samples_[i].time);
  for (const Sample& sample : samples_) fields.put(sample);
  samples_.release();
  return fields.datum();
}

}  // namespace ubtree::motion

// Straight motion in a plane, from each of a list of samples to the next.
//
// Segment i, from 0, joins samples i and i + 1. A lone sample is a segment that joins it to itself.
//
// The rounding contract, on which an index may rely:
//
// 1. On a segment each coordinate is interpolate()d: it is exact at the two samples, monotone in
//    time, and never outside them. All predicates are defined by these positions (see sweep.h).
//
// 2. A trajectory passes a window just if one of its segments, taken alone, does. A segment does so
//    only if the window overlaps the closed box and the closed period that its two samples span.
//    These bounds need no widening.
#pragma once

#include <cstddef>
#include <optional>

#include "base/memory.h"
#include "base/vertex.h"
#include "motion/pure/window.h"

namespace ubtree::motion {

// So many fit the server's limit of 1 GB even as text, so that every trajectory can be dumped.
constexpr size_t kMaxSamples = 10'000'000;

struct Sample {
  Time time;
  Vertex position;

  friend constexpr auto operator<=>(const Sample&, const Sample&) = default;
};

// Why a sample cannot come next in a trajectory.
enum class Flaw { kNone, kTimeNotFinite, kTimeNotLater, kPositionNotFinite, kTooMany };

// The size and the bounds of a trajectory.
struct Outline {
  size_t samples = 0;
  Time start = kFuture;
  Time end = kPast;
  Band x = Band::nothing();
  Band y = Band::nothing();

  size_t segments() const { return samples > 1 ? samples - 1 : samples; }
  Period period() const { return Period::closed(start, end); }

  // Takes in one more sample, unless it has a flaw.
  Flaw extend(const Sample& sample);
};

// At least one sample, none with a flaw. They may be costly to get at, so the functions below ask
// for as few as they can. Any call may be left by an error or a cancel request.
class Trajectory {
 public:
  virtual const Outline& outline() const = 0;
  virtual Sample sample(size_t i) = 0;

  // The number of the last sample that is not after `time`. Requires outline().start <= time.
  virtual size_t find(Time time) = 0;

  // Announces that the samples up to this one are about to be read in order.
  virtual void read_ahead(size_t last) = 0;

 protected:
  ~Trajectory() = default;
};

class SampleSink {
 public:
  virtual void add(const Sample& sample) = 0;

 protected:
  ~SampleSink() = default;
};

// None before the first sample and after the last.
std::optional<Vertex> position_at(Trajectory& trajectory, Time time);

// Whether the position is within both bands at some moment of the period.
bool passes(Trajectory& trajectory, const PlaneWindow& window);

// Appends those moments, as ascending periods that do not overlap.
void times_inside(Trajectory& trajectory, const PlaneWindow& window, Vector<Period>& periods);

// The motion during a period, up to and including its bounds. Requires that the period overlaps
// that of the trajectory.
void copy_period(Trajectory& trajectory, const Period& period, SampleSink& sink);

}  // namespace ubtree::motion

// The text forms of moving values, trajectories and windows.
//
//   moving value   (value,rate,time)
//   trajectory     [(x,y)@time, (x,y)@time]
//   window         [low,high]@[time,time)   with one band for each dimension; or: empty
//
// White space may stand around any sign. A number or a time ends at one of the signs ,()[]@ unless
// it is in double quotes. The period of a window is written as a range, open or closed at each end,
// or as empty. That word may be in any case.
#pragma once

#include <string_view>

#include "motion/pure/moving_value.h"
#include "motion/pure/trajectory.h"

namespace ubtree::motion {

// Reads numbers and times, which the server does best. On bad input no function returns.
class Literals {
 public:
  virtual double number(std::string_view text) = 0;
  virtual Time time(std::string_view text) = 0;

  // What should have stood at this byte of the input.
  [[noreturn]] virtual void expected(const char* what, size_t offset) = 0;

  // A period ends before it starts.
  [[noreturn]] virtual void reversed() = 0;

 protected:
  ~Literals() = default;
};

// These check the syntax only: the value may not be valid(), and a sample may have a flaw.
MovingValue parse_moving_value(std::string_view text, Literals& literals);
void parse_trajectory(std::string_view text, Literals& literals, SampleSink& sink);

// For one or two dimensions. The bounds of the period must be in order, as those of a range.
template <size_t kDimensions>
Window<kDimensions> parse_window(std::string_view text, Literals& literals);

}  // namespace ubtree::motion

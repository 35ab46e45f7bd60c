// A schedule's week, in forms that a test can compare.
#pragma once

#include <string>

#include "schedule/pure/schedule.h"
#include "unit/arena.h"

namespace ubtree::language {

constexpr const char* kDays[] = {"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun", "end"};

inline std::string two_digits(int64_t value) { return std::to_string(100 + value).substr(1); }

inline std::string spelled(Edge edge) {
  const int64_t second = edge.second % kSecondsPerDay;
  std::string text = kDays[edge.second / kSecondsPerDay];
  text += " " + two_digits(second / 3600) + ":" + two_digits(second / 60 % 60);
  if (second % 60 != 0) text += ":" + two_digits(second % 60);
  return edge.after ? text + "]" : text;
}

// The week's windows, or the position of the error.
inline std::string week_of(std::string_view text, End end = End::kExcluded) {
  Arena arena;
  Schedule schedule(arena);
  if (const auto error = schedule.parse(text, end)) {
    return "error at " + std::to_string(position_of(error->found, text));
  }
  std::string week;
  for (const Window& window : schedule.week()) {
    week += (week.empty() ? "" : ", ") + spelled(window.start) + " - " + spelled(window.end);
  }
  return week;
}

// Zero if the schedule is refused.
inline double hours_a_week(std::string_view text) {
  Arena arena;
  Schedule schedule(arena);
  if (schedule.parse(text, End::kExcluded)) return 0;
  int64_t seconds = 0;
  for (const Window& window : schedule.week()) seconds += window.end.second - window.start.second;
  return static_cast<double>(seconds) / kSecondsPerHour;
}

}  // namespace ubtree::language

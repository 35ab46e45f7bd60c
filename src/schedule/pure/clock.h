// Settles whether a time without am or pm is in the morning or in the afternoon. A time is read on
// the 24-hour clock unless the times around it speak against that. Where they leave a doubt, these
// functions fail the scanner.
#pragma once

#include <cstdint>
#include <optional>

#include "schedule/pure/clock_time.h"
#include "schedule/pure/scanner.h"

namespace ubtree::language {

// In seconds. The start counts from a day's midnight, or from Monday's.
struct Hours {
  int64_t start = 0;
  int64_t length = 0;

  int64_t end() const { return start + length; }
  bool operator==(const Hours&) const = default;
};

struct DayAndTime {
  int day = 0;
  ClockTime time;
};

// What all the times of one schedule tell about its writer's clock.
class WritersClock {
 public:
  // Looks at the rest of the scanner's text.
  explicit WritersClock(Scanner scanner);

  // One window of a list, which may have one before it, and may be the last.
  Hours hours_between(const ClockTime& start, const ClockTime& end, std::optional<Hours> previous,
                      bool last, Scanner& scanner) const;

  // A window with a day at each end.
  Hours span_between(const DayAndTime& start, const DayAndTime& end, Scanner& scanner) const;

 private:
  bool counts_to_24() const { return has_24_hour_time_ && !has_meridiem_; }
  void check_night(const ClockTime& end, Scanner& scanner) const;
  Hours after(Hours previous, const ClockTime& start, const ClockTime& end, Scanner& scanner) const;
  bool is_oddly_early(const ClockTime& start, const ClockTime& end, bool last) const;

  bool has_meridiem_ = false;         // 5pm
  bool has_padded_meridiem_ = false;  // 05:00pm, so a leading zero says nothing
  bool has_24_hour_time_ = false;     // 17:00, 0:30
  bool has_late_time_ = false;        // from 21:00 to 0:59
  int64_t latest_start_ = 0;
};

}  // namespace ubtree::language

#include "schedule/pure/clock.h"

#include <algorithm>

#include "schedule/pure/schedule.h"
#include "schedule/pure/words.h"

namespace ubtree::language {
namespace {

constexpr int64_t o_clock(int hour) { return hour * kSecondsPerHour; }
constexpr int64_t kHalfDay = o_clock(12);

constexpr const char* kExpectedHalf = "am or pm, or a time like 05:00 or 17:00";
constexpr const char* kExpectedOneClock =
    "am or pm on this time too, as in 9:00am-5:00pm, or on none, as in 09:00-17:00";
constexpr const char* kExpectedOrder =
    "am or pm, or hours in the order of the 24-hour clock, as in 09:00-12:00, 13:00-17:00";

void doubt(const ClockTime& time, const char* expected, Scanner& scanner) {
  scanner.fail({ParseError::kSyntax, time.source, expected});
}

// 09:00, 0900 or 9h: spelled as on the 24-hour clock, but with an hour that the other has too.
bool is_padded(const ClockTime& time) {
  return time.form == ClockTime::kCertain && time.second >= o_clock(1) && time.second < o_clock(13);
}

bool fits_both_clocks(const ClockTime& time) { return time.lacks_meridiem() || is_padded(time); }
bool has_meridiem(const ClockTime& time) { return time.form == ClockTime::kMeridiem; }

// From one time of day to the next time that the clock shows another.
int64_t length_between(int64_t start, int64_t end, int64_t cycle) {
  return floor_mod(end - start - 1, cycle) + 1;
}

Hours as_written(const ClockTime& start, const ClockTime& end) {
  return {start.second, length_between(start.second, end.second, kSecondsPerDay)};
}

// 9-5pm, 1-5pm, 01:00-05:00pm. But 08:00-10:00pm is as likely a shop's day as an evening.
Hours ending_with_meridiem(const ClockTime& start, const ClockTime& end, Scanner& scanner) {
  const int64_t length = length_between(start.second, end.second, kHalfDay);
  const Hours shortest{floor_mod(end.second - length, kSecondsPerDay), length};
  const bool afternoon = start.second < o_clock(6) && end.second > kHalfDay;
  if (is_padded(start) && shortest != as_written(start, end) && !afternoon) {
    doubt(start, kExpectedOneClock, scanner);
  }
  return shortest;
}

// 9am-5, 09:00am-05:00. But 6pm-07:00 and noon-02:00 are nights, and 10am-02:00 may be one.
Hours starting_with_meridiem(const ClockTime& start, const ClockTime& end, Scanner& scanner) {
  const Hours shortest{start.second, length_between(start.second, end.second, kHalfDay)};
  const Hours written = as_written(start, end);
  if (!is_padded(end) || shortest == written || start.has_leading_zero()) return shortest;
  if (!start.is_word() && (start.second < o_clock(17) || end.second >= o_clock(9))) {
    doubt(end, kExpectedOneClock, scanner);
  }
  return written;
}

}  // namespace

WritersClock::WritersClock(Scanner scanner) {
  for (bool is_start = true; !scanner.at(Token::kEnd);) {
    if ((is_start && accept_all_day(scanner)) || accept_daily(scanner)) continue;
    if (!starts_clock_time(scanner.peek())) {
      scanner.take();
      continue;
    }
    const ClockTime time = read_clock_time(scanner);
    if (has_meridiem(time) && !time.is_word()) {
      has_meridiem_ = true;
      has_padded_meridiem_ = has_padded_meridiem_ || time.has_leading_zero();
    } else if (time.form == ClockTime::kCertain && !is_padded(time)) {
      has_24_hour_time_ = true;
      has_late_time_ = has_late_time_ || time.second >= o_clock(21) || time.second < o_clock(1);
    }
    if (is_start) latest_start_ = std::max(latest_start_, time.second);
    is_start = !is_start;
  }
}

Hours WritersClock::hours_between(const ClockTime& start, const ClockTime& end,
                                  std::optional<Hours> previous, bool last,
                                  Scanner& scanner) const {
  if (fits_both_clocks(start) && has_meridiem(end)) {
    return ending_with_meridiem(start, end, scanner);
  }
  if (has_meridiem(start) && fits_both_clocks(end)) {
    return starting_with_meridiem(start, end, scanner);
  }
  if (!fits_both_clocks(start)) return as_written(start, end);

  if (fits_both_clocks(end) && end.second <= start.second) {
    check_night(end, scanner);
  } else if (previous && start.second < previous->end() && start.second < kHalfDay) {
    return after(*previous, start, end, scanner);
  } else if (is_oddly_early(start, end, last)) {
    doubt(start, is_padded(start) ? kExpectedOneClock : kExpectedHalf, scanner);
  }
  return as_written(start, end);
}

// For hours that start by 12:59 and pass midnight as written. 11:00-02:00 does, and so does
// 11:00-2:00 beside 11:00-23:00, but 9:00-5:00 is more likely a working day.
void WritersClock::check_night(const ClockTime& end, Scanner& scanner) const {
  if (is_padded(end)) {
    if (has_meridiem_) doubt(end, kExpectedOneClock, scanner);
  } else if (!counts_to_24() || !has_late_time_ || end.form == ClockTime::kBareHour ||
             end.second > o_clock(4)) {
    doubt(end, kExpectedHalf, scanner);
  }
}

// For hours that start, as written, before the end of the previous ones: the 1-5 of "9-12, 1-5".
Hours WritersClock::after(Hours previous, const ClockTime& start, const ClockTime& end,
                          Scanner& scanner) const {
  const Hours written = as_written(start, end);
  const Hours later{start.second + kHalfDay, length_between(start.second, end.second, kHalfDay)};
  const bool in_order = later.start >= previous.end();
  const bool overlaps = start.second >= previous.start;
  if (counts_to_24()) {
    const bool may_be_later =
        start.lacks_meridiem() && start.second < o_clock(8) && previous.start < o_clock(13);
    if (may_be_later && in_order && !overlaps) doubt(start, kExpectedOrder, scanner);
    return written;
  }
  const bool late_if_later = start.second >= o_clock(8);
  // As written, the second window of "7-12, 7-9" would add nothing.
  const bool idle = in_order && written.end() <= previous.end() && start.lacks_meridiem() &&
                    start.second >= o_clock(5) && start.second < o_clock(9);
  if (!has_meridiem_ && (overlaps ? !idle : is_padded(start) && late_if_later)) return written;
  if (in_order && start.lacks_meridiem() && !late_if_later && !overlaps) return later;
  doubt(start, kExpectedOrder, scanner);
  return written;
}

// Alone, "Sat 1-5" is on the 24-hour clock. Beside "Mon 9-12" or "Mon 9am-5pm" it hardly is.
bool WritersClock::is_oddly_early(const ClockTime& start, const ClockTime& end, bool last) const {
  if (counts_to_24() || (is_padded(start) && !has_padded_meridiem_)) return false;
  if (end.form == ClockTime::kMidnight) {
    return start.form == ClockTime::kBareHour || start.second < o_clock(8);
  }
  if (!fits_both_clocks(end)) return false;
  if (!has_meridiem_) {
    return (last || start.form == ClockTime::kBareHour) && start.second < o_clock(last ? 6 : 5) &&
           latest_start_ >= o_clock(7);
  }
  return start.second < o_clock(6) || (last && start.second < o_clock(8) && end.second < kHalfDay);
}

Hours WritersClock::span_between(const DayAndTime& start, const DayAndTime& end,
                                 Scanner& scanner) const {
  const ClockTime& from = start.time;
  const ClockTime& to = end.time;
  const int64_t days = floor_mod(end.day - start.day, kDaysPerWeek);
  const bool ends_day = to.form == ClockTime::kMidnight ||
                        (days == 0 && has_meridiem(to) && to.second == 0);  // Fri 8pm - Fri 12am
  const int64_t first = start.day * kSecondsPerDay + from.second;
  const int64_t last = end.day * kSecondsPerDay + (ends_day ? kSecondsPerDay : to.second);
  const Hours span{first % kSecondsPerWeek, length_between(first, last, kSecondsPerWeek)};

  if (from.form == ClockTime::kMidnight && days == 1 && !ends_day) {
    doubt(from, "00:00 for the start of this day, or 24:00 for its end", scanner);
  }
  if (days == 0 && span.length < kHalfDay) return span;

  if (has_meridiem(from) && fits_both_clocks(to)) {
    // From an evening to a morning: Fri 10pm - Sat 6, Wed 6pm - Fri 08:00, Fri noon - Mon 9
    const bool morning = days == 1 || (is_padded(to) && !from.has_leading_zero());
    const bool weekend = start.day >= 4 && end.day == 0 && from.second >= kHalfDay &&
                         to.second >= o_clock(6) && to.second < o_clock(10);
    if (!weekend && (from.second < o_clock(17) || !morning)) doubt(to, kExpectedOneClock, scanner);
  } else if (fits_both_clocks(from) && has_meridiem(to)) {
    // From a morning to an afternoon: Mon 9 - Fri 5pm
    const bool morning = (from.second >= o_clock(7) && to.second >= kHalfDay) ||
                         (is_padded(from) && !to.has_leading_zero() && from.second >= o_clock(6));
    if (!morning) doubt(from, kExpectedOneClock, scanner);
  } else if (!counts_to_24()) {
    // Times at which a day's work ends: Mon 9:00 - Fri 5:00, Fri 5:00 - Mon 9:00
    if (to.lacks_meridiem() && to.second < o_clock(8) && to.second < from.second &&
        fits_both_clocks(from)) {
      doubt(to, kExpectedHalf, scanner);
    } else if (from.lacks_meridiem() && from.second < o_clock(7) && from.second != to.second &&
               (from.form == ClockTime::kBareHour || from.second >= o_clock(3))) {
      doubt(from, kExpectedHalf, scanner);
    }
  }
  return span;
}

}  // namespace ubtree::language

#include "schedule/pure/rules.h"

#include <algorithm>

namespace ubtree::language {

ScheduleRules::Minutes ScheduleRules::minutes_of(Hours hours) {
  return ~Minutes() >> (Minutes().size() - hours.length / 60) << (hours.start / 60);
}

bool ScheduleRules::open(DaySet days, std::span<const Hours> hours, bool may_be_exception) {
  const Minutes all_day = minutes_of(kAllDay);
  Minutes minutes;
  for (const Hours& window : hours) minutes |= minutes_of(window);
  // "Closed Sun; daily 9-17" leaves Sunday out, but "Mo-Su off; Su 9-17" opens it.
  const DaySet opened = is_within(days, closed_) ? days : days & ~closed_;

  for (int number = 0; number < kDaysPerWeek; ++number) {
    if ((opened >> number & 1) == 0) continue;
    Day& day = days_[number];
    const Minutes shared = day.minutes & minutes;
    if (may_be_exception && shared.any()) {
      const bool has_whole_day = minutes == all_day || day.minutes == all_day;
      if (is_fewer(days, day.named_with) && shared != day.minutes) {
        if (shared == minutes) {
          revoke(day);  // as an addition, the rule would say nothing
        } else if (!has_whole_day) {
          return false;
        }
      } else if (is_fewer(day.named_with, days) && shared != minutes && day.minutes != all_day &&
                 (!has_whole_day || shared == day.minutes)) {
        return false;
      }
    }
    day.minutes |= minutes;
    day.named_with |= days;
    for (const Hours& window : hours) {
      const bool whole_day = window == kAllDay;
      const int64_t start = (number * kSecondsPerDay + window.start) % kSecondsPerWeek;
      add(number, {start, whole_day ? kSecondsPerDay : window.length}, whole_day);
    }
  }
  return true;
}

bool ScheduleRules::open_span(Hours span) {
  for (int64_t day = span.start / kSecondsPerDay; day * kSecondsPerDay < span.end(); ++day) {
    spanned_ |= 1U << day % kDaysPerWeek;
  }
  add(-1, span, false);
  return (spanned_ & closed_) == 0;
}

bool ScheduleRules::close(DaySet days) {
  for (int day = 0; day < kDaysPerWeek; ++day) {
    if ((days >> day & 1) != 0) revoke(days_[day]);
  }
  closed_ |= days;
  return (spanned_ & closed_) == 0;
}

void ScheduleRules::add(int day, Hours hours, bool whole_day) {
  const bool holds_end = end_ == End::kIncluded && !whole_day && hours.length < kSecondsPerWeek;
  entries_.push_back({{{hours.start}, {hours.end(), 0, holds_end}}, day});
}

void ScheduleRules::list(Vector<Window>& windows) const {
  for (size_t i = 0; i < entries_.size(); ++i) {
    const Entry& entry = entries_[i];
    if (entry.day < 0 || i >= days_[entry.day].first_entry) windows.push_back(entry.window);
  }
}

}  // namespace ubtree::language

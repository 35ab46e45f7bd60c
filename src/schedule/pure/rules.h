// Puts the rules of a schedule together. They add up, except that one for fewer days can be an
// exception to one for more, as in "daily 9-17; Sun 10-14" and "daily 9-17; Sun closed".
#pragma once

#include <bitset>
#include <span>

#include "base/memory.h"
#include "schedule/pure/clock.h"
#include "schedule/pure/schedule.h"
#include "schedule/pure/words.h"

namespace ubtree::language {

// Whole days. Unlike 00:00-24:00, they never hold the midnight after them.
constexpr Hours kAllDay{0, kSecondsPerDay + 1};

class ScheduleRules {
 public:
  ScheduleRules(End end, Allocator& allocator) : end_(end), entries_(allocator) {}

  // Each returns false if it is in doubt what that does to the rules before.
  [[nodiscard]] bool open(DaySet days, std::span<const Hours> hours, bool may_be_exception);
  [[nodiscard]] bool open_span(Hours span);
  [[nodiscard]] bool close(DaySet days);

  // Appends windows that start within the week and last a week at most, in any order.
  void list(Vector<Window>& windows) const;

 private:
  // Those of a day and the next. They serve only to compare rules.
  using Minutes = std::bitset<2 * kSecondsPerDay / 60>;

  struct Day {
    Minutes minutes;
    DaySet named_with = 0;   // the days of the rules that gave those
    size_t first_entry = 0;  // its entries before this one are revoked
  };

  struct Entry {
    Window window;
    int day;  // of its rule, or -1 for a span
  };

  static Minutes minutes_of(Hours hours);
  void add(int day, Hours hours, bool whole_day);
  void revoke(Day& day) { day = {{}, 0, entries_.size()}; }

  End end_;
  Vector<Entry> entries_;
  Day days_[kDaysPerWeek];
  DaySet closed_ = 0;
  DaySet spanned_ = 0;
};

}  // namespace ubtree::language

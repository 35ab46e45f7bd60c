// The vocabulary of schedules. Each accept_ function moves the scanner only if it returns true.
#pragma once

#include <optional>

#include "schedule/pure/scanner.h"

namespace ubtree::language {

using DaySet = unsigned;  // bit 0 is Monday
constexpr DaySet kEveryDay = 0b1111111;

constexpr bool is_within(DaySet days, DaySet others) { return (days & ~others) == 0; }
constexpr bool is_fewer(DaySet days, DaySet others) {
  return days != others && is_within(days, others);
}

std::optional<int> day_named(const Token& token);
// "weekdays", "business days", "week-end". Returns no days if there is no such phrase.
DaySet accept_group_of_days(Scanner& scanner);
// "daily", "each day", "7 days a week"
bool accept_daily(Scanner& scanner);
// "24 hours", "24/7", "all day"
bool accept_all_day(Scanner& scanner);
// "-", "to", "until"
bool accept_dash(Scanner& scanner);
// "except", "but not on"
bool accept_except(Scanner& scanner);

bool at_days(const Scanner& scanner);
bool at_hours(const Scanner& scanner);
bool at_closed(const Scanner& scanner);

// Skips the commas and small words before the place that `at` looks for, if it comes next.
bool accept_link_to(Scanner& scanner, bool (*at)(const Scanner&));
// Whether accept_link_to() would succeed.
bool leads_to(Scanner scanner, bool (*at)(const Scanner&));

}  // namespace ubtree::language

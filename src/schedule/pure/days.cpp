#include "schedule/pure/days.h"

#include <bit>

#include "schedule/pure/schedule.h"

namespace ubtree::language {
namespace {

// The items of a list, by how much they say. The more exact ones narrow the others.
struct DayItems {
  bool daily = false;
  DaySet groups = 0;
  DaySet named = 0;
};

// "Sat Sun" and "Mon Wed Fri" are plain enough, but "Tue Thu" could be a list or a range.
bool at_ambiguous_day(Scanner ahead, int previous) {
  if (!day_named(ahead.peek()) || ahead.at_new_line()) return false;
  return read_day(ahead) != (previous + 1) % kDaysPerWeek && !day_named(ahead.peek());
}

// Unlike the dash of a range, that of "Mon - 9am-5pm" or "Sun - closed" leads to no day.
bool at_dash_before_hours(Scanner ahead) {
  if (!ahead.accept("-")) return false;
  while (ahead.accept("-")) continue;
  return leads_to(ahead, at_hours) || at_closed(ahead);
}

void read_day_item(Scanner& scanner, DayItems& items) {
  if (const DaySet group = accept_group_of_days(scanner)) {
    items.groups |= group;
  } else if (accept_daily(scanner)) {
    items.daily = true;
  } else {
    int day = read_day(scanner);
    if ((items.named | items.groups) == 0 && at_ambiguous_day(scanner, day)) {
      scanner.fail(R"("-" or "," between two days)");
    }
    const bool range = !at_dash_before_hours(scanner) && accept_dash(scanner);
    const int last = range ? read_day(scanner) : day;
    for (; day != last; day = (day + 1) % kDaysPerWeek) items.named |= 1U << day;
    items.named |= 1U << last;
  }
}

bool accept_link_to_day_item(Scanner& scanner, const char* stop) {
  Scanner ahead = scanner;
  if (!accept_link_to(ahead, at_days) || ahead.peek().source.data() == stop) return false;
  scanner = ahead;
  return true;
}

bool at_and(Scanner ahead) {
  ahead.accept(",");
  return ahead.peek().is_any({"and", "&", "+"});
}

}  // namespace

int read_day(Scanner& scanner) {
  const std::optional<int> day = day_named(scanner.peek());
  if (!day) scanner.fail("a day of the week");
  scanner.take();
  scanner.accept(".");
  return day.value_or(0);
}

DaySet read_days(Scanner& scanner, const char* stop) {
  const std::string_view first = scanner.peek().source;
  DayItems items;
  bool in_doubt = false;  // whether a wider item is joined to the others as if it added to them
  bool comma = false;
  for (bool joined = false;;) {
    const DayItems before = items;
    read_day_item(scanner, items);
    if (joined && (items.daily != before.daily || (before.named == 0 && items.named != 0))) {
      in_doubt = true;
    }
    const Scanner link = scanner;
    if (!accept_link_to_day_item(scanner, stop)) break;
    joined = at_and(link);
    comma = comma || link.peek().is(",");
  }

  const bool narrows = items.named != 0 && is_fewer(items.named, items.groups);
  const DaySet days = narrows ? items.named : items.named | items.groups;
  if (days == 0) return kEveryDay;
  if ((narrows || (items.daily && days != kEveryDay)) &&
      (in_doubt || (comma && std::has_single_bit(days)))) {
    scanner.fail({ParseError::kSyntax, first,
                  R"(each day only once, as in "Mon-Fri" or "daily 9-17; Sun 10-14")"});
  }
  return days;
}

const char* start_of_next_rule(Scanner scanner) {
  const char* after_line_break = nullptr;
  const char* after_comma = nullptr;
  int commas = 0;
  DayItems items;
  for (Scanner link = scanner; accept_link_to(scanner, at_days); link = scanner) {
    const char* item = scanner.peek().source.data();
    if (link.at_new_line() || scanner.at_new_line()) after_line_break = item;
    if (link.peek().is(",")) {
      after_comma = item;
      ++commas;
    }
    read_day_item(scanner, items);
  }
  if (after_line_break != nullptr) return after_line_break;
  return commas == 1 ? after_comma : nullptr;
}

}  // namespace ubtree::language

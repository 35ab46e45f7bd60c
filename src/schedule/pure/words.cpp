#include "schedule/pure/words.h"

#include <algorithm>

#include "schedule/pure/clock_time.h"
#include "schedule/pure/schedule.h"

namespace ubtree::language {
namespace {

using std::string_view;

constexpr DaySet kWeekdays = 0b0011111;
constexpr DaySet kWeekend = 0b1100000;

constexpr string_view kDayNames[kDaysPerWeek] = {"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};

// The tokens of a phrase are in lower case, with one space between them.
bool accept_phrase(Scanner& scanner, string_view phrase) {
  Scanner ahead = scanner;
  while (!phrase.empty()) {
    const size_t length = std::min(phrase.find(' '), phrase.size());
    if (!equal_ignoring_case(ahead.peek().plain, phrase.substr(0, length))) return false;
    ahead.take();
    phrase.remove_prefix(std::min(length + 1, phrase.size()));
  }
  scanner = ahead;
  return true;
}

bool accept_any_phrase(Scanner& scanner, std::initializer_list<string_view> phrases) {
  return std::ranges::any_of(phrases,
                             [&](string_view phrase) { return accept_phrase(scanner, phrase); });
}

}  // namespace

// Two letters or more of a day's name, and perhaps an "s" after three or more: Tu, Weds, Fridays.
// One letter does where only one day starts with it.
std::optional<int> day_named(const Token& token) {
  if (token.kind != Token::kWord || token.is_any({"t", "s"})) return std::nullopt;
  const string_view word = token.plain;
  const bool plural = word.size() > 3 && (word.back() == 's' || word.back() == 'S');
  const string_view stem = word.substr(0, word.size() - (plural ? 1 : 0));
  for (int day = 0; day < kDaysPerWeek; ++day) {
    if (equal_ignoring_case(stem, kDayNames[day].substr(0, stem.size()))) return day;
  }
  return std::nullopt;
}

DaySet accept_group_of_days(Scanner& scanner) {
  if (scanner.accept_any({"weekday", "weekdays", "workday", "workdays"})) return kWeekdays;
  if (scanner.accept("mwf")) return 0b0010101;
  Scanner ahead = scanner;
  DaySet days = 0;
  if (ahead.accept_any({"weekend", "weekends"})) {
    ahead.accept("days");
    days = kWeekend;
  } else if (ahead.accept_any({"week", "work", "working", "business"})) {
    ahead.accept("-");
    if (ahead.peek().is_any({"day", "days"})) days = kWeekdays;
    if (ahead.peek().is_any({"end", "ends"}) && scanner.peek().is("week")) days = kWeekend;
    ahead.take();
  }
  if (days != 0) scanner = ahead;
  return days;
}

bool accept_daily(Scanner& scanner) {
  if (!accept_any_phrase(scanner, {"daily", "day", "everyday", "nightly", "all days", "all week",
                                   "7 days", "seven days"})) {
    return false;
  }
  accept_any_phrase(scanner, {"a week", "per week", "/ week", "of the week"});
  return true;
}

bool accept_all_day(Scanner& scanner) {
  Scanner ahead = scanner;
  if (!accept_any_phrase(ahead, {"24 hours", "24 hour", "24 - hour", "24 hrs", "24 hr", "24 h / 24",
                                 "24 h", "24 / 7", "24 x 7", "24 \u00d7 7", "all day", "all - day",
                                 "around the clock", "round the clock"})) {
    return false;
  }
  // In "24h-6h" and "24h00-6h00" it is a time of day.
  Scanner after = ahead;
  if (after.peek().plain == "00") return false;
  if (accept_dash(after) && starts_clock_time(after.peek())) return false;
  accept_any_phrase(ahead, {"a day", "per day", "/ day"});
  scanner = ahead;
  return true;
}

bool accept_dash(Scanner& scanner) {
  if (!scanner.accept("-")) {
    return scanner.accept_any(
        {"to", "through", "thru", "until", "till", "til", "..", "~", "\u2192", "\u301c", "\uff5e"});
  }
  while (scanner.accept("-")) continue;
  return true;
}

bool accept_except(Scanner& scanner) {
  Scanner ahead = scanner;
  ahead.accept(",");
  if (!accept_any_phrase(ahead, {"except for", "except", "excepting", "excluding", "excl .", "excl",
                                 "but not", "not"})) {
    return false;
  }
  scanner = ahead;
  return true;
}

bool at_days(const Scanner& scanner) {
  Scanner ahead = scanner;
  return day_named(scanner.peek()) || accept_group_of_days(ahead) != 0 || accept_daily(ahead);
}

bool at_hours(const Scanner& scanner) {
  Scanner ahead = scanner;
  if (accept_daily(ahead)) return false;
  return starts_clock_time(scanner.peek()) || scanner.peek().is("between") || accept_all_day(ahead);
}

bool at_closed(const Scanner& scanner) { return scanner.peek().is_any({"closed", "off"}); }

bool accept_link_to(Scanner& scanner, bool (*at)(const Scanner&)) {
  Scanner ahead = scanner;
  ahead.accept_any({",", ":", "/", "="});
  ahead.accept_any({"and", "&", "+"});
  ahead.accept("open");
  ahead.accept_any({"at", "from", "on", "every", "each", "@"});
  if (!at(ahead)) return false;
  scanner = ahead;
  return true;
}

bool leads_to(Scanner scanner, bool (*at)(const Scanner&)) { return accept_link_to(scanner, at); }

}  // namespace ubtree::language

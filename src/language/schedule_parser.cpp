//   schedule = rule { (";" | ",") rule }
//   rule     = day time "-" day time  |  days [hours]  |  hours [days]
//   days     = day ["-" day] { "," day ["-" day] }
//   hours    = time "-" time { "," time "-" time }
#include <algorithm>

#include "language/clock_time.h"
#include "language/schedule.h"

namespace ubtree::language {
namespace {

using std::string_view;

using DaySet = unsigned;  // bit 0 is Monday
constexpr DaySet kWeekdays = 0b0011111;
constexpr DaySet kWeekend = 0b1100000;
constexpr DaySet kEveryDay = kWeekdays | kWeekend;

constexpr string_view kDayNames[kDaysPerWeek] = {"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};

// Two letters or more of a day's name, and perhaps an "s" after three or more: Tu, Weds, Fridays.
std::optional<int> day_named(const Token& token) {
  if (token.kind != Token::kWord || token.plain.size() < 2) return std::nullopt;
  const string_view word = token.plain;
  const bool plural = word.size() > 3 && (word.back() == 's' || word.back() == 'S');
  const string_view stem = word.substr(0, word.size() - (plural ? 1 : 0));
  for (int day = 0; day < kDaysPerWeek; ++day) {
    if (equal_ignoring_case(stem, kDayNames[day].substr(0, stem.size()))) return day;
  }
  return std::nullopt;
}

DaySet group_named(const Token& token) {
  if (token.is_any({"weekday", "weekdays"})) return kWeekdays;
  if (token.is_any({"weekend", "weekends"})) return kWeekend;
  return token.is_any({"day", "daily", "everyday"}) ? kEveryDay : 0;
}

bool starts_days(const Token& token) { return day_named(token) || group_named(token) != 0; }

// From one time of day to the next time that the clock shows another.
int64_t length_between(int64_t start, int64_t end, int64_t cycle) {
  return floor_mod(end - start - 1, cycle) + 1;
}

class ScheduleParser {
 public:
  ScheduleParser(string_view text, End end, Vector<Window>& windows)
      : scanner_(text, Dialect::kProse), end_(end), windows_(&windows) {}

  std::optional<ParseError> parse();

 private:
  bool at_days_with_hours() const;
  void read_rule();
  bool at_span() const;
  void read_span();
  int read_day();
  DaySet read_days();
  bool at_ambiguous_day(int previous) const;
  void read_hours();
  bool accept_dash();
  bool accept_link_to(bool (*starts)(const Token&));
  void repeat_on(DaySet days, size_t first);
  void add(int64_t start, int64_t length);

  Scanner scanner_;
  End end_;
  Vector<Window>* windows_;
};

std::optional<ParseError> ScheduleParser::parse() {
  do {
    read_rule();
    scanner_.accept(".");
    if (!scanner_.accept_any({";", ",", "and", "&"}) && !scanner_.at(Token::kEnd) &&
        !at_days_with_hours()) {
      scanner_.fail(starts_days(scanner_.peek())
                        ? R"(";" before these days, or hours after them)"
                        : "the end of the schedule, or more days or times");
    }
    while (scanner_.accept(";")) continue;
  } while (!scanner_.at(Token::kEnd));
  return scanner_.error();
}

// Only such a rule can do without a separator. Days alone might belong to the hours before them.
bool ScheduleParser::at_days_with_hours() const {
  if (!starts_days(scanner_.peek())) return false;
  ScheduleParser ahead = *this;
  ahead.read_days();
  return ahead.scanner_.error() || ahead.accept_link_to(starts_clock_time);
}

void ScheduleParser::read_rule() {
  scanner_.accept_any({"every", "each", "on", "from"});
  const size_t first = windows_->size();
  if (at_span()) {
    read_span();
  } else if (starts_days(scanner_.peek())) {
    const DaySet days = read_days();
    if (accept_link_to(starts_clock_time)) {
      read_hours();
    } else {
      windows_->push_back({{0}, {kSecondsPerDay}});
    }
    repeat_on(days, first);
  } else if (starts_clock_time(scanner_.peek())) {
    read_hours();
    repeat_on(accept_link_to(starts_days) ? read_days() : kEveryDay, first);
  } else {
    scanner_.fail("a day of the week or a time of day");
  }
}

// Only the second day tells "Fri 20:30 - Sat 8:30" from "Fri 20:30 - 8:30".
bool ScheduleParser::at_span() const {
  ScheduleParser ahead = *this;
  ahead.read_day();
  if (!ahead.accept_link_to(starts_clock_time)) return false;
  read_clock_time(ahead.scanner_);
  return (ahead.accept_dash() || ahead.scanner_.accept(",")) && day_named(ahead.scanner_.peek());
}

void ScheduleParser::read_span() {
  int64_t start = read_day() * kSecondsPerDay;
  accept_link_to(starts_clock_time);
  start += read_clock_time(scanner_).second;
  if (!accept_dash()) scanner_.accept(",");

  int64_t end = read_day() * kSecondsPerDay;
  accept_link_to(starts_clock_time);
  const ClockTime time = read_clock_time(scanner_);
  end += time.form == ClockTime::kMidnight ? kSecondsPerDay : time.second;
  add(start % kSecondsPerWeek, length_between(start, end, kSecondsPerWeek));
}

int ScheduleParser::read_day() {
  const std::optional<int> day = day_named(scanner_.peek());
  if (!day) scanner_.fail("a day of the week");
  scanner_.take();
  scanner_.accept(".");
  return day.value_or(0);
}

DaySet ScheduleParser::read_days() {
  DaySet days = 0;
  do {
    if (const DaySet group = group_named(scanner_.peek())) {
      scanner_.take();
      days |= group;
      continue;
    }
    int day = read_day();
    if (days == 0 && at_ambiguous_day(day)) scanner_.fail(R"("-" or "," between two days)");
    const int last = accept_dash() ? read_day() : day;
    for (; day != last; day = (day + 1) % kDaysPerWeek) days |= 1U << day;
    days |= 1U << last;
  } while (accept_link_to(starts_days));
  return days;
}

// "Sat Sun" and "Mon Wed Fri" are plain enough, but "Tue Thu" could be a list or a range.
bool ScheduleParser::at_ambiguous_day(int previous) const {
  if (!day_named(scanner_.peek())) return false;
  ScheduleParser ahead = *this;
  return ahead.read_day() != (previous + 1) % kDaysPerWeek && !day_named(ahead.scanner_.peek());
}

// Leaves the windows on Monday.
void ScheduleParser::read_hours() {
  constexpr int64_t kHalfDay = kSecondsPerDay / 2;
  constexpr const char* kExpectedHalf = "am or pm, or a time like 05:00 or 17:00";
  do {
    const string_view start_source = scanner_.peek().source;
    const ClockTime start = read_clock_time(scanner_);
    // "9:00 17:00" needs no dash, but "17 00" is not two times.
    if (!accept_dash() && (start.form == ClockTime::kBareHour || !scanner_.peek_second().is(":"))) {
      scanner_.fail(R"("-" and the time at which the window ends)");
    }
    const string_view end_source = scanner_.peek().source;
    const ClockTime end = read_clock_time(scanner_);

    int64_t first = start.second;
    int64_t length = length_between(first, end.second, kSecondsPerDay);
    if (start.lacks_meridiem() && end.form == ClockTime::kMeridiem) {  // 9-5pm, 1-5pm
      length = length_between(first, end.second, kHalfDay);
      first = floor_mod(end.second - length, kSecondsPerDay);
    } else if (start.form == ClockTime::kMeridiem && end.lacks_meridiem()) {  // 9am-5
      length = length_between(first, end.second, kHalfDay);
    } else if (start.lacks_meridiem() && end.form == ClockTime::kBareHour && length > kHalfDay) {
      scanner_.fail({ParseError::kSyntax, end_source, kExpectedHalf});
    } else if (start.form == ClockTime::kBareHour && end.form == ClockTime::kMidnight) {
      scanner_.fail({ParseError::kSyntax, start_source, kExpectedHalf});
    }
    add(first, length);
  } while (accept_link_to(starts_clock_time));
}

bool ScheduleParser::accept_dash() {
  if (!scanner_.accept("-")) {
    return scanner_.accept_any({"to", "through", "thru", "until", "till", "til", "..", "~"});
  }
  while (scanner_.accept("-")) continue;
  return true;
}

// Skips the commas and small words before a token that `starts` something, if there is one.
bool ScheduleParser::accept_link_to(bool (*starts)(const Token&)) {
  Scanner ahead = scanner_;
  ahead.accept_any({",", ":", "/"});
  ahead.accept_any({"and", "&"});
  ahead.accept_any({"at", "from", "on", "every"});
  if (!starts(ahead.peek())) return false;
  scanner_ = ahead;
  return true;
}

// Moves the windows from `first` on from Monday to each of the days.
void ScheduleParser::repeat_on(DaySet days, size_t first) {
  Vector<Window>& windows = *windows_;
  const size_t count = windows.size() - first;
  for (int day = 0; day < kDaysPerWeek; ++day) {
    if ((days >> day & 1) == 0) continue;
    for (size_t i = first; i < first + count; ++i) {
      const int64_t start = windows[i].start.second;
      const int64_t shift = (start + day * kSecondsPerDay) % kSecondsPerWeek - start;
      windows.push_back({windows[i].start + shift, windows[i].end + shift});
    }
  }
  std::copy(windows.begin() + first + count, windows.end(), windows.begin() + first);
  windows.resize(windows.size() - count);
}

void ScheduleParser::add(int64_t start, int64_t length) {
  const bool closed = end_ == End::kIncluded && length < kSecondsPerWeek;
  windows_->push_back({{start}, {start + length, 0, closed}});
}

}  // namespace

std::optional<ParseError> Schedule::parse(string_view text, End end) {
  if (const auto error = ScheduleParser(text, end, week_).parse()) return error;
  fold_into_week();
  return std::nullopt;
}

}  // namespace ubtree::language

//   schedule = rule { separator rule }
//   rule     = day time "-" day time
//            | days [except] [hours [except]]  |  hours [days] [except]
//            | days "closed"  |  "closed" days
//   except   = "except" days
//   hours    = window { "," window }
//   window   = time "-" time  |  "24 hours"
#include <bit>

#include "schedule/pure/clock.h"
#include "schedule/pure/clock_time.h"
#include "schedule/pure/days.h"
#include "schedule/pure/rules.h"
#include "schedule/pure/schedule.h"
#include "schedule/pure/words.h"

namespace ubtree::language {
namespace {

using std::string_view;

constexpr const char* kExpectedEnd = R"("-" and the time at which the window ends)";
constexpr const char* kExpectedOwnHours = R"(";" before these days, or hours after them)";
constexpr const char* kExpectedSemicolon =
    R"(";" between the days of two rules, as in "closed Sat, Sun; Mon-Fri 9-17")";
constexpr const char* kExpectedOpenHours =
    R"(whole days to close; for a break, list the open hours, as in "Mon 9-12, 13-17")";
constexpr const char* kExpectedDays =
    R"(the days of these hours, as in "Mon-Fri 9-12, 14-17" or "Sat; daily 9-17")";
constexpr const char* kExpectedNoSpan =
    R"(no closed day within a window of several days; write its parts, as in "Mon 9:00 - Tue 24:00")";

// Like accept_link_to(), but also over the dash of "Mon - 9am-5pm".
bool accept_dash_or_link_to(Scanner& scanner, bool (*at)(const Scanner&)) {
  Scanner ahead = scanner;
  if (!ahead.at_new_line()) {
    while (ahead.accept("-")) continue;
  }
  if (!accept_link_to(ahead, at)) return false;
  scanner = ahead;
  return true;
}

// Takes "closed" if it speaks of the days before it, and not of days after it.
bool accept_closed_after_days(Scanner& scanner) {
  Scanner ahead = scanner;
  if (!accept_dash_or_link_to(ahead, at_closed)) return false;
  const bool set_apart = scanner.peek().is(",") || ahead.at_new_line();
  ahead.take();
  accept_all_day(ahead);
  if (Scanner next = ahead; !next.peek().is_any({",", "/", "and", "&"}) && !next.at_new_line() &&
                            accept_link_to(next, at_days)) {
    read_days(next);
    if (set_apart || next.peek().is(",")) return false;
    if (!accept_dash_or_link_to(next, at_hours) && !accept_dash_or_link_to(next, at_closed)) {
      return false;
    }
  }
  scanner = ahead;
  return true;
}

// Whether days come next that have hours or "closed" after them.
bool leads_to_days_with_hours(Scanner ahead) {
  if (!accept_link_to(ahead, at_days)) return false;
  read_days(ahead);
  return ahead.error() || accept_dash_or_link_to(ahead, at_hours) ||
         accept_closed_after_days(ahead) || accept_except(ahead);
}

// Whether days come next of which the last ones start a rule: "Mon-Sat, Sun 10-14".
bool leads_to_days_of_next_rule(Scanner ahead) {
  if (!accept_link_to(ahead, at_days)) return false;
  read_days(ahead);
  if (accept_closed_after_days(ahead)) return true;
  return !ahead.peek().is_any({",", "/", "and", "&"}) && !ahead.at_new_line() &&
         accept_dash_or_link_to(ahead, at_hours);
}

// Only the second day tells "Fri 20:30 - Sat 8:30" from "Fri 20:30 - 8:30".
bool at_span(Scanner ahead) {
  read_day(ahead);
  if (!accept_link_to(ahead, at_hours) || accept_all_day(ahead)) return false;
  read_clock_time(ahead);
  return accept_dash(ahead) && day_named(ahead.peek());
}

class ScheduleParser {
 public:
  ScheduleParser(string_view text, End end, Allocator& allocator)
      : scanner_(text, end == End::kIncluded ? Dialect::kProse : Dialect::kLines),
        clock_(scanner_),
        rules_(end, allocator),
        hours_(allocator) {}

  std::optional<ParseError> parse(Vector<Window>& windows);

 private:
  // What the last rule that opened something consisted of.
  enum Shape : uint8_t { kOther, kDailyAlone, kDaysAlone, kDaysWithHours, kHoursOfDayAlone };

  void read_separator();
  void read_rule();
  void read_span();
  DayAndTime read_day_and_time();
  void read_rule_of_days();
  DaySet read_days_after_hours(DaySet days);
  void read_rule_of_hours();
  void read_closed_days();
  DaySet read_own_days();
  DaySet read_exception_before_hours(DaySet days);
  DaySet read_exception_after_hours(DaySet days);
  void read_hours();
  Hours read_window(bool listed_by_spaces);
  bool has_night_hours() const;
  void open(DaySet days);
  void close(DaySet days);
  void fail_rule(const char* expected) { scanner_.fail({ParseError::kSyntax, rule_, expected}); }
  void fail_at_word(const char* expected);

  Scanner scanner_;
  WritersClock clock_;
  ScheduleRules rules_;
  Vector<Hours> hours_;  // of the present rule
  string_view rule_;     // its first token
  bool adds_ = false;    // whether "and" came before it
  Shape shape_ = kOther;
};

std::optional<ParseError> ScheduleParser::parse(Vector<Window>& windows) {
  if (scanner_.peek_second().is("hours")) {
    scanner_.accept_any({"opening", "business", "office", "store", "open"});
  }
  if (scanner_.accept("hours")) scanner_.accept(":");
  do {
    read_rule();
    read_separator();
  } while (!scanner_.at(Token::kEnd));
  rules_.list(windows);
  if (windows.empty()) scanner_.fail(R"(days that are open, as in "daily except Sun")");
  return scanner_.error();
}

void ScheduleParser::read_separator() {
  scanner_.accept("only");
  const bool sentence = scanner_.accept(".");
  const bool separated = scanner_.accept_any({";", ",", "|", "/", "\u2022", "\u00b7"});
  adds_ = scanner_.accept_any({"and", "&", "+"});
  if (scanner_.peek().is("but") && scanner_.peek_second().is("closed")) scanner_.take();
  while (scanner_.accept(";")) continue;
  if (separated || adds_ || scanner_.at(Token::kEnd)) return;

  // Days alone might belong to the hours before them.
  if (at_days(scanner_)) {
    if (!leads_to_days_with_hours(scanner_)) scanner_.fail(kExpectedOwnHours);
  } else if (!sentence && !scanner_.at_new_line() && !at_closed(scanner_) && !at_hours(scanner_) &&
             !scanner_.peek().is("open")) {
    fail_at_word("the end of the schedule, or more days or times");
  }
}

void ScheduleParser::read_rule() {
  if (scanner_.peek_second().kind == Token::kWord) {
    scanner_.accept_any({"-", "*", "\u2022"});
  }
  if (scanner_.accept("open")) scanner_.accept(":");
  scanner_.accept_any({"every", "each", "on", "from"});
  rule_ = scanner_.peek().source;
  hours_.clear();
  if (at_span(scanner_)) {
    read_span();
  } else if (at_days(scanner_)) {
    read_rule_of_days();
  } else if (at_hours(scanner_)) {
    read_rule_of_hours();
  } else if (scanner_.accept_any({"closed", "off"}) || accept_except(scanner_)) {
    read_closed_days();
  } else {
    fail_at_word("a day of the week or a time of day");
  }
}

void ScheduleParser::read_span() {
  const DayAndTime start = read_day_and_time();
  accept_dash(scanner_);
  const DayAndTime end = read_day_and_time();
  if (!rules_.open_span(clock_.span_between(start, end, scanner_))) fail_rule(kExpectedNoSpan);
  shape_ = kOther;
}

DayAndTime ScheduleParser::read_day_and_time() {
  const int day = read_day(scanner_);
  accept_link_to(scanner_, at_hours);
  return {day, read_clock_time(scanner_)};
}

void ScheduleParser::read_rule_of_days() {
  DaySet days = read_days(scanner_);
  days = read_exception_before_hours(days);
  if (accept_closed_after_days(scanner_)) {
    close(days);
    return;
  }
  if (at_closed(scanner_) && !scanner_.at_new_line()) scanner_.fail(kExpectedSemicolon);
  if (!accept_dash_or_link_to(scanner_, at_hours)) {
    if (shape_ == kHoursOfDayAlone) fail_rule(R"(no ";" between hours and their days)");
    hours_.push_back(kAllDay);
    open(days);
    shape_ = days == kEveryDay ? kDailyAlone : kDaysAlone;
    return;
  }

  read_hours();
  open(read_exception_after_hours(read_days_after_hours(days)));
  shape_ = kDaysWithHours;
}

// A rule can name its days on both sides of its hours, if one side only says "daily".
DaySet ScheduleParser::read_days_after_hours(DaySet days) {
  Scanner ahead = scanner_;
  if (scanner_.peek().is_any({"and", "&", "+"}) || !accept_link_to(ahead, at_days)) return days;
  if (leads_to_days_with_hours(scanner_)) {
    // In "Mon-Fri 9-17, 9-20 Thu, Sat 10-14", the hours before Thursday are meant for it.
    const Hours last = hours_.back();
    const Hours first = hours_[0];
    if (hours_.size() > 1 && last.start < first.end() && first.start < last.end() &&
        at_days(scanner_) && !scanner_.at_new_line()) {
      scanner_.fail(R"(";" before the hours that belong to these days)");
    }
  } else if (accept_daily(ahead)) {
    scanner_ = ahead;
  } else if (days == kEveryDay && !scanner_.peek().is_any({",", "/"})) {
    scanner_ = ahead;
    return read_days(scanner_);
  } else if (days == kEveryDay && !has_night_hours()) {
    scanner_.fail({ParseError::kSyntax, ahead.peek().source, kExpectedOwnHours});
  }
  return days;
}

void ScheduleParser::read_rule_of_hours() {
  read_hours();
  if (at_closed(scanner_) && !scanner_.at_new_line() && !scanner_.peek_second().is(":")) {
    Scanner ahead = scanner_;
    ahead.take();
    if (shape_ == kDaysWithHours || !leads_to(ahead, at_days)) scanner_.fail(kExpectedOpenHours);
  }
  if (Scanner ahead = scanner_; ahead.accept("-") && at_days(ahead)) scanner_ = ahead;
  const DaySet days = read_own_days();
  const bool night = has_night_hours();
  if (days == 0 && (shape_ == kDaysWithHours || (shape_ == kDaysAlone && !night))) {
    fail_rule(kExpectedDays);
  }
  open(read_exception_after_hours(days == 0 ? kEveryDay : days));
  if (days != 0) {
    shape_ = kDaysWithHours;
  } else {
    shape_ = night ? kOther : kHoursOfDayAlone;
  }
}

void ScheduleParser::read_closed_days() {
  accept_all_day(scanner_);
  const DaySet days = read_own_days();
  if (days == 0) fail_at_word(kExpectedOpenHours);
  if (at_hours(scanner_) && !scanner_.at_new_line()) scanner_.fail(kExpectedOpenHours);
  close(days);
}

// The days that follow hours or "closed", less those that start the next rule. There may be none.
DaySet ScheduleParser::read_own_days() {
  const char* stop = nullptr;
  Scanner ahead = scanner_;
  if (!accept_link_to(ahead, at_days)) return 0;
  if (leads_to_days_of_next_rule(scanner_)) {
    stop = start_of_next_rule(scanner_);
    if (stop == ahead.peek().source.data()) return 0;
  }
  scanner_ = ahead;
  const DaySet days = read_days(scanner_, stop);
  if (Scanner closed = scanner_; stop == nullptr && accept_closed_after_days(closed)) {
    scanner_.fail(kExpectedSemicolon);
  }
  return days;
}

// "Mon-Sat except Wed 9-17" and "daily (closed Mon) 10-18". Returns the days that are left.
DaySet ScheduleParser::read_exception_before_hours(DaySet days) {
  Scanner ahead = scanner_;
  if (accept_except(ahead)) {
    scanner_ = ahead;
    if (!accept_link_to(scanner_, at_days)) fail_at_word(kExpectedOpenHours);
    return days & ~read_days(scanner_);
  }
  if (!accept_link_to(ahead, at_closed)) return days;
  ahead.take();
  if (ahead.peek().is(",") || ahead.at_new_line() || !accept_link_to(ahead, at_days)) return days;
  const DaySet closed = read_days(ahead);
  // In "Sat closed Sun 10-14" it is the days before the word that are closed.
  const bool remark = std::popcount(days) > std::popcount(closed) + 1 && (days & closed) == 0 &&
                      (scanner_.peek().is(",") || ahead.at(Token::kEnd));
  if (!is_fewer(closed, days) && !remark) return days;
  scanner_ = ahead;
  return days & ~closed;
}

// Returns the days that are left. Those that are taken out may have hours of their own, as in
// "daily 9-17 except Sun 10-14", and are then left for the next rule to read.
DaySet ScheduleParser::read_exception_after_hours(DaySet days) {
  if (!accept_except(scanner_)) return days;
  if (!accept_link_to(scanner_, at_days)) fail_at_word(kExpectedOpenHours);
  Scanner ahead = scanner_;
  const DaySet listed = read_days(ahead);
  if (!leads_to_days_of_next_rule(scanner_)) {
    // "except Sun, 10-14" is left to fail as hours without days.
    scanner_ = ahead;
    return days & ~listed;
  }
  const char* stop = start_of_next_rule(scanner_);
  if (stop == nullptr || stop == scanner_.peek().source.data()) {
    if (!is_within(listed, days)) scanner_.fail(kExpectedSemicolon);
    return days & ~listed;
  }
  const DaySet excepted = read_days(scanner_, stop);
  if (!scanner_.at_new_line() && (listed & ~excepted & days) != 0) {
    scanner_.fail(kExpectedSemicolon);
  }
  return days & ~excepted;
}

void ScheduleParser::read_hours() {
  bool listed_by_spaces = false;
  for (;;) {
    hours_.push_back(accept_all_day(scanner_) ? kAllDay : read_window(listed_by_spaces));
    listed_by_spaces = at_hours(scanner_);
    Scanner ahead = scanner_;
    if (!accept_link_to(ahead, at_hours)) return;
    if (Scanner whole = ahead; accept_all_day(whole)) return;  // which starts another rule
    scanner_ = ahead;
  }
}

Hours ScheduleParser::read_window(bool listed_by_spaces) {
  const bool between = scanner_.accept("between");
  const ClockTime start = read_clock_time(scanner_);
  const Token after_start = scanner_.peek();
  const bool dash = accept_dash(scanner_) || (between && scanner_.accept_any({"and", "&"}));
  // "9:00 17:00" needs no dash, but "17 00" is not two times, and "9:00 11:00 14:00" is a list.
  if (!dash && (start.form == ClockTime::kBareHour || !scanner_.peek_second().is(":") ||
                listed_by_spaces || scanner_.at_new_line())) {
    scanner_.fail(kExpectedEnd);
  }
  if (start.source == "24" && after_start.is("-") && scanner_.peek().plain == "7" &&
      after_start.source.data() == start.source.data() + 2 &&
      !scanner_.peek_second().is_any({":", ".", "h", "am"})) {
    scanner_.fail({ParseError::kSyntax, start.source, "24/7 for always, or 00:00-07:00"});
  }
  const ClockTime end = read_clock_time(scanner_);
  if (!dash && at_hours(scanner_)) {
    scanner_.fail({ParseError::kSyntax, after_start.source, kExpectedEnd});
  }
  const std::optional<Hours> previous =
      hours_.empty() ? std::nullopt : std::optional(hours_.back());
  return clock_.hours_between(start, end, previous, !leads_to(scanner_, at_hours), scanner_);
}

// Nights and whole days go together, as in "Sat-Sun; 22:00-06:00".
bool ScheduleParser::has_night_hours() const {
  return hours_[0].end() >= kSecondsPerDay || hours_[0].start < 6 * kSecondsPerHour;
}

void ScheduleParser::open(DaySet days) {
  if (shape_ == kDailyAlone) fail_rule(R"(no more hours after whole days, or "24/7" for those)");
  if (!rules_.open(days, {hours_.data(), hours_.size()}, !adds_)) {
    fail_rule(R"("and" before hours that add to those of the same day, or "except" before )"
              R"(days that differ, as in "daily 9-17 except Sun 12-18")");
  }
}

void ScheduleParser::close(DaySet days) {
  if (!rules_.close(days)) fail_rule(kExpectedNoSpan);
}

// Holidays are common in opening hours, and deserve better than a list of what else might come.
void ScheduleParser::fail_at_word(const char* expected) {
  const bool holiday = scanner_.peek().is_any({"ph", "sh", "holiday", "holidays"}) ||
                       scanner_.peek_second().is_any({"holiday", "holidays"});
  scanner_.fail(holiday ? "a day of the week (leave holidays out, since every week is the same)"
                        : expected);
}

}  // namespace

std::optional<ParseError> Schedule::parse(string_view text, End end) {
  if (const auto error = ScheduleParser(text, end, *allocator_).parse(week_)) return error;
  fold_into_week();
  return std::nullopt;
}

}  // namespace ubtree::language

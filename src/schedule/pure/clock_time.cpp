#include "schedule/pure/clock_time.h"

#include "schedule/pure/schedule.h"

namespace ubtree::language {
namespace {

using std::string_view;

constexpr int64_t kNoon = 12 * kSecondsPerHour;
constexpr const char* kExpectedTime = "a time of day from 00:00 to 24:00";

struct Reading {
  int hour = 0;
  int minute = 0;
  int second = 0;
};

int value_of(string_view digits) {
  int value = 0;
  for (const char digit : digits) value = 10 * value + (digit - '0');
  return value;
}

// Minutes or seconds. After a dot one digit is not enough, because 9.5 could be half past nine.
int read_field(Scanner& scanner, string_view separator) {
  const size_t digits = scanner.at(Token::kNumber) ? scanner.peek().plain.size() : 0;
  if (digits == 2 || (digits == 1 && separator == ":")) {
    if (value_of(scanner.peek().plain) < 60) return value_of(scanner.take().plain);
  }
  scanner.fail("minutes or seconds from 00 to 59");
  return 0;
}

bool adjoin(const Token& first, const Token& second) {
  return first.source.data() + first.source.size() == second.source.data();
}

// A separator can also come after the last field, as in "9h-12h 14h-18h" and "9-17: Mon".
bool accept_separator(Scanner& scanner, string_view separator) {
  Scanner ahead = scanner;
  if (!ahead.accept(separator)) return false;
  if (ahead.at(Token::kWord) || (separator != ":" && !ahead.at(Token::kNumber))) return false;
  const bool next_hour = separator == "h" && !adjoin(scanner.peek(), ahead.peek()) &&
                         ahead.peek_second().is_any({"h", ":"});
  return !next_hour && scanner.accept(separator);
}

// What follows the hour. Returns its separator, which is empty if there is nothing.
string_view read_fields(Scanner& scanner, Reading& reading) {
  for (const string_view separator : {":", ".", "h"}) {
    if (!accept_separator(scanner, separator)) continue;
    reading.minute = read_field(scanner, separator);
    if (accept_separator(scanner, separator)) reading.second = read_field(scanner, separator);
    return separator;
  }
  return {};
}

// 930, 0930 or 093000
Reading packed_reading(string_view digits) {
  const int value = value_of(digits);
  if (digits.size() <= 4) return {value / 100, value % 100, 0};
  return {value / 10000, value / 100 % 100, value % 100};
}

bool starts_meridiem(const Token& token) { return token.is_any({"am", "pm", "a", "p"}); }

// The "M" of "9a-5p M-F" is a day, not the rest of "p m".
bool at_initials_of_days(Scanner ahead) {
  return ahead.accept("m") && ahead.accept_any({"-", ",", "/", "&"}) && ahead.at(Token::kWord) &&
         ahead.peek().plain.size() <= 2;
}

// Returns whether it says afternoon.
bool read_meridiem(Scanner& scanner) {
  const Token word = scanner.take();
  if (word.plain.size() == 1 && (scanner.accept(".") || !at_initials_of_days(scanner))) {
    scanner.accept("m");
  }
  scanner.accept(".");
  return word.is_any({"pm", "p"});
}

std::optional<ClockTime> read_named_time(Scanner& scanner) {
  const string_view word = scanner.peek().source;
  if (scanner.accept_any({"noon", "midday"})) return ClockTime{kNoon, ClockTime::kMeridiem, word};
  if (scanner.accept("midnight")) return ClockTime{0, ClockTime::kMidnight, word};
  return std::nullopt;
}

}  // namespace

bool starts_clock_time(const Token& token) {
  return token.kind == Token::kNumber || token.is_any({"noon", "midday", "midnight"});
}

ClockTime read_clock_time(Scanner& scanner) {
  if (const auto named = read_named_time(scanner)) return *named;
  if (!scanner.at(Token::kNumber) || scanner.peek().plain.size() > 6) {
    scanner.fail(kExpectedTime);
    return {0, ClockTime::kCertain, scanner.peek().source};
  }

  const string_view digits = scanner.take().source;
  Reading reading{value_of(digits)};
  ClockTime::Form form = ClockTime::kBareHour;
  if (digits.size() > 2) {
    reading = packed_reading(digits);
    form = digits.size() == 3 ? ClockTime::kUnmarked : ClockTime::kCertain;
  } else if (const string_view separator = read_fields(scanner, reading); !separator.empty()) {
    form = separator == "h" ? ClockTime::kCertain : ClockTime::kUnmarked;
  }
  const bool bare = form == ClockTime::kBareHour;
  if (scanner.peek_second().is("clock") && scanner.accept("o")) scanner.take();
  if (scanner.accept_any({"h", "hr", "hrs", "hours"}) || digits[0] == '0' || reading.hour > 12) {
    form = ClockTime::kCertain;
  }

  int64_t second = reading.hour * kSecondsPerHour + reading.minute * 60 + reading.second;
  if (reading.minute > 59 || reading.second > 59 || second > kSecondsPerDay) {
    scanner.fail({ParseError::kSyntax, digits, kExpectedTime});
  }
  if (second == kNoon) {
    if (const auto named = read_named_time(scanner)) return *named;
  }
  if (starts_meridiem(scanner.peek())) {
    const bool afternoon = read_meridiem(scanner);
    const bool redundant = !bare && afternoon && reading.hour < 24;  // 17:00 pm
    if ((reading.hour > 12 && !redundant) || (reading.hour == 0 && afternoon)) {
      scanner.fail({ParseError::kSyntax, digits, "an hour from 1 to 12 before am or pm"});
    }
    second = second % kNoon + (afternoon ? kNoon : 0);
    form = ClockTime::kMeridiem;
  }
  return {second, form, digits};
}

string_view plain_timestamp(string_view text, Allocator& allocator) {
  Vector<char> plain(allocator);
  const auto write = [&](string_view part) {
    for (const char byte : part) plain.push_back(byte);
  };

  Scanner scanner(text, Dialect::kProse);
  for (Token last; !scanner.at(Token::kEnd);) {
    const Token token = scanner.take();
    if (!plain.empty() && !adjoin(last, token)) write(" ");
    const bool ordinal = last.kind == Token::kNumber && token.is_any({"st", "nd", "rd", "th"});
    const bool abbreviation = last.kind == Token::kWord && token.is(".") &&
                              !(scanner.at(Token::kNumber) && adjoin(token, scanner.peek()));
    if (token.is_any({"noon", "midday"})) {
      write("12:00");
    } else if (token.is("midnight")) {
      write("00:00");
    } else if (!ordinal && !abbreviation && !token.is("of")) {
      write(token.plain);
    }
    if (token.kind == Token::kNumber && token.plain.size() <= 2 && !last.is_any({":", "."}) &&
        starts_meridiem(scanner.peek())) {
      write(":00");
    }
    last = token;
  }
  return {plain.data(), plain.size()};
}

}  // namespace ubtree::language

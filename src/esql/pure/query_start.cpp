#include "esql/pure/query_start.h"

#include <charconv>
#include <utility>

#include "schedule/pure/scanner.h"

namespace ubtree::language {
namespace {

// A time of day or an offset, as it is spelled.
struct Spelling {
  size_t digits = 0;  // before any colon
  int hour = 0;
  int minute = 0;
  int colons = 0;
  bool has_word = false;  // am, pm, noon and so on

  bool is_time() const { return colons > 0 || has_word; }
  bool operator<(const Spelling& other) const {
    return std::pair(hour, minute) < std::pair(other.hour, other.minute);
  }
};

// Zero if it does not fit.
int number_in(const Token& token) {
  int number = 0;
  std::from_chars(token.source.begin(), token.source.end(), number);
  return number;
}

// Takes no token unless a number or a time's name is next.
Spelling read_spelling(Scanner& scanner) {
  if (scanner.accept_any({"noon", "midday", "midnight"})) return {.has_word = true};
  if (!scanner.at(Token::kNumber)) return {};
  Spelling spelling{scanner.peek().source.size(), number_in(scanner.take())};
  if (spelling.digits > 2) {
    spelling.minute = spelling.hour % 100;
    spelling.hour /= 100;
  }
  while (scanner.peek_second().kind == Token::kNumber && scanner.accept(":")) {
    const int field = number_in(scanner.take());
    if (++spelling.colons == 1) spelling.minute = field;
  }
  if (spelling.colons == 2 && scanner.accept(".")) scanner.take();

  Scanner ahead = scanner;
  if (ahead.accept_any({"a", "p"})) {
    ahead.accept(".");
    spelling.has_word = ahead.accept("m");
  } else {
    spelling.has_word = ahead.accept_any({"am", "pm", "noon", "midday", "midnight"});
  }
  if (spelling.has_word) {
    ahead.accept(".");
    scanner = ahead;
  }
  return spelling;
}

// For two that a dash joins without spaces. Programs give an offset's hours two digits.
bool may_be_hours(const Spelling& start, const Spelling& end) {
  if (!start.is_time()) {
    const auto is_packed = [](const Spelling& time) {
      return time.digits == 3 || time.digits == 4;
    };
    return is_packed(start) && end.digits == 4 && start < end;
  }
  if (start.colons == 2 && end.colons < 2) return false;
  if (end.digits % 2 == 1) return true;
  if (end.hour >= 10 && (start.has_word || start.digits == 1)) return true;
  return (end.colons > 0 || end.hour >= 10) && start < end;
}

}  // namespace

std::string_view doubtful_offset(std::string_view timestamp) {
  Scanner scanner(timestamp, Dialect::kProse);
  const auto follows_space = [&] {
    const char* place = scanner.rest().data();
    return place != timestamp.data() && place[-1] == ' ';
  };
  for (Token last; !scanner.at(Token::kEnd);) {
    const Spelling start = read_spelling(scanner);
    const bool has_start = start.digits > 0 || start.has_word;
    if (!scanner.peek().is_any({"-", "+"})) {
      last = has_start ? Token() : scanner.take();
      continue;
    }

    const std::string_view rest = scanner.rest();
    const bool space_before = follows_space();
    const bool dash = scanner.take().is("-");
    const bool space_after = follows_space();
    Scanner ahead = scanner;
    const Spelling end = read_spelling(ahead);
    if (end.has_word) return rest;
    if (end.digits > 0) {
      if (space_after && (dash || !start.is_time())) return rest;
      if (!has_start && last.is_any({"today", "tomorrow", "yesterday"})) return rest;
      if (dash && !space_before && !last.is("t") && may_be_hours(start, end)) return rest;
    }
    last = {};
  }
  return {};
}

}  // namespace ubtree::language

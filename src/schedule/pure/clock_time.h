// Times of day and dates, as people write them.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/memory.h"
#include "schedule/pure/scanner.h"

namespace ubtree::language {

struct ClockTime {
  enum Form : uint8_t {
    kCertain,   // 17:00, 09:00, 0900, 9h30: spelled as on the 24-hour clock
    kMidnight,  // the word, which can start a day or end it
    kMeridiem,  // 5pm, noon
    kUnmarked,  // 5:00, which is in the morning unless the time beside it has am or pm
    kBareHour,  // 5, likewise
  };

  int64_t second = 0;  // of the day, up to and including 24:00
  Form form = kCertain;
  std::string_view source{};  // its first token

  bool is_word() const { return !source.empty() && (source[0] < '0' || source[0] > '9'); }
  bool has_leading_zero() const { return source.starts_with('0'); }
  bool lacks_meridiem() const { return form == kUnmarked || form == kBareHour; }
};

// These two take tokens of Dialect::kProse or kLines.
bool starts_clock_time(const Token& token);
ClockTime read_clock_time(Scanner& scanner);

// Respells a date and time for the server's parser, which stumbles over "Jan. 21st 1991, 9 p.m."
std::string_view plain_timestamp(std::string_view text, Allocator& allocator);

}  // namespace ubtree::language

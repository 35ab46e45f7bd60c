// Windows of time that come back every week.
#pragma once

#include <compare>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "base/bits.h"
#include "base/memory.h"
#include "schedule/pure/scanner.h"

namespace ubtree::language {

constexpr int64_t kSecondsPerHour = 3600;
constexpr int64_t kSecondsPerDay = 24 * kSecondsPerHour;
constexpr int kDaysPerWeek = 7;
constexpr int64_t kSecondsPerWeek = kDaysPerWeek * kSecondsPerDay;
constexpr size_t kMaxWindows = 1'000'000;

// A place on the time line just before or just after an instant, which makes open and closed bounds
// one case. Seconds count from 2000-01-01, and are kept apart so that no sum of them can overflow.
struct Edge {
  int64_t second = 0;
  int32_t microsecond = 0;
  bool after = false;

  Edge operator+(int64_t seconds) const { return {second + seconds, microsecond, after}; }
  auto operator<=>(const Edge&) const = default;
};

// Empty unless start < end.
struct Window {
  Edge start;
  Edge end;

  bool operator==(const Window&) const = default;
};

// Whether a window that ends at a time of day holds that instant. Whole days never hold the
// midnight after them.
enum class End : uint8_t { kExcluded, kIncluded };

class Schedule {
 public:
  explicit Schedule(Allocator& allocator) : allocator_(&allocator), week_(allocator) {}

  // Reads a schedule such as "mon-fri 09:00-17:00". Call it once. End::kIncluded is for a schedule
  // within an ESQL query, where a line break is a space like any other.
  [[nodiscard]] std::optional<ParseError> parse(std::string_view text, End end);

  // In seconds from Monday's midnight and within that week; in order, and no two touching.
  std::span<const Window> week() const { return {week_.data(), week_.size()}; }

  // Appends the parts of `during` in which a clock that is `offset` seconds ahead shows a time of
  // the schedule. `windows` must end no later than `during` starts, and its last is extended by one
  // that touches it. Returns false, soon, if that makes more than kMaxWindows.
  [[nodiscard]] bool list(Window during, int64_t offset, Vector<Window>& windows) const;

  // Whether that clock shows a time of the schedule at the instant that follows `before`.
  bool holds(Edge before, int64_t offset) const;

 private:
  void fold_into_week();

  Allocator* allocator_;
  Vector<Window> week_;
};

}  // namespace ubtree::language

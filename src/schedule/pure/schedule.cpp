#include "schedule/pure/schedule.h"

#include <algorithm>

namespace ubtree::language {
namespace {

constexpr int64_t kFirstMonday = 2 * kSecondsPerDay;  // 2000-01-03
constexpr Window kWholeWeek{{0}, {kSecondsPerWeek}};

bool append(Window window, Vector<Window>& windows) {
  if (window.start >= window.end) return true;
  if (!windows.empty() && windows.back().end == window.start) {
    windows.back().end = window.end;
  } else {
    windows.push_back(window);
  }
  return windows.size() <= kMaxWindows;
}

}  // namespace

// The parser leaves windows that start within the week and last a week at most, in any order.
void Schedule::fold_into_week() {
  for (size_t i = 0, parsed = week_.size(); i < parsed; ++i) {
    if (week_[i].end <= kWholeWeek.end) continue;
    week_.push_back({kWholeWeek.start, week_[i].end + -kSecondsPerWeek});
    week_[i].end = kWholeWeek.end;
  }
  std::ranges::sort(week_, {}, &Window::start);

  size_t kept = 0;
  for (const Window& window : week_) {
    if (kept > 0 && window.start <= week_[kept - 1].end) {
      week_[kept - 1].end = std::max(week_[kept - 1].end, window.end);
    } else {
      week_[kept++] = window;
    }
  }
  week_.resize(kept);
}

bool Schedule::list(Window during, int64_t offset, Vector<Window>& windows) const {
  // Any other schedule has a gap in each week, so the limit on windows also bounds the loop.
  if (week_[0] == kWholeWeek) return append(during, windows);

  const int64_t into_week = floor_mod(during.start.second + offset - kFirstMonday, kSecondsPerWeek);
  for (int64_t monday = during.start.second - into_week; Edge{monday} < during.end;
       monday += kSecondsPerWeek) {
    for (const Window& window : week_) {
      const Window clipped{std::max(window.start + monday, during.start),
                           std::min(window.end + monday, during.end)};
      if (!append(clipped, windows)) return false;
    }
  }
  return true;
}

bool Schedule::holds(Edge before, int64_t offset) const {
  before.second = floor_mod(before.second + offset - kFirstMonday, kSecondsPerWeek);
  return std::any_of(week_.begin(), week_.end(), [&](const Window& window) {
    const auto length = static_cast<uint64_t>(window.end.second - window.start.second);
    return static_cast<uint64_t>(before.second - window.start.second) <= length &&
           window.start <= before && before < window.end;
  });
}

}  // namespace ubtree::language

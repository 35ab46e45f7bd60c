// Any text is refused with a place in it, or gives windows that are in order and in bounds.
#include "schedule/pure/schedule.h"

#include <cassert>

#include "unit/arena.h"

namespace ubtree::language {
namespace {

void check_windows(std::span<const Window> windows, Window bounds) {
  assert(!windows.empty());
  assert(bounds.start <= windows.front().start && windows.back().end <= bounds.end);
  for (size_t i = 0; i < windows.size(); ++i) {
    assert(windows[i].start < windows[i].end);
    assert(i == 0 || windows[i - 1].end < windows[i].start);
  }
}

void check_schedule(std::string_view text, End end) {
  Arena arena;
  Schedule schedule(arena);
  if (const auto error = schedule.parse(text, end)) {
    assert(error->found.begin() >= text.begin() && error->found.end() <= text.end());
    return;
  }
  check_windows(schedule.week(), {{0}, {kSecondsPerWeek}});

  const Window during{{-kSecondsPerWeek, 1, true}, {kSecondsPerWeek}};
  Vector<Window> windows(arena);
  if (schedule.list(during, -kSecondsPerHour, windows)) {
    check_windows({windows.data(), windows.size()}, during);
  }
}

}  // namespace
}  // namespace ubtree::language

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ubtree::language;
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  check_schedule(text, End::kExcluded);
  check_schedule(text, End::kIncluded);
  return 0;
}

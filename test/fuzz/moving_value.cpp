// The text of a moving value, then a semicolon and that of a query. Whatever is accepted must read
// back the same, and the answers about it must agree with each other.
#include <sstream>

#include "unit/motion_model.h"

namespace ubtree::motion {
namespace {

void check_text(const MovingValue& moving) {
  PlainLiterals literals;
  std::ostringstream written;
  written.precision(17);
  written << '(' << moving.value << ',' << moving.rate << ',' << moving.since << ')';
  const MovingValue again = parse_moving_value(written.str(), literals);
  require(again.value == moving.value && again.rate == moving.rate && again.since == moving.since);
}

void check_answers(const MovingValue& moving, const ValueWindow& window) {
  const Period ever = time_within(moving, {window.bands, Period::always()});
  require(reaches(moving, window) == ever.overlaps(window.period));
  for (const Time time : {window.period.first.tick, ever.first.floor(), ever.last.ceiling()}) {
    require(holds(window.bands[0], moving.at(time)) == ever.overlaps(Period::closed(time, time)));
  }
  const MovingValue other{1, -1, 0};
  require(crossing_time(moving, other) == crossing_time(other, moving));
}

}  // namespace
}  // namespace ubtree::motion

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ubtree::motion;
  const auto [value, query] = value_and_query(data, size);
  PlainLiterals literals;
  MovingValue moving{};
  ValueWindow window{};
  try {
    moving = parse_moving_value(value, literals);
    window = parse_window<1>(query, literals);
  } catch (const Refusal&) {
    return 0;
  }
  if (!moving.valid()) return 0;
  check_text(moving);
  check_answers(moving, window);
  return 0;
}

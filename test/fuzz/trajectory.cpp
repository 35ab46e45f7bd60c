// The text of a trajectory, then a semicolon and that of a query. Whatever is accepted must read
// back the same, and the answers about it must agree with each other.
#include <sstream>

#include "unit/arena.h"
#include "unit/motion_model.h"

namespace ubtree::motion {
namespace {

void check_text(const ListedTrajectory& trajectory) {
  std::ostringstream written;
  written.precision(17);
  char separator = '[';
  for (const auto& [time, position] : trajectory.samples) {
    written << separator << '(' << position.x << ',' << position.y << ")@" << time;
    separator = ',';
  }
  PlainLiterals literals;
  ListedTrajectory again;
  parse_trajectory(written.str() + ']', literals, again);
  require(again.samples == trajectory.samples);
}

void check_answers(ListedTrajectory& trajectory, const PlaneWindow& window) {
  Arena arena;
  Vector<Period> periods(arena);
  times_inside(trajectory, {window.bands, Period::always()}, periods);
  const auto inside_during = [&](const Period& period) {
    return std::any_of(periods.begin(), periods.end(),
                       [&](const Period& inside) { return inside.overlaps(period); });
  };
  require(passes(trajectory, window) == inside_during(window.period));

  if (!window.period.overlaps(trajectory.outline().period())) return;
  ListedTrajectory part;
  copy_period(trajectory, window.period, part);
  for (const auto& [time, position] : part.samples) {
    require(position_at(trajectory, time) == position);
    require(holds(trajectory.outline().x, position.x) && holds(trajectory.outline().y, position.y));
    require((holds(window.bands[0], position.x) && holds(window.bands[1], position.y)) ==
            inside_during(Period::closed(time, time)));
  }
}

}  // namespace
}  // namespace ubtree::motion

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  using namespace ubtree::motion;
  const auto [value, query] = value_and_query(data, size);
  PlainLiterals literals;
  ListedTrajectory trajectory;
  PlaneWindow window{};
  try {
    parse_trajectory(value, literals, trajectory);
    window = parse_window<2>(query, literals);
  } catch (const Refusal&) {
    return 0;
  }
  check_text(trajectory);
  check_answers(trajectory, window);
  return 0;
}

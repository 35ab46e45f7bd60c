// Any text is refused with a place in it, or gives a query in which all that goes into SQL without
// quotes is harmless there.
#include <cassert>

#include "esql/pure/query.h"
#include "esql/pure/query_start.h"
#include "esql/pure/street.h"
#include "schedule/pure/schedule.h"
#include "unit/arena.h"

namespace ubtree::language {
namespace {

bool made_of(std::string_view text, std::string_view characters) {
  return !text.empty() && text.find_first_not_of(characters) == std::string_view::npos;
}

void check_number(const Number& number) {
  assert(made_of(number.digits, "0123456789.eE+-"));
  assert(made_of(number.digits.substr(0, 1), "0123456789."));
  assert(number.digits.find("--") == std::string_view::npos);
}

void check_conditions(const Vector<Comparison>& conditions) {
  unsigned depth = 0;
  for (const Comparison& comparison : conditions) {
    assert((comparison.link == Comparison::kFirst) == (&comparison == conditions.begin()));
    assert(made_of(comparison.symbol, "<=>") && comparison.column.count > 0);
    if (comparison.operand == Comparison::kNumber) check_number(comparison.number);
    depth += comparison.opens;
    assert(depth <= kMaxNesting && comparison.closes <= depth);
    depth -= comparison.closes;
  }
  assert(depth == 0);
}

void check_query(std::string_view text) {
  Arena arena;
  Select select(arena);
  if (const auto error = parse_query(text, arena, select)) {
    assert(error->found.begin() >= text.begin() && error->found.end() <= text.end());
    return;
  }
  for (const Output& output : select.outputs) {
    assert(output.column.count > 0 || output.aggregate == "count");
  }
  if (select.area.shape != Area::kEverywhere) {
    const bool square = select.area.shape == Area::kSquare;
    for (size_t i = 0; i < (square ? 4 : 2); ++i) check_number(select.area.numbers[i]);
    if (!square) check_number(select.area.distance);
  }
  assert(street_key(select.area.street, arena).size() <= select.area.street.size());
  const std::string_view start = tidied(select.times.start_source, arena);
  assert(start.ends_with(doubtful_offset(start)));
  check_conditions(select.conditions);
  if (!select.times.schedule.empty()) {
    const auto error = Schedule(arena).parse(select.times.schedule, End::kIncluded);
    assert(!error);
  }
}

}  // namespace
}  // namespace ubtree::language

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ubtree::language::check_query({reinterpret_cast<const char*>(data), size});
  return 0;
}

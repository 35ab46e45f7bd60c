#include "space/ranking.h"

namespace ubtree {
namespace {

// What decides before the ordinal does.
uint64_t tier(Mark mark) {
  if (mark == Mark::kEmpty) return 0;
  if (mark == Mark::kLeast) return 1;
  return has_ordinal(mark) ? 2 : 3;
}

}  // namespace

//   | not NULL | tier, ordinal and mark of the first coordinate | those of the second |
Rank ColumnRanking::rank(const Coordinate* point) const {
  if (point[0].mark() == Mark::kNull) return nulls_first_ ? kFirstKey : kEndKey;
  const Coordinate second = dimensions() > 1 ? point[1] : Coordinate(0);

  Wide head = Wide{tier(point[0].mark())} << 64 | point[0].ordinal();
  head = head << 3 | static_cast<unsigned>(point[0].mark());
  head = (head << 2 | tier(second.mark())) << 8 | second.ordinal() >> 56;
  uint64_t tail = second.ordinal() << 8 | static_cast<unsigned>(second.mark());

  constexpr unsigned kHeadBits = 2 + 64 + 3 + 2 + 8;
  if (descending_) {
    head ^= wide_low_bits(kHeadBits);
    tail = ~tail;
  }
  return {Address::of(head | Wide{1} << kHeadBits), tail};
}

// Tries the outermost coordinate of each mark, with the outermost second coordinate that there is.
Rank ColumnRanking::least(const Span* box) const {
  Rank best = kEndKey;
  const Coordinate second(descending_ ? Mark::kGreatest : Mark::kEmpty);
  for (unsigned rest = box[0].marks; rest != 0; rest &= rest - 1) {
    const auto mark = static_cast<Mark>(std::countr_zero(rest));
    std::array point{Coordinate(mark), mark == Mark::kEmpty ? Coordinate(mark) : second};
    if (has_ordinal(mark)) {
      const OrdinalRange ordinals = box[0].ordinals(mark);
      if (ordinals.empty()) continue;
      point[0] = Coordinate(descending_ ? ordinals.high : ordinals.low, mark);
    }
    best = std::min(best, rank(point.data()));
  }
  return best;
}

}  // namespace ubtree

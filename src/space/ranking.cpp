#include "space/ranking.h"

namespace ubtree {
namespace {

using Term = ColumnRanking::Term;

// Fills a rank from its highest bit down.
class RankWriter {
 public:
  void put(uint64_t value, unsigned bits) {
    if (bits == 0) return;
    const unsigned at = std::exchange(used_, used_ + bits);
    if (at > kRoom) return;
    const Wide placed = Wide{value} << (128 - bits) >> at % 64;
    words_[at / 64] |= static_cast<uint64_t>(placed >> 64);
    words_[at / 64 + 1] |= static_cast<uint64_t>(placed);
  }

  Rank finish(bool exact) const {
    const uint64_t last_bit = exact && used_ <= kRoom ? 1 : 0;
    return {Address::of(Wide{words_[0]} << 64 | words_[1]), (words_[2] & ~uint64_t{1}) | last_bit};
  }

 private:
  static constexpr unsigned kRoom = 3 * 64 - 1;

  std::array<uint64_t, 4> words_{};
  unsigned used_ = 0;
};

// A coordinate's code starts with a byte, which ascends with it. NULL takes 0 or 255.
constexpr unsigned kEmptyCode = 1;
constexpr unsigned kLeastCode = 2;
constexpr unsigned kOrdinalCodes = 3;
constexpr unsigned kGreatestCode = 254;

unsigned first_code(const Term& term, Mark mark) {
  if (mark == Mark::kNull) return term.nulls_first ? 0 : 255;
  const unsigned code = mark == Mark::kEmpty   ? kEmptyCode
                        : mark == Mark::kLeast ? kLeastCode
                        : has_ordinal(mark)    ? kOrdinalCodes
                                               : kGreatestCode;
  return term.descending ? 255 - code : code;
}

// Most ordinals lie near 0 or near the middle, where a signed 0 is. The byte says near which and
// how near, and only the bits that this leaves open follow. So many columns fit into a rank.
void put_ordinal(Ordinal ordinal, bool descending, RankWriter& writer) {
  constexpr Ordinal kMiddle = Ordinal{1} << 63;
  constexpr unsigned kMiddleCode = kOrdinalCodes + 2 * 63;
  const bool just_below = ordinal < kMiddle && ordinal >= kMiddle / 2;
  const auto width =
      static_cast<unsigned>(std::bit_width((just_below ? ~ordinal : ordinal) % kMiddle));
  const unsigned code = just_below          ? kMiddleCode - 1 - width
                        : ordinal < kMiddle ? kOrdinalCodes + width
                                            : kMiddleCode + width;
  writer.put(descending ? 255 - code : code, 8);
  writer.put(descending ? ~ordinal : ordinal, std::max(width, 1U) - 1);
}

// The coordinate of a span that comes first. Of an empty span any will do.
Coordinate outermost(const Term& term, const Span& span) {
  Coordinate best(Mark::kNull);
  std::tuple best_place{256U, kLastOrdinal, 0};
  for (unsigned rest = span.marks; rest != 0; rest &= rest - 1) {
    const auto mark = static_cast<Mark>(std::countr_zero(rest));
    const OrdinalRange ordinals = has_ordinal(mark) ? span.ordinals(mark) : OrdinalRange{0, 0};
    if (ordinals.empty()) continue;
    const int step = static_cast<int>(mark);
    const auto place = term.descending ? std::tuple{first_code(term, mark), ~ordinals.high, -step}
                                       : std::tuple{first_code(term, mark), ordinals.low, step};
    if (place >= best_place) continue;
    best_place = place;
    best = Coordinate(term.descending ? ordinals.high : ordinals.low, mark);
  }
  return best;
}

}  // namespace

ColumnRanking::ColumnRanking(std::span<const Term> terms, bool sorts_ties)
    : Ranking(0, std::ranges::max(terms, {}, &Term::dimension).dimension + 1),
      term_count_(terms.size()),
      sorts_ties_(sorts_ties) {
  std::ranges::copy(terms, terms_.begin());
  for (const Term& term : terms) used_ |= 1U << term.dimension;
}

template <typename CoordinateOf, typename GradeOfKey>
Rank ColumnRanking::encode(CoordinateOf coordinate_of, GradeOfKey grade_of_key) const {
  RankWriter writer;
  for (const Term& term : std::span(terms_.data(), term_count_)) {
    const Coordinate coordinate = coordinate_of(term);
    if (!has_ordinal(coordinate.mark())) {
      writer.put(first_code(term, coordinate.mark()), 8);
      continue;
    }
    const Grade grade = term.string_slot != 0   ? grade_of_key(term, coordinate.ordinal())
                        : term.grade != nullptr ? term.grade(coordinate.ordinal())
                                                : Grade{coordinate.ordinal(), true};
    put_ordinal(grade.ordinal, term.descending, writer);
    if (!grade.exact) return writer.finish(false);
    const auto mark = static_cast<unsigned>(coordinate.mark());
    if (term.marked) writer.put(term.descending ? ~mark : mark, 2);
  }
  return writer.finish(!sorts_ties_);
}

// Each generation has a scale of its own, which is fine only where its own strings lie. The sum of
// a string's grades on all of them never falls as strings rise, and tells apart whatever one does.
Grade ColumnRanking::grade_string(unsigned dimension, std::string_view string,
                                  const Map* but) const {
  Grade sum{0, false};
  for (const Map* map : std::span(maps_.data(), map_count_)) {
    if (map == but) continue;
    const Grade grade = map->string_scale(dimension).grade(string);
    sum = {sum.ordinal + grade.ordinal, sum.exact || grade.exact};
  }
  return sum;
}

// No string with this ordinal on the map's scale comes before the result.
Grade ColumnRanking::grade_bound(const Term& term, Ordinal ordinal, const Map& map) const {
  const StringScale scale = map.string_scale(term.dimension);
  const Grade own = scale.grade(ordinal);
  if (map_count_ == 1) return own;
  const StringScale::Knot near = scale.near(ordinal, term.descending);
  if (term.descending && !own.exact && window_of(near.view(), 0) == ~uint64_t{0}) {
    return {kLastOrdinal, false};  // the scale knows of nothing above
  }
  return {own.ordinal + grade_string(term.dimension, near.view(), &map).ordinal, own.exact};
}

Rank ColumnRanking::rank(const Coordinate* point) const {
  return encode([&](const Term& term) { return point[term.dimension]; },
                [&](const Term& term, Ordinal ordinal) {
                  const Coordinate& string = point[term.string_slot];
                  return map_count_ == 1 || !has_ordinal(string.mark())
                             ? maps_[0]->string_scale(term.dimension).grade(ordinal)
                             : grade_string(term.dimension, string_of(string), nullptr);
                });
}

Rank ColumnRanking::least(const Span* box, const Map* map) const {
  return encode(
      [&](const Term& term) { return outermost(term, box[term.dimension]); },
      [&](const Term& term, Ordinal ordinal) { return grade_bound(term, ordinal, *map); });
}

std::optional<Rank> ColumnRanking::end_of_ties(const Rank& rank) const {
  if (rank.row % 2 != 0) return std::nullopt;
  return Rank{rank.address, rank.row + 1};
}

}  // namespace ubtree

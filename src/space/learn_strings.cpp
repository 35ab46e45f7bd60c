#include "space/learn_strings.h"

namespace ubtree {
namespace {

using StringKnot = StringScale::Knot;

constexpr size_t kMostStringKnots = 512;
constexpr unsigned kUnit = StringScale::kUnitHeight;
constexpr unsigned kOnwardUnits = 6;
constexpr unsigned kFarStringKnots = 6;

StringKnot knot_at(std::string_view string, size_t height) {
  StringKnot knot;
  knot.height = static_cast<uint16_t>(height);
  knot.assign(string);
  return knot;
}

// A string that the sample has, and the middle of its ranks.
struct Quantile {
  std::string_view string;
  double rank;
  bool whole;  // or else any string that parts its neighbours alike will do
};

// Takes all distinct strings if they are few enough. Otherwise a common one is bound to be taken.
void choose_quantiles(std::span<const std::string_view> sorted, size_t most,
                      Vector<Quantile>& chosen) {
  size_t distinct = 0;
  for (size_t i = 0; i < sorted.size(); ++i) {
    distinct += i == 0 || sorted[i] != sorted[i - 1] ? 1 : 0;
  }
  chosen.clear();
  for (size_t start = 0, end = 0; start < sorted.size(); start = end) {
    while (end < sorted.size() && sorted[end] == sorted[start]) ++end;
    const bool certain = distinct <= most || start == 0 || end == sorted.size();
    if (certain || start * most / sorted.size() != end * most / sorted.size()) {
      chosen.push_back({sorted[start],
                        static_cast<double>(start + end) / 2 / static_cast<double>(sorted.size()),
                        certain || end - start > 1});
    }
  }
}

// A few bytes past those that a knot shares with a neighbour place it well enough.
std::string_view shortened(const Vector<Quantile>& chosen, size_t i) {
  constexpr size_t kMore = 3;
  const std::string_view string = chosen[i].string;
  if (chosen[i].whole) return string;
  return string.substr(0, kMore + std::max(common_prefix(chosen[i - 1].string, string),
                                           common_prefix(string, chosen[i + 1].string)));
}

// How far the strings get for each whole rank, as windows from `start` on. Text that counts up
// jumps whenever a digit carries, so this is the median over some pieces of the way.
double window_pace(std::span<const Quantile> way, size_t start) {
  return median_pace(way.size(), [&](size_t from, size_t to) {
    return static_cast<double>(window_of(way[to].string, start) -
                               window_of(way[from].string, start)) /
           (way[to].rank - way[from].rank);
  });
}

// Adds the knots from one end of some outer quantiles outwards: one where the strings would be
// after some more units at their pace, and then ever shorter prefixes.
void continue_strings(std::span<const Quantile> way, bool upwards, unsigned zoom,
                      Vector<StringKnot>& knots) {
  const Quantile& end = upwards ? way.back() : way.front();
  // So many bytes before the first that differs are those into which a count may grow.
  const size_t carry = 2 + (zoom + 7) / 8;
  constexpr size_t kFarStep = 3;
  const auto height = [&](size_t far) {
    const size_t climb = kOnwardUnits * kUnit + far * (kUnit / (kFarStringKnots + 1));
    return upwards ? 8 * kUnit + climb : 7 * kUnit - climb;
  };
  const size_t start =
      std::max(common_prefix(way.front().string, way.back().string), carry) - carry;
  const uint64_t last = window_of(end.string, start);
  const double run = std::ldexp(kOnwardUnits * window_pace(way, start), static_cast<int>(zoom));
  // Where the bytes end sooner, so does the line.
  const double reach = std::min(run, 0.99 * static_cast<double>(upwards ? ~last : last));
  if (reach >= 1) {
    const auto distance = static_cast<uint64_t>(reach);
    const size_t climb = 1 + static_cast<size_t>(reach / run * (kOnwardUnits * kUnit - 1));
    StringKnot onward =
        knot_at(end.string.substr(0, start), upwards ? 8 * kUnit + climb : 7 * kUnit - climb);
    store(reinterpret_cast<std::byte*>(&onward.bytes[start]),
          __builtin_bswap64(upwards ? last + distance : last - distance));
    onward.length += sizeof distance;
    knots.push_back(onward);
  }
  for (size_t far = 1; far <= kFarStringKnots && (far - 1) * kFarStep < start; ++far) {
    StringKnot prefix = knot_at(end.string.substr(0, start - (far - 1) * kFarStep), height(far));
    if (upwards && ++reinterpret_cast<uint8_t&>(prefix.bytes[prefix.length - 1]) == 0) continue;
    knots.push_back(prefix);
  }
}

void place_knots(const Vector<Quantile>& chosen, size_t longest, unsigned zoom,
                 Vector<StringKnot>& knots) {
  knots.clear();
  knots.push_back(knot_at("", 0));
  if (chosen.empty()) return;
  size_t height = 0;
  for (size_t i = 0; i < chosen.size(); ++i) {
    height = std::max(height + 1, 7 * kUnit + static_cast<size_t>(chosen[i].rank * kUnit));
    knots.push_back(knot_at(shortened(chosen, i), height));
  }
  const size_t last = chosen.size() - 1;
  const size_t quarter = std::min(chosen.size() / 4 + 1, last);
  const std::span<const Quantile> all = chosen;
  continue_strings(all.first(quarter + 1), false, zoom, knots);
  continue_strings(all.last(quarter + 1), true, zoom, knots);
  std::sort(knots.begin(), knots.end(),
            [](const StringKnot& a, const StringKnot& b) { return a.height < b.height; });

  // Cutting can make knots equal, and an outer one may not lie beyond its neighbour.
  size_t kept = 1;
  for (StringKnot& knot : std::span(knots).subspan(1)) {
    knot.length = static_cast<uint8_t>(std::min<size_t>(knot.length, longest));
    if (knot.view() > knots[kept - 1].view()) knots[kept++] = knot;
  }
  knots.resize(kept);
}

}  // namespace

void learn_string_scale(std::span<const std::string_view> sorted, size_t longest, size_t room,
                        Vector<std::byte>& stored, Allocator& allocator, unsigned zoom) {
  Vector<Quantile> chosen(allocator);
  Vector<StringKnot> knots(allocator);
  for (size_t most = kMostStringKnots;;) {
    choose_quantiles(sorted, most, chosen);
    place_knots(chosen, longest, zoom, knots);
    if (StringScale::write(knots, room, stored)) break;
    if (most > 4) {
      most = most * 3 / 4;
    } else {
      longest /= 2;
    }
  }
  chosen.release();
  knots.release();
}

}  // namespace ubtree

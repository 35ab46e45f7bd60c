#include "space/signposts.h"

#include "space/learn.h"

namespace ubtree {
namespace {

using Name = Signposts::Name;

// The first letter of a side. Those below kStepSizes are the bits of a step.
enum Letter : uint64_t { kStepSizes = 60, kOnePosition, kFrom, kUpTo, kOpen, kAllOpen };

constexpr Position kUnitPositions = Position{kUnitHeight} << 32;
constexpr Position kMostSteps = 8;  // from the first step of a side to its last
constexpr unsigned kEndDigitBits = 6;

// Generations are posted in groups first, so that few need to be tried however many have passed.
constexpr uint32_t kGenerationsInGroup = 16;

Name then(Name start, uint64_t letter) { return scramble(scramble(start) + letter + 1); }
Name group_name(uint32_t group) { return then(1, group); }
Name generation_name(uint32_t generation) { return then(2, generation); }

struct Interval {
  Position low;
  Position high;
};

// What both parties must agree on.
class Spelling {
 public:
  struct Side {
    unsigned first;
    unsigned second;  // its twin, or the same

    bool twins() const { return first != second; }
  };

  // Twins come last: a long interval alerts all that are left by then.
  explicit Spelling(const Frame& frame)
      : sample_bits_(std::bit_width(kUnitPositions - 1) - frame.zoom) {
    unsigned paired = 0;
    for (unsigned d = 0; d < frame.dimensions; ++d) {
      if (frame.axes[d].twin != 0) paired |= 1U << d | 1U << (d - frame.axes[d].twin);
    }
    for (unsigned d = 0; d < frame.dimensions; ++d) {
      if ((paired >> d & 1) == 0) sides_[count_++] = {d, d};
    }
    for (unsigned d = 0; d < frame.dimensions; ++d) {
      if (frame.axes[d].twin != 0) sides_[count_++] = {d - frame.axes[d].twin, d};
    }
  }

  unsigned count() const { return count_; }
  const Side& side(unsigned i) const { return sides_[i]; }

  // An interval meets too many steps if they are tiny.
  unsigned least_step_bits(unsigned i) const { return sides_[i].twins() ? sample_bits_ - 14 : 0; }

  unsigned digits() const { return (64 - (sample_bits_ - 8) + kEndDigitBits - 1) / kEndDigitBits; }
  static Position digit(Position position, unsigned place) {
    return position << (place * kEndDigitBits) >> (64 - kEndDigitBits);
  }

 private:
  std::array<Side, kMaxDimensions> sides_{};
  unsigned count_ = 0;
  unsigned sample_bits_;
};

class Poster {
 public:
  Poster(const Region& region, const Map& map, Signposts& signposts)
      : region_(&region), map_(&map), spelling_(map.frame()), signposts_(&signposts) {
    for (unsigned i = 0; i < spelling_.count(); ++i) {
      if (!is_open(interval(i))) limited_ = i + 1;
    }
  }

  // A short list is spelled out, into at most `words` words.
  void post(Name start, unsigned i, size_t words) const {
    if (i == limited_) {
      if (i < spelling_.count()) put_up(start, kAllOpen);
      return;
    }
    const Spelling::Side& side = spelling_.side(i);
    const RangeList list = region_->list(side.first);
    if (side.twins() || list.empty() || list.size() > words) {
      return post(post_side(start, i, interval(i)), i + 1, words);
    }
    for (const OrdinalRange& range : list) {
      const auto [low, high] = map_->positions(side.first, {range.low, range.high, kOrdinalMarks});
      post(post_side(start, i, {low, high}), i + 1, words / list.size());
    }
  }

 private:
  static bool is_open(const Interval& side) {
    return side.low < kUnitPositions && side.high >= 14 * kUnitPositions;
  }

  // The interval between twins that lie in the region reaches up to the greater of their low ends,
  // and down to the lesser of their high ones. So it meets whatever lies between those two.
  Interval interval(unsigned i) const {
    const auto positions = [&](unsigned d) { return map_->positions(d, region_->box()[d]); };
    const auto first = positions(spelling_.side(i).first);
    const auto second = positions(spelling_.side(i).second);
    const Position one = std::max(first.first, second.first);
    const Position other = std::min(first.second, second.second);
    return {std::min(one, other), std::max(one, other)};
  }

  Name put_up(Name start, uint64_t letter) const {
    const Name name = then(start, letter);
    signposts_->put_up(name);
    return name;
  }

  Name post_side(Name start, unsigned i, const Interval& side) const {
    if (is_open(side)) return put_up(start, kOpen);
    if (side.low == side.high && !spelling_.side(i).twins()) {
      return put_up(then(start, kOnePosition), side.low);
    }
    const unsigned bits = std::max<unsigned>(std::bit_width((side.high - side.low) / kMostSteps),
                                             spelling_.least_step_bits(i));
    if (bits < kStepSizes) {
      const Position first = side.low >> bits;
      return put_up(then(put_up(start, bits), first), (side.high >> bits) - first);
    }

    // It keeps the end that is nearer to the sample. Flipping the bits turns "up to" into "from".
    const bool from = side.low / 2 + side.high / 2 > 15 * (kUnitPositions / 2);
    Name name = put_up(start, from ? kFrom : kUpTo);
    for (unsigned place = 0; place < spelling_.digits(); ++place) {
      name = put_up(name, Spelling::digit(from ? side.low : ~side.high, place));
    }
    return name;
  }

  const Region* region_;
  const Map* map_;
  Spelling spelling_;
  Signposts* signposts_;
  unsigned limited_ = 0;  // the sides from this on are open
};

// Whoever has posted a word has put up all its starts. So wherever the search would take too long,
// it is safe to alert the signpost that it has reached.
class Finder {
 public:
  Finder(const Coordinate* point, const Map& map, Signposts& signposts)
      : spelling_(map.frame()), signposts_(&signposts) {
    for (unsigned i = 0; i < spelling_.count(); ++i) {
      const Spelling::Side& side = spelling_.side(i);
      const Position one = map.position(side.first, point[side.first]);
      const Position other = map.position(side.second, point[side.second]);
      own_[i] = {std::min(one, other), std::max(one, other)};
    }
  }

  // `start` stands, and spells the sides before `i`.
  void follow(Name start, unsigned i) {
    if (i == spelling_.count() || tries_left_ <= 0) return signposts_->alert(start);
    if (const Name name = then(start, kAllOpen); stands(name)) signposts_->alert(name);
    try_side(then(start, kOpen), i);
    if (!spelling_.side(i).twins()) try_side(then(then(start, kOnePosition), own_[i].low), i);
    for (unsigned bits = spelling_.least_step_bits(i); bits < kStepSizes; ++bits) {
      if (const Name name = then(start, bits); stands(name)) follow_steps(name, i, bits);
    }
    try_digits(then(start, kFrom), i, own_[i].high, 0);
    try_digits(then(start, kUpTo), i, ~own_[i].low, 0);
  }

 private:
  static constexpr int64_t kMostTries = 8192;

  bool stands(Name name) {
    --tries_left_;
    return signposts_->stands(name);
  }

  void try_side(Name name, unsigned i) {
    if (stands(name)) follow(name, i + 1);
  }

  void follow_steps(Name start, unsigned i, unsigned bits) {
    const Position low = own_[i].low >> bits;
    const Position high = own_[i].high >> bits;
    if (tries_left_ <= 0 || high - low > static_cast<Position>(tries_left_) / (2 * kMostSteps)) {
      return signposts_->alert(start);
    }
    Position first = low - std::min(low, kMostSteps);
    do {
      const Name from = then(start, first);
      for (Position steps = low - std::min(low, first); steps <= kMostSteps; ++steps) {
        try_side(then(from, steps), i);
      }
    } while (first++ < high);
  }

  // Follows the ends that are not above `most`.
  void try_digits(Name start, unsigned i, Position most, unsigned place) {
    if (place == spelling_.digits()) return try_side(start, i);
    if (!stands(start)) return;
    if (tries_left_ <= 0) return signposts_->alert(start);
    const Position last = Spelling::digit(most, place);
    for (Position digit = 0; digit <= last; ++digit) {
      try_digits(then(start, digit), i, digit == last ? most : ~Position{0}, place + 1);
    }
  }

  Spelling spelling_;
  Signposts* signposts_;
  std::array<Interval, kMaxDimensions> own_{};
  int64_t tries_left_ = kMostTries;
};

}  // namespace

void post_region(const Region& region, uint32_t generation, const Map& map, Signposts& signposts) {
  constexpr size_t kMostWords = 6;
  if (region.empty()) return;
  signposts.put_up(group_name(generation / kGenerationsInGroup));
  signposts.put_up(generation_name(generation));
  Poster(region, map, signposts).post(generation_name(generation), 0, kMostWords);
}

void find_posted(const Coordinate* point, uint32_t generation, const Map& map,
                 Signposts& signposts) {
  const uint32_t group = generation / kGenerationsInGroup;
  for (uint32_t earlier = 0; earlier < group; ++earlier) signposts.alert(group_name(earlier));
  if (!signposts.stands(group_name(group))) return;
  for (uint32_t earlier = group * kGenerationsInGroup; earlier < generation; ++earlier) {
    signposts.alert(generation_name(earlier));
  }
  Finder(point, map, signposts).follow(generation_name(generation), 0);
}

}  // namespace ubtree

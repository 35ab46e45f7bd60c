#include "space/string_scale.h"

namespace ubtree {
namespace {

constexpr size_t kKnotsPerRestart = 16;
constexpr size_t kKnotHeader = 4;
constexpr uint16_t kEndHeight = UINT16_MAX;

constexpr unsigned kHeightShift = 48;
constexpr unsigned kStepShift = 28;
constexpr unsigned kHashShift = 16;

size_t restarts_for(size_t knots) { return (knots + kKnotsPerRestart - 1) / kKnotsPerRestart; }
size_t restart_offset(size_t i) { return sizeof(uint16_t) * (1 + i); }

// How a segment divides its windows among its steps. The first step is the low knot's own.
struct Slope {
  Slope(const StringScale::Knot& low, const StringScale::Knot& high, bool open)
      : shared(open ? 0 : common_prefix(low.view(), high.view())),
        first(window_of(low.view(), shared)),
        windows(Wide{(open ? ~uint64_t{0} : window_of(high.view(), shared)) - first} + 1),
        steps((static_cast<uint64_t>(high.height - low.height) << (kHeightShift - kStepShift)) -
              1) {}

  size_t shared;
  uint64_t first;
  Wide windows;
  uint64_t steps;
};

}  // namespace

uint64_t window_of(std::string_view string, size_t start) {
  uint64_t bytes = 0;
  if (start < string.size()) string.copy(reinterpret_cast<char*>(&bytes), sizeof bytes, start);
  return __builtin_bswap64(bytes);
}

// Goes through the knots, from one that shares nothing.
class StringScale::Reader {
 public:
  Reader(std::span<const std::byte> stored, size_t restart)
      : stored_(stored), at_(load<uint16_t>(&stored[restart_offset(restart)])) {}

  size_t offset() const { return at_; }
  bool at_end() const { return at_ >= stored_.size(); }
  size_t shared() const { return load<uint8_t>(&stored_[at_ + 2]); }
  size_t more() const { return load<uint8_t>(&stored_[at_ + 3]); }
  uint16_t height() const { return load<uint16_t>(&stored_[at_]); }
  std::string_view rest() const {
    return {reinterpret_cast<const char*>(stored_.data()) + at_ + kKnotHeader, more()};
  }

  // Turns the knot before into the next.
  void advance(Knot& knot) {
    knot.height = height();
    knot.length = static_cast<uint8_t>(shared() + rest().copy(&knot.bytes[shared()], more()));
    at_ += kKnotHeader + more();
  }

 private:
  std::span<const std::byte> stored_;
  size_t at_;
};

bool StringScale::write(std::span<const Knot> knots, size_t room, Vector<std::byte>& stored) {
  stored.resize(restart_offset(restarts_for(knots.size())));
  store(stored.data(), static_cast<uint16_t>(knots.size()));
  for (size_t i = 0; i < knots.size() && stored.size() <= room; ++i) {
    const size_t at = stored.size();
    const bool restarts = i % kKnotsPerRestart == 0;
    if (restarts) store(&stored[restart_offset(i / kKnotsPerRestart)], static_cast<uint16_t>(at));
    const size_t shared = restarts ? 0 : common_prefix(knots[i - 1].view(), knots[i].view());
    const size_t more = knots[i].length - shared;
    stored.resize(at + kKnotHeader + more);
    store(&stored[at], knots[i].height);
    store(&stored[at + 2], std::array{static_cast<uint8_t>(shared), static_cast<uint8_t>(more)});
    std::memcpy(stored.data() + at + kKnotHeader, &knots[i].bytes[shared], more);
  }
  return stored.size() <= room;
}

bool StringScale::valid() const {
  const size_t count = stored_.size() < sizeof(uint16_t) ? 0 : load<uint16_t>(stored_.data());
  if (count == 0 || restart_offset(restarts_for(count)) > stored_.size()) return false;
  Reader reader(stored_, 0);
  Knot knot{};
  for (size_t i = 0; i < count; ++i) {
    const size_t at = reader.offset();
    if (at + kKnotHeader > stored_.size() || at + kKnotHeader + reader.more() > stored_.size() ||
        reader.shared() > knot.length || reader.shared() + reader.more() > kMaxKnotBytes) {
      return false;
    }
    if (i % kKnotsPerRestart == 0 &&
        (reader.shared() != 0 || Reader(stored_, i / kKnotsPerRestart).offset() != at)) {
      return false;
    }
    const Knot before = knot;
    reader.advance(knot);
    const bool ascends = i == 0 ? knot.height == 0 && knot.length == 0
                                : knot.height > before.height && knot.view() > before.view();
    if (!ascends || knot.height == kEndHeight) return false;
  }
  return reader.at_end();
}

template <typename Test>
StringScale::Segment StringScale::find(Test not_beyond) const {
  size_t restart = 0;
  for (size_t left = restarts_for(load<uint16_t>(stored_.data())); left > 1; left -= left / 2) {
    const Reader middle(stored_, restart + left / 2);
    if (not_beyond(middle.rest(), middle.height())) restart += left / 2;
  }
  Reader reader(stored_, restart);
  Segment segment;
  reader.advance(segment.high);
  for (size_t same = 0;;) {
    // Only what the step before has changed needs copying.
    segment.low.height = segment.high.height;
    segment.low.length = segment.high.length;
    std::memcpy(&segment.low.bytes[same], &segment.high.bytes[same], segment.high.length - same);
    segment.open = reader.at_end();
    if (segment.open) {
      segment.high.height = kEndHeight;
      return segment;
    }
    same = reader.shared();
    reader.advance(segment.high);
    if (!not_beyond(segment.high.view(), segment.high.height)) return segment;
  }
}

// Stored keys depend on this arithmetic.
StringPlace StringScale::place(std::string_view string) const {
  const auto [low, high, open] =
      find([&](std::string_view knot, uint16_t /*height*/) { return knot <= string; });
  const Ordinal start = Ordinal{low.height} << kHeightShift;
  if (string == low.view()) return {start, place_at(start, true)};
  const Slope slope(low, high, open);
  const auto step = static_cast<Ordinal>(Wide{window_of(string, slope.shared) - slope.first} *
                                         slope.steps / slope.windows);
  const Ordinal hash = hash_string(string) & low_bits(kStepShift - kHashShift);
  const Ordinal first = start + ((1 + step) << kStepShift);
  return {first + (hash << kHashShift), {first, first | low_bits(kStepShift), false}};
}

Grade StringScale::grade(Ordinal ordinal) const {
  const Ordinal step = ordinal >> kStepShift;
  if ((step & low_bits(kHeightShift - kStepShift)) != 0) return {step, false};
  const Ordinal height = ordinal >> kHeightShift;
  const Segment segment =
      find([&](std::string_view /*knot*/, uint16_t other) { return other <= height; });
  return {step, segment.low.height == height};
}

Grade StringScale::grade(std::string_view string) const {
  const StringPlace found = place(string);
  return {found.ordinal >> kStepShift, found.among_others.exact};
}

StringScale::Knot StringScale::near(Ordinal ordinal, bool above) const {
  auto [low, high, open] = find([&](std::string_view /*knot*/, uint16_t height) {
    return height <= ordinal >> kHeightShift;
  });
  const Ordinal own_step = (ordinal - (Ordinal{low.height} << kHeightShift)) >> kStepShift;
  if (own_step == 0 || (own_step == 1 && !above)) return low;
  const Slope slope(low, high, open);
  const Wide way = (own_step - (above ? 0 : 1)) * slope.windows / slope.steps + (above ? 1 : 0);
  if (way >= slope.windows && !open) return high;
  const auto window = static_cast<uint64_t>(slope.first + std::min(way, slope.windows - 1));
  Knot result = low;
  store(reinterpret_cast<std::byte*>(&result.bytes[slope.shared]), __builtin_bswap64(window));
  result.length = static_cast<uint8_t>(slope.shared + sizeof window);
  while (result.length > slope.shared && result.bytes[result.length - 1] == 0) --result.length;
  return result.view() < low.view() ? low : result;
}

}  // namespace ubtree

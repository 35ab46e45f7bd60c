// What the tests and fuzzers of src/motion share.
#pragma once

#include <cstdlib>
#include <string>
#include <vector>

#include "motion/pure/notation.h"

namespace ubtree::motion {

struct Refusal {
  std::string reason;
};

class ListedTrajectory final : public Trajectory, public SampleSink {
 public:
  void add(const Sample& sample) override {
    if (outline_.extend(sample) != Flaw::kNone) throw Refusal{"flaw"};
    samples.push_back(sample);
  }

  const Outline& outline() const override { return outline_; }
  Sample sample(size_t i) override { return samples.at(i); }
  size_t find(Time time) override {
    size_t i = 0;
    while (i + 1 < samples.size() && samples[i + 1].time <= time) ++i;
    return i;
  }
  void read_ahead(size_t last) override { static_cast<void>(samples.at(last)); }

  std::vector<Sample> samples;

 private:
  Outline outline_;
};

// A time is written as a number of ticks.
class PlainLiterals final : public Literals {
 public:
  double number(std::string_view text) override {
    return convert(text, [](const char* start, char** end) { return std::strtod(start, end); });
  }
  Time time(std::string_view text) override {
    const Time time = convert(
        text, [](const char* start, char** end) -> Time { return std::strtoll(start, end, 10); });
    return time < kFirstTime ? kPast : time > kLastTime ? kFuture : time;
  }
  [[noreturn]] void expected(const char* what, size_t offset) override {
    throw Refusal{std::string(what) + " at " + std::to_string(offset)};
  }
  [[noreturn]] void reversed() override { throw Refusal{"reversed"}; }

 private:
  template <typename Parse>
  static auto convert(std::string_view text, Parse parse) -> decltype(parse(nullptr, nullptr)) {
    const std::string copy(text);
    char* end = nullptr;
    const auto result = parse(copy.c_str(), &end);
    if (copy.empty() || end != copy.c_str() + copy.size()) throw Refusal{"literal"};
    return result;
  }
};

inline bool holds(const Band& band, double value) {
  return band.low <= value && value <= band.high;
}

inline void require(bool condition) {
  if (!condition) std::abort();
}

// A fuzzer's input, before and after the first semicolon.
inline std::pair<std::string_view, std::string_view> value_and_query(const uint8_t* data,
                                                                     size_t size) {
  const std::string_view text(reinterpret_cast<const char*>(data), size);
  const size_t split = text.find(';');
  if (split == std::string_view::npos) return {text, "empty"};
  return {text.substr(0, split), text.substr(split + 1)};
}

}  // namespace ubtree::motion

#include "motion/pure/notation.h"

#include <algorithm>

namespace ubtree::motion {
namespace {

constexpr std::string_view kSpaces = " \t\n\r\f\v";
constexpr std::string_view kSigns = ",()[]@\"";

// Between calls it stands on something other than white space, or at the end.
class Scanner {
 public:
  Scanner(std::string_view text, Literals& literals) : text_(text), literals_(&literals) {
    move_to(0);
  }

  // The word is given in lower case, and found in any.
  bool accept(std::string_view word) {
    const auto lower = [](char c) { return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c; };
    if (!std::ranges::equal(text_.substr(offset_, word.size()), word, {}, lower)) return false;
    move_to(offset_ + word.size());
    return true;
  }

  void expect(char sign) {
    const std::array<char, 4> quoted{'"', sign, '"', '\0'};
    if (!accept({&sign, 1})) fail(quoted.data());
  }

  // Whether it is the first of two signs, one of which must come next.
  bool either(std::string_view first, std::string_view second, const char* what) {
    if (accept(first)) return true;
    if (!accept(second)) fail(what);
    return false;
  }

  void expect_end() {
    if (offset_ < text_.size()) fail("the end of the input");
  }

  double number() { return literals_->number(field("a number")); }
  Time time() { return literals_->time(field("a time")); }

  bool at_field() const {
    return offset_ < text_.size() &&
           (text_[offset_] == '"' || kSigns.find(text_[offset_]) == std::string_view::npos);
  }

 private:
  [[noreturn]] void fail(const char* what) {
    literals_->expected(what, offset_);
    __builtin_unreachable();
  }

  void move_to(size_t offset) {
    offset_ = std::min(text_.find_first_not_of(kSpaces, offset), text_.size());
  }

  std::string_view field(const char* what) {
    if (!at_field()) fail(what);
    const bool quoted = accept("\"");
    const size_t start = offset_;
    offset_ = std::min(text_.find_first_of(quoted ? "\"" : kSigns, start), text_.size());
    const std::string_view found = text_.substr(start, offset_ - start);
    if (quoted && !accept("\"")) fail("a closing quote");
    return found.substr(0, found.find_last_not_of(kSpaces) + 1);
  }

  std::string_view text_;
  Literals* literals_;
  size_t offset_ = 0;
};

std::array<double, 2> parse_pair(Scanner& scanner, char open, char close) {
  scanner.expect(open);
  const double first = scanner.number();
  scanner.expect(',');
  const double second = scanner.number();
  scanner.expect(close);
  return {first, second};
}

Period parse_period(Scanner& scanner, Literals& literals) {
  if (scanner.accept("empty")) return Period::never();
  Period period = Period::always();
  const bool has_first = scanner.either("[", "(", R"("[" or "(")");
  if (scanner.at_field()) {
    const Time time = scanner.time();
    period.first = has_first ? Moment{time} : Moment::after(time);
  }
  scanner.expect(',');
  const bool bounded = scanner.at_field();
  const Time time = bounded ? scanner.time() : kFuture;
  const bool has_last = scanner.either("]", ")", "\"]\" or \")\"");
  if (time < period.first.floor()) literals.reversed();
  if (bounded) period.last = has_last ? Moment{time} : Moment::before(time);
  return period;
}

}  // namespace

MovingValue parse_moving_value(std::string_view text, Literals& literals) {
  Scanner scanner(text, literals);
  MovingValue moving{};
  scanner.expect('(');
  moving.value = scanner.number();
  scanner.expect(',');
  moving.rate = scanner.number();
  scanner.expect(',');
  moving.since = scanner.time();
  scanner.expect(')');
  scanner.expect_end();
  return moving;
}

void parse_trajectory(std::string_view text, Literals& literals, SampleSink& sink) {
  Scanner scanner(text, literals);
  scanner.expect('[');
  do {
    const auto [x, y] = parse_pair(scanner, '(', ')');
    scanner.expect('@');
    sink.add({scanner.time(), {x, y}});
  } while (scanner.either(",", "]", R"("," or "]")"));
  scanner.expect_end();
}

template <size_t kDimensions>
Window<kDimensions> parse_window(std::string_view text, Literals& literals) {
  Scanner scanner(text, literals);
  auto window = Window<kDimensions>::nothing();
  if (!scanner.accept("empty")) {
    for (size_t i = 0; i < kDimensions; ++i) {
      const auto [low, high] = parse_pair(scanner, '[', ']');
      window.bands[i] = {low, high};
      scanner.expect(i + 1 < kDimensions ? ',' : '@');
    }
    window.period = parse_period(scanner, literals);
  }
  scanner.expect_end();
  return window;
}

template ValueWindow parse_window<1>(std::string_view text, Literals& literals);
template PlaneWindow parse_window<2>(std::string_view text, Literals& literals);

}  // namespace ubtree::motion

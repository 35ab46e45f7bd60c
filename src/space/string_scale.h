// The ordinals of strings. No fixed function could give them: all that tells the strings of one
// column apart may come after a long common prefix. So each map has a line through knots that are
// strings themselves, and between two knots it follows the eight bytes after what those share.
//
//   63                                     28 27     16 15      0
//   | a knot's height, and the way from there |  hash   |  zeros  |
//
// A knot has an ordinal to itself, which makes a column of few values exact. Other strings with the
// same upper part come in the order of their hash, which serves a search for one of them.
//
// The stored form is the number of knots, the offset of every sixteenth, and for each knot:
//
//   | height (2) | bytes shared with the knot before; none in every sixteenth (1) | more (1) |
//   those |
#pragma once

#include "space/annex.h"
#include "space/scales.h"
#include "space/strings.h"

namespace ubtree {

class StringScale {
 public:
  static constexpr size_t kMaxKnotBytes = 200;

  // No more of a string than this decides the upper part of its ordinal.
  static constexpr size_t kTellingBytes = kMaxKnotBytes + sizeof(uint64_t);

  // Heights have the units of a map: see learn.h.
  static constexpr unsigned kUnitHeight = 4096;

  struct Knot {
    uint16_t height;
    uint8_t length;
    std::array<char, kTellingBytes> bytes;

    std::string_view view() const { return {bytes.data(), length}; }
    void assign(std::string_view string) {
      length = static_cast<uint8_t>(string.copy(bytes.data(), bytes.size()));
    }
  };

  explicit StringScale(std::span<const std::byte> stored) : stored_(stored) {}

  // Heights and strings must ascend, from zero and from the empty string. Returns false if they
  // take more than `room`.
  static bool write(std::span<const Knot> knots, size_t room, Vector<std::byte>& stored);

  // The others require it.
  bool valid() const;

  // Of a string as the index holds it.
  StringPlace place(std::string_view string) const;

  // Leaves out the hash. Only a knot's is exact.
  Grade grade(Ordinal ordinal) const;
  Grade grade(std::string_view string) const;

  // A string just below all that have this ordinal, or just above; or the one that has it to
  // itself.
  Knot near(Ordinal ordinal, bool above = false) const;

 private:
  // Two neighbouring knots. After the last one comes an end with no bytes.
  struct Segment {
    Knot low;
    Knot high;
    bool open;
  };
  class Reader;

  // The last segment whose low knot passes the test.
  template <typename Test>
  Segment find(Test not_beyond) const;

  std::span<const std::byte> stored_;
};

// Eight bytes from `start` on as a number, with zeros for those that are missing.
uint64_t window_of(std::string_view string, size_t start);

}  // namespace ubtree

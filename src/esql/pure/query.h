// An ESQL query, as parsed. Its texts point into the query's, or into the allocator's memory.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "base/memory.h"
#include "schedule/pure/scanner.h"

namespace ubtree::language {

struct Identifier {
  std::string_view text;  // as typed, without quotes
  bool quoted = false;
};

// [schema.]table, or [[schema.]table.]column
struct DottedName {
  std::array<Identifier, 3> parts;
  size_t count = 0;
};

// Kept in decimal, so that no digit is lost.
struct Number {
  std::string_view digits;  // perhaps with a fraction and an exponent
  bool negative = false;
};

struct Output {
  std::string_view aggregate;  // in lower case; empty for a plain column
  DottedName column;           // no parts for count(*)
};

// AND, OR and parentheses mean what they do in SQL, so the conditions need no tree: they are a list
// of comparisons, each with what stands around it.
struct Comparison {
  enum Link : uint8_t { kFirst, kAnd, kOr };
  enum Operand : uint8_t { kNumber, kString, kName };

  Link link = kFirst;
  unsigned opens = 0;
  DottedName column;
  std::string_view symbol;  // as SQL spells it
  Operand operand = kNumber;
  Number number;
  std::string_view string;
  DottedName name;  // a column or, if it is one word and there is no such column, a string
  unsigned closes = 0;
};

struct Area {
  enum Shape : uint8_t { kEverywhere, kSquare, kCircle, kStreet };

  Shape shape = kEverywhere;
  std::array<Number, 4> numbers;  // two corners; a center; or two house numbers
  Number distance;                // from the center or the street
  std::string_view street;
};

// Each is empty if the query leaves it out.
struct Times {
  std::string_view start_source;  // a part of the query
  std::string_view start;         // for the server to read as a timestamp
  std::string_view duration;      // for the server to read as an interval
  std::string_view schedule;      // for Schedule::parse, which is known to accept it
};

struct Select {
  explicit Select(Allocator& allocator)
      : outputs(allocator), tables(allocator), conditions(allocator) {}

  Vector<Output> outputs;  // none for *
  Vector<DottedName> tables;
  Area area;
  Vector<Comparison> conditions;
  Times times;
};

[[nodiscard]] std::optional<ParseError> parse_query(std::string_view text, Allocator& allocator,
                                                    Select& select);

}  // namespace ubtree::language

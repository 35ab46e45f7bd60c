// Comparisons of several dimensions under AND and OR, which no list of scan keys can express. The
// planner derives one from clauses that the executor goes on testing, so it only has to hold for
// all rows that meet those.
//
// It comes as the right operand of the operator with kSieveStrategy, in nested rows:
//
//   ROW('AND', sieve, ...)    ROW('<=', dimension, value)
//   ROW('OR', sieve, ...)     ROW('IS NULL', dimension)
//
// The end of a range counts as NULL if it has no value.
#pragma once

#include "index/schema.h"
#include "server/context_allocator.h"
#include "space/region.h"

namespace ubtree {

// The comparisons have the numbers of a B-tree's strategies.
enum class Connective : uint8_t { kIsNull, kLess, kAtMost, kEqual, kAtLeast, kGreater, kAnd, kOr };
constexpr std::array<std::string_view, 8> kConnectiveNames{"IS NULL", "<", "<=",  "=",
                                                           ">=",      ">", "AND", "OR"};

// All coordinates of a column's dimension that may compare so with a value. Only keys need the map.
Span span_compared(const Schema::Attribute& attribute, const Comparison& comparison,
                   const Map* map);

class Sieve final : public Shape {
 public:
  // Uses the current memory context.
  Sieve(const Schema& schema, const Map* map, Datum row);

  // The sieve must last as long as the region.
  void narrow(Region& region) const;

  Overlap classify(const Span* box) const override;
  bool may_hold(const Coordinate* point) const override;

 private:
  // The operands of AND and OR follow them.
  struct Node {
    Connective connective;
    unsigned dimension;
    Span span;
    size_t size;  // with all that is below it
  };

  void read(const Schema& schema, const Map* map, Datum row);
  template <typename Test>
  static Overlap judge(const Node* node, const Test& test);
  static Span hull(const Node* node, unsigned dimension);

  ContextAllocator allocator_;
  Vector<Node> nodes_;
  unsigned first_ = kMaxDimensions;
  unsigned last_ = 0;
};

}  // namespace ubtree

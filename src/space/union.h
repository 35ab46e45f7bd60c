#pragma once

#include "base/memory.h"
#include "space/shape.h"

namespace ubtree {

// A box, or the part of a shape that lies in one.
struct Piece {
  ColumnBox box;
  const Shape* shape;
};

// Any number of pieces, in a binary tree of their hulls.
class Union final : public Shape {
 public:
  // Requires at least one piece. Reorders them, and goes on using their memory.
  Union(unsigned dimensions, std::span<Piece> pieces, Allocator& allocator);

  const ColumnBox& hull() const { return hulls_[1]; }

  Overlap classify(const Span* box) const override;
  bool may_hold(const Coordinate* point) const override;

 private:
  // Node n has the children 2n and 2n + 1, and a node with few pieces has none.
  void build(size_t node, std::span<Piece> pieces, unsigned depth);
  Overlap classify_box(const ColumnBox& outer, const Span* box) const;

  // Whether `test` is true of a piece whose box meets `box`.
  template <typename Test>
  bool any_piece(size_t node, std::span<const Piece> pieces, const Span* box, Test test) const;

  unsigned dimensions_;
  std::span<const Piece> pieces_;
  Vector<ColumnBox> hulls_;
};

}  // namespace ubtree

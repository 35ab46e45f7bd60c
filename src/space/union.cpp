#include "space/union.h"

namespace ubtree {
namespace {

constexpr size_t kFewPieces = 4;

}  // namespace

Union::Union(unsigned dimensions, std::span<Piece> pieces, Allocator& allocator)
    : dimensions_(dimensions), pieces_(pieces), hulls_(allocator) {
  hulls_.resize(2 * std::bit_ceil(pieces.size() / kFewPieces + 1));
  build(1, pieces, 0);
}

void Union::build(size_t node, std::span<Piece> pieces, unsigned depth) {
  ColumnBox& hull = hulls_[node];
  hull.fill(Span::none());
  const auto cover = [&](const ColumnBox& box) {
    for (unsigned d = 0; d < dimensions_; ++d) hull[d].cover(box[d]);
  };
  if (pieces.size() <= kFewPieces) {
    for (const Piece& piece : pieces) cover(piece.box);
    return;
  }
  const unsigned d = depth % dimensions_;
  const size_t half = pieces.size() / 2;
  std::nth_element(
      pieces.begin(), pieces.begin() + half, pieces.end(), [d](const Piece& a, const Piece& b) {
        return std::pair(a.box[d].low, a.box[d].high) < std::pair(b.box[d].low, b.box[d].high);
      });
  build(2 * node, pieces.first(half), depth + 1);
  build(2 * node + 1, pieces.subspan(half), depth + 1);
  cover(hulls_[2 * node]);
  cover(hulls_[2 * node + 1]);
}

Overlap Union::classify_box(const ColumnBox& outer, const Span* box) const {
  Overlap result = Overlap::kContains;
  for (unsigned d = 0; d < dimensions_ && result != Overlap::kMisses; ++d) {
    result = std::min(result, outer[d].classify(box[d]));
  }
  return result;
}

template <typename Test>
bool Union::any_piece(size_t node, std::span<const Piece> pieces, const Span* box,
                      Test test) const {
  if (classify_box(hulls_[node], box) == Overlap::kMisses) return false;
  if (pieces.size() > kFewPieces) {
    const size_t half = pieces.size() / 2;
    return any_piece(2 * node, pieces.first(half), box, test) ||
           any_piece(2 * node + 1, pieces.subspan(half), box, test);
  }
  return std::any_of(pieces.begin(), pieces.end(), [&](const Piece& piece) {
    return classify_box(piece.box, box) != Overlap::kMisses && test(piece);
  });
}

// The first piece that meets the box answers, whether or not another contains it.
Overlap Union::classify(const Span* box) const {
  Overlap result = Overlap::kMisses;
  any_piece(1, pieces_, box, [&](const Piece& piece) {
    result = classify_box(piece.box, box);
    if (piece.shape != nullptr) result = std::min(result, piece.shape->classify(box));
    return result != Overlap::kMisses;
  });
  return result;
}

bool Union::may_hold(const Coordinate* point) const {
  ColumnBox box;
  for (unsigned d = 0; d < dimensions_; ++d) box[d] = Span::at(point[d]);
  return any_piece(1, pieces_, box.data(), [&](const Piece& piece) {
    return piece.shape == nullptr || piece.shape->may_hold(point);
  });
}

}  // namespace ubtree

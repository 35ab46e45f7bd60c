#include "parts/pure/cover.h"

namespace ubtree {
namespace {

// Below this, no product of two coordinates overflows.
constexpr double kLargest = 1e150;

constexpr size_t kMostSlabs = 128;
constexpr size_t kMostLayers = 8;

bool is_tame(const Vertex& vertex) {
  return std::abs(vertex.x) < kLargest && std::abs(vertex.y) < kLargest;
}

double greatest_length(const Vertex& from, const Vertex& to) {
  return std::abs(to.x - from.x) + std::abs(to.y - from.y);
}

// lseg_contain_point() accepts a point if the detour over it is within the tolerance. Such points
// fill an ellipse, and this is half its width: for a segment of length 1, a thousand tolerances.
double segment_margin(const Vertex& from, const Vertex& to) {
  const double length = greatest_length(from, to);
  const double detour = kTolerance + kRounding * length;
  return std::sqrt(detour * (2 * length + detour)) / 2 +
         kRounding * (std::abs(from.x) + std::abs(from.y));
}

// lseg_crossing() also takes a point in the edge's box for being on it if their cross product is
// within the tolerance.
double edge_margin(const Vertex& from, const Vertex& to) {
  const double length = greatest_length(from, to);
  return segment_margin(from, to) + (length * length < kTolerance ? length : kTolerance / length);
}

Reals around(double a, double b, double margin) {
  return {std::min(a, b) - margin, std::max(a, b) + margin};
}

// Cuts a polygon into slabs across its longer side, and each slab into the layers that it fills.
// Here x is the coordinate along that side.
class Slicer {
 public:
  Slicer(const Chain& ring, bool transposed, Allocator& allocator)
      : ring_(ring),
        transposed_(transposed),
        margins_(allocator),
        stretches_(allocator),
        layers_(kMostLayers, allocator) {
    margins_.resize(ring.segments());
    for (size_t i = 0; i < margins_.size(); ++i) {
      margins_[i] = edge_margin(ring.from(i), ring.to(i));
    }
  }

  // From the lowest up. Valid until the next call.
  std::span<const Group> layers(const Reals& slab) {
    find_stretches(slab);
    std::sort(stretches_.begin(), stretches_.end(),
              [](const Stretch& a, const Stretch& b) { return a.y.low < b.y.low; });

    // No edge enters a gap between stretches, so the ring winds around all of it alike.
    layers_.clear();
    for (size_t i = 0; i < stretches_.size();) {
      Extent layer{stretches_[i].x, stretches_[i].y};
      int winding = 0;
      do {
        layer = hull_of(layer, {stretches_[i].x, stretches_[i].y});
        winding += stretches_[i++].crossing;
      } while (i < stretches_.size() && (winding != 0 || stretches_[i].y.low <= layer[1].high));
      if (transposed_) std::swap(layer[0], layer[1]);
      layers_.add(layer, 0);
    }
    return layers_.finish();
  }

 private:
  // What a slab holds of an edge and its margin.
  struct Stretch {
    Reals x;
    Reals y;
    int crossing;  // the direction in which the edge crosses the slab's left side, or zero
  };

  Vertex turned(const Vertex& vertex) const {
    return transposed_ ? Vertex{vertex.y, vertex.x} : vertex;
  }

  void find_stretches(const Reals& slab) {
    stretches_.clear();
    for (size_t i = 0; i < margins_.size(); ++i) {
      const Vertex from = turned(ring_.from(i));
      const Vertex to = turned(ring_.to(i));
      const double margin = margins_[i];
      const Reals x = around(from.x, to.x, margin);
      if (x.high < slab.low || x.low > slab.high) continue;

      const auto height_at = [&](double at) {
        return from.y + (to.y - from.y) * std::clamp((at - from.x) / (to.x - from.x), 0.0, 1.0);
      };
      const Reals y = from.x == to.x ? around(from.y, to.y, margin)
                                     : around(height_at(slab.low - margin),
                                              height_at(slab.high + margin), margin);
      stretches_.push_back({{std::max(x.low, slab.low), std::min(x.high, slab.high)},
                            y,
                            (to.x > slab.low ? 1 : 0) - (from.x > slab.low ? 1 : 0)});
    }
  }

  Chain ring_;
  bool transposed_;
  Vector<double> margins_;
  Vector<Stretch> stretches_;
  Grouper layers_;
};

Extent cover_of_edges(const Chain& ring) {
  if (!std::ranges::all_of(ring.vertices, is_tame)) return kPlane;
  Extent whole{};
  for (size_t i = 0; i < ring.segments(); ++i) {
    const Vertex& from = ring.from(i);
    const Vertex& to = ring.to(i);
    const double margin = edge_margin(from, to);
    const Extent edge{around(from.x, to.x, margin), around(from.y, to.y, margin)};
    whole = i == 0 ? edge : hull_of(whole, edge);
  }
  return whole;
}

}  // namespace

Extent cover_of_segment(const Vertex& from, const Vertex& to) {
  if (!is_tame(from) || !is_tame(to)) return kPlane;
  const double margin = segment_margin(from, to);
  return {around(from.x, to.x, margin), around(from.y, to.y, margin)};
}

std::span<const Group> cover_of_polygon(std::span<const Vertex> ring, size_t limit,
                                        Allocator& allocator, Interrupts& interrupts) {
  const Chain edges{ring, true};
  const auto vertices = static_cast<double>(ring.size());
  Grouper grouper(limit, allocator, 1 / (8 * vertices));
  const Extent whole = cover_of_edges(edges);
  if (limit == 1 || !whole[0].finite()) {
    grouper.add(whole, 0);
    return grouper.finish();
  }

  const bool transposed = whole[1].high - whole[1].low > whole[0].high - whole[0].low;
  const Reals side = whole[transposed ? 1 : 0];
  const size_t slabs = std::min(kMostSlabs, static_cast<size_t>(5 * std::sqrt(vertices)));
  const auto border = [&](size_t i) {
    return std::lerp(side.low, side.high, static_cast<double>(i) / static_cast<double>(slabs));
  };

  // The neighbour of a box is the same layer of the next slab, not the far side of a gap.
  Slicer slicer(edges, transposed, allocator);
  Vector<Group> boxes(allocator);
  for (size_t slab = 0; slab < slabs; ++slab) {
    interrupts.check_interrupts();
    for (size_t layer = 0; const Group& box : slicer.layers({border(slab), border(slab + 1)})) {
      const auto position = static_cast<uint32_t>(layer++ * slabs + slab);
      boxes.push_back({box.extent, position, position});
    }
  }
  std::ranges::sort(boxes, {}, &Group::first);
  for (const Group& box : boxes) grouper.add(box.extent, box.first);
  return grouper.finish();
}

}  // namespace ubtree

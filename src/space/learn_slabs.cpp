#include "space/learn_slabs.h"

#include <cmath>

#include "space/grid.h"

namespace ubtree {
namespace {

// A slab whose edges rest on fewer points of the sample is mostly noise.
constexpr size_t kFewestPoints = 8;

// A leaf ends in the middle of a step, and is a box but for that one.
constexpr double kStepsPerLeaf = 8;

constexpr double kLeavesPerParent = 90;  // with a few dimensions

// Cuts so that a leaf takes an equal share of each dimension, or a lesser one of those with more
// weight. A dimension with few values passes the cuts that it cannot take on to the later ones.
class SlabCutter {
 public:
  SlabCutter(const Sample& sample, const Grid& grid, Allocator& allocator)
      : grid_(&grid),
        dimensions_(grid.curve().dimensions()),
        cells_(allocator),
        order_(allocator),
        slabs_(allocator) {
    for (size_t i = 0; i < sample.size(); ++i) {
      order_.push_back(static_cast<uint32_t>(i));
      const Cells point = grid.cells(sample[i]);
      for (unsigned d = 0; d < dimensions_; ++d) {
        cells_.push_back(
            static_cast<uint32_t>(point[d] >> Slabs::dropped_bits(grid.curve().bits())));
      }
    }
  }

  // Returns false if there are too many slabs.
  bool cut(double leaves, size_t room) {
    leaves_per_point_ = leaves / static_cast<double>(std::max<size_t>(order_.size(), 1));
    slabs_.clear();
    divide(0, 0, order_.size());
    ends_[0] = slabs_.size();
    for (unsigned level = 1; level + 1 < dimensions_; ++level) {
      for (size_t parent = level > 1 ? ends_[level - 2] : 0; parent < ends_[level - 1]; ++parent) {
        slabs_[parent].first_child = static_cast<uint16_t>(slabs_.size());
        divide(level, slabs_[parent].start, slabs_[parent].end);
      }
      ends_[level] = slabs_.size();
    }
    return Slabs::header_bytes(dimensions_) + slabs_.size() * Slabs::kSlabBytes <= room;
  }

  void write(Vector<std::byte>& stored) const {
    stored.resize(Slabs::header_bytes(dimensions_) + slabs_.size() * Slabs::kSlabBytes);
    store(stored.data(), static_cast<uint16_t>(step_shift()));
    for (unsigned level = 0; level + 1 < dimensions_; ++level) {
      store(&stored[(1 + level) * sizeof(uint16_t)], static_cast<uint16_t>(ends_[level]));
    }
    for (std::byte* at = stored.data() + Slabs::header_bytes(dimensions_);
         const Slab& slab : slabs_) {
      store(at, slab.low);
      store(at + sizeof slab.low, slab.first_child);
      at += Slabs::kSlabBytes;
    }
  }

  void release() {
    cells_.release();
    order_.release();
    slabs_.release();
  }

 private:
  struct Slab {
    uint32_t low;
    uint16_t first_child;
    size_t start;  // its points, in order_
    size_t end;
  };

  // Into how many pieces dimension `d` is cut, for so many leaves from it and the later ones. A
  // query pays up to one inner page more for each slab of the first dimension that it meets, so
  // that dimension counts down to a half.
  double pieces(unsigned d, double leaves) const {
    double bits = std::log2(std::max(leaves, 1.0));
    if (d == 0) {
      const double inner_pages =
          std::exp2(bits * (dimensions_ - 1) / dimensions_) / kLeavesPerParent;
      bits -= (dimensions_ - 1) * std::log2(1 + std::min(inner_pages, 1.0));
    }
    for (unsigned later = d; later < dimensions_; ++later) {
      bits += static_cast<double>(grid_->cell_bits(d)) - grid_->cell_bits(later);
    }
    return std::clamp(std::exp2(bits / (dimensions_ - d)), 1.0, std::max(leaves, 1.0));
  }

  // An edge goes before or after a run of equal cells, whichever is nearer.
  void divide(unsigned d, size_t start, size_t end) {
    const auto cell = [&](size_t i) { return cells_[order_[i] * dimensions_ + d]; };
    std::sort(order_.begin() + start, order_.begin() + end, [&](uint32_t a, uint32_t b) {
      return cells_[a * dimensions_ + d] < cells_[b * dimensions_ + d];
    });
    const auto points = static_cast<double>(end - start);
    const size_t count = std::clamp<size_t>(std::lround(pieces(d, points * leaves_per_point_)), 1,
                                            (end - start) / kFewestPoints + 1);
    slabs_.push_back({0, 0, start, end});
    for (size_t k = 1; k < count; ++k) {
      const size_t aim = start + (end - start) * k / count;
      size_t before = aim;
      size_t after = aim;
      while (before > start && cell(before - 1) == cell(aim)) --before;
      while (after < end && cell(after) == cell(aim)) ++after;
      const size_t edge = aim - before <= after - aim ? before : after;
      if (edge <= slabs_.back().start || edge == end) continue;
      slabs_.back().end = edge;
      slabs_.push_back({cell(edge), 0, edge, end});
    }
  }

  // The sample takes a sixteenth of the last dimension's cells.
  unsigned step_shift() const {
    const size_t columns = slabs_.size() - (dimensions_ > 2 ? ends_[dimensions_ - 3] : 0);
    const double leaves =
        leaves_per_point_ * static_cast<double>(order_.size()) / static_cast<double>(columns);
    const auto step_bits =
        static_cast<int>(std::lround(std::log2(16 * std::max(1.0, (leaves - 1) * kStepsPerLeaf))));
    const auto bits = static_cast<int>(grid_->curve().bits());
    return std::clamp(static_cast<int>(grid_->cell_bits(dimensions_ - 1)) - step_bits,
                      std::max<int>(bits - static_cast<int>(SlabCurve::kStepBits), 0), bits - 1);
  }

  const Grid* grid_;
  unsigned dimensions_;
  double leaves_per_point_ = 0;
  Vector<uint32_t> cells_;  // of each point, as slabs store them
  Vector<uint32_t> order_;
  Vector<Slab> slabs_;
  std::array<size_t, kMaxDimensions> ends_{};  // of the levels
};

}  // namespace

void learn_slabs(const Sample& sample, double leaves, Map& map, Allocator& allocator) {
  const Grid grid(map);
  SlabCutter cutter(sample, grid, allocator);
  while (!cutter.cut(leaves, map.annex().room() - sizeof(Annex::Header))) leaves *= 0.75;
  Vector<std::byte> stored(allocator);
  cutter.write(stored);
  map.annex().append(Annex::Kind::kSlabs, 0, stored);
  stored.release();
  cutter.release();
}

}  // namespace ubtree

#include "parts/pure/grouper.h"

namespace ubtree {
namespace {

constexpr size_t kLeastWindow = 8192;

// Every side counts as this much longer, as a share of the whole, so that flat boxes have a volume.
constexpr double kThickness = 1e-9;

// Along a straight line no join adds any space. Charging a little for size keeps groups even there.
constexpr double kSizeCharge = 1.0 / 64;

// Finite, whatever the ends.
double half_length(const Reals& side) {
  constexpr double kMost = std::numeric_limits<double>::max();
  return std::clamp(side.high, -kMost, kMost) / 2 - std::clamp(side.low, -kMost, kMost) / 2;
}

}  // namespace

Extent hull_of(const Extent& a, const Extent& b) {
  Extent hull;
  for (size_t d = 0; d < hull.size(); ++d) {
    hull[d] = {std::min(a[d].low, b[d].low), std::max(a[d].high, b[d].high)};
  }
  return hull;
}

bool meet(const Extent& a, const Extent& b) {
  return std::ranges::equal(
      a, b, [](const Reals& x, const Reals& y) { return x.low <= y.high && y.low <= x.high; });
}

Grouper::Grouper(size_t limit, Allocator& allocator, double negligible)
    : limit_(limit),
      negligible_(negligible),
      groups_(allocator),
      links_(allocator),
      joins_(allocator) {}

void Grouper::add(const Extent& extent, uint32_t position) {
  const size_t window = std::max(kLeastWindow, 4 * limit_);
  if (groups_.size() == window) reduce(window / 2, 0);
  whole_ = groups_.empty() ? extent : hull_of(whole_, extent);
  groups_.push_back({extent, position, position});
}

std::span<const Group> Grouper::finish() {
  if (groups_.size() > (negligible_ > 0 ? 1 : limit_)) reduce(limit_, negligible_);
  return groups_;
}

// As a share of the whole, so that no unit of measure matters and nothing overflows.
double Grouper::volume(const Extent& extent) const {
  double share = 1;
  for (size_t d = 0; d < extent.size(); ++d) {
    const double whole = half_length(whole_[d]);
    if (whole > 0) share *= half_length(extent[d]) / whole + kThickness;
  }
  return share;
}

double Grouper::added_space(uint32_t left) const {
  const Extent& a = groups_[left].extent;
  const Extent& b = groups_[links_[left].next].extent;
  return volume(hull_of(a, b)) - volume(a) - volume(b);
}

void Grouper::offer(uint32_t left) {
  if (left == kNone) return;
  Link& link = links_[left];
  ++link.version;
  if (link.next == kNone) return;
  const double size = volume(groups_[left].extent) + volume(groups_[link.next].extent);
  joins_.push_back({added_space(left) + kSizeCharge * size, left, link.version});
  std::push_heap(joins_.begin(), joins_.end());
}

void Grouper::join(uint32_t left) {
  const uint32_t right = links_[left].next;
  groups_[left].extent = hull_of(groups_[left].extent, groups_[right].extent);
  groups_[left].last = groups_[right].last;
  ++links_[right].version;
  const uint32_t next = links_[left].next = links_[right].next;
  if (next != kNone) links_[next].previous = left;
  offer(links_[left].previous);
  offer(left);
}

void Grouper::reduce(size_t count, double negligible) {
  const auto size = static_cast<uint32_t>(groups_.size());
  links_.resize(size);
  for (uint32_t i = 0; i < size; ++i) {
    links_[i] = {i > 0 ? i - 1 : kNone, i + 1 < size ? i + 1 : kNone, 0};
  }
  joins_.clear();
  for (uint32_t i = 0; i < size; ++i) offer(i);

  for (size_t remaining = size; !joins_.empty();) {
    std::pop_heap(joins_.begin(), joins_.end());
    const Join best = joins_.pop_back();
    if (best.version != links_[best.left].version) continue;
    if (remaining <= count && (negligible == 0 || added_space(best.left) >= negligible)) break;
    join(best.left);
    --remaining;
  }

  size_t kept = 0;
  for (uint32_t i = 0; i != kNone; i = links_[i].next) groups_[kept++] = groups_[i];
  groups_.resize(kept);
}

}  // namespace ubtree

#include "curve/z_curve.h"

#include <algorithm>
#include <span>

#if defined(__x86_64__)
#include <immintrin.h>
#endif

namespace ubtree {
namespace {

using Masks = std::span<const Address>;

Address interleave_portable(Masks masks, const Cells& cells) {
  Wide address = 0;
  for (size_t d = 0; d < masks.size(); ++d) {
    Cell rest = cells[d];
    for (Wide mask = masks[d].wide(); mask != 0; mask &= mask - 1, rest >>= 1) {
      address |= mask & -mask & -Wide{rest & 1};
    }
  }
  return Address::of(address);
}

Cells separate_portable(Masks masks, Address address) {
  Cells cells{};
  for (size_t d = 0; d < masks.size(); ++d) {
    Cell bit = 1;
    for (Wide mask = masks[d].wide(); mask != 0; mask &= mask - 1, bit <<= 1) {
      if ((address.wide() & mask & -mask) != 0) cells[d] |= bit;
    }
  }
  return cells;
}

#if defined(__x86_64__)
// A dimension that fills the low word has no bits in the high one, so taking the shift modulo 64
// does no harm.
[[gnu::target("bmi2,popcnt")]] Address interleave_bmi2(Masks masks, const Cells& cells) {
  Address address{0, 0};
  for (size_t d = 0; d < masks.size(); ++d) {
    address.low |= _pdep_u64(cells[d], masks[d].low);
    address.high |= _pdep_u64(cells[d] >> (std::popcount(masks[d].low) % 64), masks[d].high);
  }
  return address;
}

[[gnu::target("bmi2,popcnt")]] Cells separate_bmi2(Masks masks, Address address) {
  Cells cells{};
  for (size_t d = 0; d < masks.size(); ++d) {
    cells[d] = _pext_u64(address.low, masks[d].low) | _pext_u64(address.high, masks[d].high)
                                                          << (std::popcount(masks[d].low) % 64);
  }
  return cells;
}
#else
constexpr auto interleave_bmi2 = interleave_portable;
constexpr auto separate_bmi2 = separate_portable;
#endif

}  // namespace

ZCurve::ZCurve(unsigned dimensions, unsigned bits, bool use_bmi2)
    : dimensions_(dimensions), bits_(bits), use_bmi2_(use_bmi2) {
  Wide first = 0;
  for (unsigned bit = 0; bit < bits; ++bit) first = first << dimensions | 1;
  for (unsigned d = 0; d < dimensions; ++d) masks_[d] = Address::of(first << d);
}

Address ZCurve::address(const Cells& cells) const {
  const Masks masks(masks_.data(), dimensions_);
  return use_bmi2_ ? interleave_bmi2(masks, cells) : interleave_portable(masks, cells);
}

Cells ZCurve::cells(Address address) const {
  const Masks masks(masks_.data(), dimensions_);
  return use_bmi2_ ? separate_bmi2(masks, address) : separate_portable(masks, address);
}

// Masked addresses compare as their cells do, so nothing is separated. If `from` is outside the
// box, the answer keeps its leading bits, turns one 0 into a 1, and is as small as the box allows
// after that. The bit to turn is the lowest one that (a) is not below the highest bit at which
// `from` leaves the box and (b) does not take its own dimension past the high corner.
std::optional<Address> ZCurve::next_in(Address from, Address low, Address high) const {
  if (from > high) return std::nullopt;

  Wide outside = 0;
  Wide turnable = 0;
  for (unsigned d = 0; d < dimensions_; ++d) {
    const Wide mask = masks_[d].wide();
    const Wide at = from.wide() & mask;
    const Wide least = low.wide() & mask;
    const Wide greatest = high.wide() & mask;
    if (at < least) outside |= at ^ least;
    if (at > greatest) outside |= at ^ greatest;
    if (at < greatest) turnable |= mask & ~at & wide_low_bits(wide_width(at ^ greatest));
  }
  if (outside == 0) return from;

  turnable &= ~wide_low_bits(wide_width(outside) - 1);
  if (turnable == 0) return std::nullopt;
  const Wide turned = turnable & -turnable;
  const Wide prefix = (from.wide() | turned) & -turned;

  Wide next = 0;
  for (unsigned d = 0; d < dimensions_; ++d) {
    next |= std::max(prefix & masks_[d].wide(), low.wide() & masks_[d].wide());
  }
  return Address::of(next);
}

CellBox ZCurve::block(Address address, unsigned free_bits) const {
  const Wide free = wide_low_bits(free_bits);
  return {cells(Address::of(address.wide() & ~free)), cells(Address::of(address.wide() | free))};
}

}  // namespace ubtree

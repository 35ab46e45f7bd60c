#include "opclass/scalar.h"

namespace ubtree {

void narrow_to_place(StrategyNumber strategy, const Place& place, Condition& condition) {
  SignedWide low = 0;
  SignedWide high = kLastOrdinal;
  if (strategy == BTLessStrategyNumber) {
    high = place.exact ? place.first - 1 : place.last;
  } else if (strategy == BTGreaterStrategyNumber) {
    low = place.exact ? place.last + 1 : place.first;
  } else {
    if (strategy != BTLessEqualStrategyNumber) low = place.first;
    if (strategy != BTGreaterEqualStrategyNumber) high = place.last;
  }
  low = std::max<SignedWide>(low, 0);
  high = std::min<SignedWide>(high, kLastOrdinal);
  condition.spans[0] =
      low > high ? Span::none()
                 : Span{static_cast<Ordinal>(low), static_cast<Ordinal>(high), kOrdinalMarks};
  condition.recheck = !place.exact;
}

}  // namespace ubtree

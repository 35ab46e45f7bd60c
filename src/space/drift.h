#pragma once

#include "space/map.h"
#include "space/sample.h"

namespace ubtree {

struct Drift {
  // How much worse a map suits a sample than one learned from it would: the base-2 logarithm of the
  // factor by which it squeezes or stretches the sample, averaged over the points and summed over
  // the dimensions. Scaling all dimensions alike does no harm, and is not counted.
  //
  // A column that has moved past what the map was learned from is judged only by the slope that
  // its next values will meet. How they bunch on the way, no map could have foreseen.
  double amount;

  // Such a column has reached the end of the map's straight part.
  bool out_of_room;
};

// The sample must be projected to the map. It stands for an index of so many leaves.
Drift drift(const Map& map, const Sample& sample, double leaves, Allocator& allocator);

}  // namespace ubtree

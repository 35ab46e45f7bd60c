// Names for boxes, such that all those that hold a point can be found from the point alone.
//
// A box is spelled side by side, as a word. A *signpost* is the hash of a start of that word. Who
// posts a box puts up all its signposts. Who has a point tries the few letters that a box around
// the point could go on with, and follows those that have a signpost. A side is spelled in
// positions of a map, rounded outwards:
//
//   | open                                                   | any position
//   | one position                                           |
//   | the size of a step | the first and last step           | to an eighth of the side's length
//   | from, or up to     | the digits of that end, one by one | to 1/256 of the map's sample
//
// Twins make one side, and a point has an interval there. So "overlaps" is a short side, though it
// is a quadrant of the space. The word ends early if all further sides are open.
#pragma once

#include "space/map.h"
#include "space/region.h"

namespace ubtree {

// A set of names that others share.
class Signposts {
 public:
  using Name = uint64_t;

  virtual void put_up(Name name) = 0;
  virtual bool stands(Name name) = 0;

  // The point may lie in the box of anyone who has put this one up.
  virtual void alert(Name name) = 0;

 protected:
  ~Signposts() = default;
};

// Posts boxes that cover the region. Generations are numbered from 1, and each has its own map.
void post_region(const Region& region, uint32_t generation, const Map& map, Signposts& signposts);

// Alerts all who have posted a region that holds the point, and all who have posted anything under
// an earlier generation. The point must be projected to the map.
void find_posted(const Coordinate* point, uint32_t generation, const Map& map,
                 Signposts& signposts);

}  // namespace ubtree

#pragma once

#include "index/schema.h"

namespace ubtree {

// The check of an exclusion constraint limits some columns to one value, while on the others most
// rows may match, as periods without end do. So this makes the others coarse.
void weigh_by_constraint(Relation index, const Schema& schema, Frame& frame);

}  // namespace ubtree

#pragma once

#include "index/schema.h"

namespace ubtree {

// How many values a mapped group key has at most, if it is made of buckets and the statistics tell.
// The server would take date_trunc('day', t) to have as many as t.
std::optional<double> count_buckets(PlannerInfo* root, const IndexOptInfo& index,
                                    const Schema& schema, Expr* key);

}  // namespace ubtree

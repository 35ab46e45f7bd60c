// A support function must not make a query need a privilege that it does not need as written.
#pragma once

#include "server/compat.h"

namespace ubtree {

// Whether the planner may put a call of the function into the plan. `root` may be null.
inline bool may_plan_call(PlannerInfo* root, Oid function) {
  // A cached plan is made anew for another role, and after a REVOKE on a function that it calls.
  if (root != nullptr && root->glob != nullptr) root->glob->dependsOnRole = true;
  return compat::may_execute(function, GetUserId());
}

}  // namespace ubtree

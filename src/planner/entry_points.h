// The functions that the planner calls, by the file that holds them.
#pragma once

#include "server/server.h"

namespace ubtree {

// cost.cpp
void estimate_cost(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                   Cost* total_cost, Selectivity* selectivity, double* correlation, double* pages);

// planner_hook.cpp
void install_planner_hook();

// stand_in_families.cpp
void install_family_hook();
void estimate_remade_path(PlannerInfo* root, IndexPath* path, double loop_count, Cost* startup_cost,
                          Cost* total_cost, Selectivity* selectivity, double* correlation,
                          double* pages);

}  // namespace ubtree

#pragma once

#include "server/server.h"

#include "schedule/pure/schedule.h"

namespace ubtree::esql {

// About how many windows a schedule has in so many seconds.
inline double windows_in(double seconds, const language::Schedule& schedule) {
  return (seconds / language::kSecondsPerWeek + 1) * static_cast<double>(schedule.week().size());
}

}  // namespace ubtree::esql

#pragma once

#include "server/server.h"

#include "schedule/pure/schedule.h"

namespace ubtree {

// The place just before or just after a finite timestamp, with or without time zone.
language::Edge edge_of(Timestamp timestamp, bool after);

// A time zone, or the one of its offsets that an abbreviation such as MSK has named over the years.
struct Zone {
  pg_tz* rules = nullptr;
  const char* abbreviation = nullptr;
};

// Sets `windows` to the parts of `during` in which the clocks of `zone` show a time of the
// schedule. Without a zone, `during` is itself in wall-clock time. Refuses more than kMaxWindows.
void list_windows(const language::Schedule& schedule, language::Window during, const Zone& zone,
                  Vector<language::Window>& windows);

// The same for the one instant that follows `before`.
bool in_schedule(const language::Schedule& schedule, language::Edge before, const Zone& zone);

}  // namespace ubtree

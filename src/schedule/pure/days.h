// Lists of days, as in "Mon-Wed, Fri & Sun".
#pragma once

#include "schedule/pure/scanner.h"
#include "schedule/pure/words.h"

namespace ubtree::language {

// Returns the day's number, from 0 for Monday.
int read_day(Scanner& scanner);

// Reads the whole list, or its part before the token that starts at `stop`.
DaySet read_days(Scanner& scanner, const char* stop = nullptr);

// Where the list that comes next may hold days of two rules, as in "9-17 Mon-Sat, Sun closed": the
// token at which the second rule starts. That is after the last line break, or else after the only
// comma; one before the list counts too. Null if there is no such place.
const char* start_of_next_rule(Scanner scanner);

}  // namespace ubtree::language

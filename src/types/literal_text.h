// Numbers and times as text.
#pragma once

#include "server/server.h"

namespace ubtree {

// What these write reads back the same under any settings, so they ignore extra_float_digits and
// DateStyle. A zoned time is shown in the session's zone, with its offset.
void append_number(StringInfo text, double number);
void append_time(StringInfo text, Timestamp time, bool zoned = true);

}  // namespace ubtree

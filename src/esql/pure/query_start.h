#pragma once

#include <string_view>

namespace ubtree::language {

// The server reads any number after a sign as an offset from UTC, even in "9am-11am". Returns the
// text from such a sign on, if its writer may have meant something else, and otherwise nothing.
// `timestamp` is tidied.
std::string_view doubtful_offset(std::string_view timestamp);

}  // namespace ubtree::language

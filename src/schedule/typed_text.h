// Text on its way between the server and the parsers of schedules and of ESQL, which read UTF-8.
#pragma once

#include "server/server.h"

#include "schedule/pure/scanner.h"

namespace ubtree {

// An argument of type text that is to be parsed.
class TypedText {
 public:
  // `what` names it in messages. Refuses more than 1 MB.
  TypedText(Datum argument, const char* what);

  std::string_view utf8() const { return utf8_; }

  // Raises the error that a parser found in utf8(). A syntax error gets the code given.
  [[noreturn]] void report(const language::ParseError& error, int syntax_code) const;

 private:
  const char* what_;
  const char* original_;
  std::string_view utf8_;
};

// A copy in the database's encoding.
char* server_string(std::string_view utf8);

// The string in UTF-8, which may be the string itself.
const char* utf8_string(const char* string);

}  // namespace ubtree

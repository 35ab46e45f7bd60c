#include "schedule/typed_text.h"

namespace ubtree {
namespace {

constexpr size_t kMaxBytes = size_t{1} << 20;
constexpr int kMaxCharactersShown = 40;

// SQL_ASCII says nothing about its bytes, and the parsers take any.
bool needs_conversion(const char* string) {
  const int encoding = GetDatabaseEncoding();
  return encoding != PG_UTF8 && encoding != PG_SQL_ASCII && !pg_is_ascii(string);
}

}  // namespace

char* server_string(std::string_view utf8) {
  char* copy = pnstrdup(utf8.empty() ? "" : utf8.data(), utf8.size());
  return needs_conversion(copy) ? pg_any_to_server(copy, utf8.size(), PG_UTF8) : copy;
}

const char* utf8_string(const char* string) {
  return needs_conversion(string) ? pg_server_to_any(string, strlen(string), PG_UTF8) : string;
}

TypedText::TypedText(Datum argument, const char* what) : what_(what) {
  const size_t bytes = toast_raw_datum_size(argument) - VARHDRSZ;
  if (bytes > kMaxBytes) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED), errmsg("%s is longer than 1 MB", what),
            errdetail("It has %zu bytes, and the limit is %zu.", bytes, kMaxBytes));
  }
  original_ = TextDatumGetCString(argument);
  utf8_ = utf8_string(original_);
}

void TypedText::report(const language::ParseError& error, int syntax_code) const {
  const int position = language::position_of(error.found, utf8_);
  if (error.kind == language::ParseError::kTooDeep) {
    ereport(ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
            errmsg("%s is nested more than %u deep at position %d", what_, language::kMaxNesting,
                   position));
  }
  if (error.kind == language::ParseError::kTooMany) {
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("%s has a list of more than %zu entries at position %d", what_,
                   language::kMaxListLength, position));
  }

  const char* found = server_string(error.found);
  const int shown = pg_mbcharcliplen(found, strlen(found), kMaxCharactersShown);
  ereport(ERROR, errcode(syntax_code),
          error.found.empty()
              ? errmsg("syntax error in %s at position %d: expected %s, found the end", what_,
                       position, error.expected)
              : errmsg("syntax error in %s at position %d: expected %s, found \"%.*s\"", what_,
                       position, error.expected, shown, found),
          internalerrquery(original_), internalerrposition(position));
}

}  // namespace ubtree

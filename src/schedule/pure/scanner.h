// Splits what a person typed into tokens, and keeps the first error that a parser finds in them.
// The text is UTF-8, and typographic spaces, dashes and quotes count as their ASCII kin. Bytes that
// are not UTF-8 count as letters.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string_view>

#include "base/memory.h"

namespace ubtree::language {

constexpr unsigned kMaxNesting = 100;
constexpr size_t kMaxListLength = 1664;  // the most columns that the server lets a query have

struct Token {
  enum Kind : uint8_t { kEnd, kWord, kNumber, kString, kUnclosedString, kSymbol };

  Kind kind = kEnd;
  std::string_view source;  // always a part of the scanned text, so it also tells the position
  std::string_view plain;   // the same, except that a symbol has its usual ASCII spelling

  // Whether this is that symbol, or that word in any case. Spell it in lower case.
  bool is(std::string_view spelling) const;
  bool is_any(std::initializer_list<std::string_view> spellings) const;
};

struct ParseError {
  enum Kind : uint8_t { kSyntax, kTooDeep, kTooMany };

  Kind kind;
  std::string_view found;  // a part of the scanned text, empty at its end
  const char* expected;
};

enum class Dialect : uint8_t {
  kQuery,  // quotes make strings, words may hold digits, and numbers a fraction and an exponent
  kProse,  // quotes and parentheses are spaces, words are only letters, and numbers only digits
  kLines,  // the same, but line breaks are noticed
};

// After an error there are no more tokens, so a parser's loops end without checking for one.
// To look ahead, read from a copy.
class Scanner {
 public:
  Scanner(std::string_view text, Dialect dialect);

  const Token& peek() const { return token_; }
  Token peek_second() const;
  bool at(Token::Kind kind) const { return token_.kind == kind; }
  // Whether a line break comes before the next token, in Dialect::kLines.
  bool at_new_line() const;
  Token take();
  bool accept(std::string_view spelling) { return accept_any({spelling}); }
  bool accept_any(std::initializer_list<std::string_view> spellings);
  void expect(std::string_view spelling, const char* expected);

  // The text from the next token on.
  std::string_view rest() const;
  // Goes on from another place in the text.
  void resume_at(const char* place);

  void fail(const char* expected) { fail({ParseError::kSyntax, token_.source, expected}); }
  void fail(const ParseError& error);
  const std::optional<ParseError>& error() const { return error_; }

 private:
  const char* end_;
  const char* gap_ = nullptr;  // where the spaces before the next token start
  Dialect dialect_;
  Token token_;
  std::optional<ParseError> error_;
};

bool equal_ignoring_case(std::string_view text, std::string_view lower_case);

// From the start of one part of a text to the end of another.
inline std::string_view stretch(std::string_view first, std::string_view last) {
  return {first.data(), last.data() + last.size()};
}

// What a token of kind kString says.
std::string_view unquoted(const Token& string, Allocator& allocator);

// The text with one ASCII space for each run of spaces inside it, and ASCII dashes and quotes.
std::string_view tidied(std::string_view text, Allocator& allocator);

// The number, from 1, of the character of `text` at which its part `part` starts.
size_t position_of(std::string_view part, std::string_view text);

}  // namespace ubtree::language

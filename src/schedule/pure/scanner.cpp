#include "schedule/pure/scanner.h"

#include <algorithm>

namespace ubtree::language {
namespace {

using std::string_view;

struct Lookalike {
  string_view typed;
  string_view ascii;
};

constexpr Lookalike kLookalikes[] = {
    {"\u0085", " "},  {"\u00a0", " "},  {"\u2000", " "},  {"\u2001", " "},  {"\u2002", " "},
    {"\u2003", " "},  {"\u2004", " "},  {"\u2005", " "},  {"\u2006", " "},  {"\u2007", " "},
    {"\u2008", " "},  {"\u2009", " "},  {"\u200a", " "},  {"\u200b", " "},  {"\u200e", " "},
    {"\u200f", " "},  {"\u2028", " "},  {"\u2029", " "},  {"\u202f", " "},  {"\u205f", " "},
    {"\u2060", " "},  {"\u3000", " "},  {"\ufeff", " "},  {"\u2010", "-"},  {"\u2011", "-"},
    {"\u2012", "-"},  {"\u2013", "-"},  {"\u2014", "-"},  {"\u2015", "-"},  {"\u2212", "-"},
    {"\uff0d", "-"},  {"\u2018", "'"},  {"\u2019", "'"},  {"\u201a", "'"},  {"\u201c", "\""},
    {"\u201d", "\""}, {"\u201e", "\""}, {"\u00ab", "\""}, {"\u00bb", "\""}, {"\uff0c", ","},
    {"\uff1a", ":"},  {"\u2260", "<>"}, {"\u2264", "<="}, {"\u2265", ">="}};

constexpr Lookalike kPairs[] = {{"<=", "<="}, {">=", ">="}, {"<>", "<>"},
                                {"!=", "<>"}, {"==", "="},  {"..", ".."}};

bool is_ascii(char byte) { return static_cast<unsigned char>(byte) < 0x80; }
bool is_digit(char byte) { return byte >= '0' && byte <= '9'; }
char lowered(char byte) { return byte >= 'A' && byte <= 'Z' ? byte - 'A' + 'a' : byte; }

// The first character of a text that is not empty; or only its first byte, if it is a letter.
Lookalike first_of(string_view text) {
  const string_view byte = text.substr(0, 1);
  if (byte[0] >= '\t' && byte[0] <= '\r') return {byte, " "};
  if (is_ascii(byte[0])) return {byte, byte};
  for (const Lookalike& known : kLookalikes) {
    if (text.starts_with(known.typed)) return {text.substr(0, known.typed.size()), known.ascii};
  }
  return {byte, byte};
}

bool is_quote(const Lookalike& character) {
  return character.ascii == "\"" || character.ascii == "'";
}

bool starts_with_letter(string_view text) {
  const char byte = lowered(first_of(text).ascii[0]);
  return (byte >= 'a' && byte <= 'z') || byte == '_' || !is_ascii(byte);
}

size_t word_length(string_view text, Dialect dialect) {
  size_t length = 0;
  while (length < text.size() &&
         (starts_with_letter(text.substr(length)) ||
          (dialect == Dialect::kQuery && (is_digit(text[length]) || text[length] == '$')))) {
    ++length;
  }
  return length;
}

// Zero if the text starts with no number.
size_t number_length(string_view text, Dialect dialect) {
  const auto byte = [&](size_t i) { return i < text.size() ? text[i] : '\0'; };
  const auto after_digits = [&](size_t i) {
    while (is_digit(byte(i))) ++i;
    return i;
  };
  size_t length = after_digits(0);
  if (dialect != Dialect::kQuery) return length;
  if (byte(length) == '.' && is_digit(byte(length + 1))) length = after_digits(length + 1);
  if (length > 0 && lowered(byte(length)) == 'e') {
    const size_t exponent = length + (byte(length + 1) == '-' || byte(length + 1) == '+' ? 2 : 1);
    if (is_digit(byte(exponent))) length = after_digits(exponent);
  }
  return length;
}

// Calls `keep` with each character inside the string that starts the text, and returns the
// string's length, or zero if it is not closed. A doubled quote stands for itself. Only an ASCII
// quote closes an ASCII quote, so that a value can hold typographic ones.
template <typename Keep>
size_t read_string(string_view text, Keep keep) {
  const Lookalike opening = first_of(text);
  for (size_t i = opening.typed.size(); i < text.size();) {
    const Lookalike character = first_of(text.substr(i));
    i += character.typed.size();
    if ((is_ascii(opening.typed[0]) ? character.typed : character.ascii) == opening.ascii) {
      if (!text.substr(i).starts_with(character.typed)) return i;
      i += character.typed.size();
    }
    keep(character.typed);
  }
  return 0;
}

Token first_token(string_view text, Dialect dialect) {
  while (!text.empty()) {
    const Lookalike character = first_of(text);
    const bool encloses = is_quote(character) || character.ascii == "(" || character.ascii == ")";
    if (character.ascii != " " && !(dialect != Dialect::kQuery && encloses)) break;
    text.remove_prefix(character.typed.size());
  }
  const auto token = [&](Token::Kind kind, size_t length) {
    return Token{kind, text.substr(0, length), text.substr(0, length)};
  };
  if (text.empty()) return token(Token::kEnd, 0);
  if (starts_with_letter(text)) return token(Token::kWord, word_length(text, dialect));
  if (const size_t length = number_length(text, dialect)) return token(Token::kNumber, length);

  const Lookalike character = first_of(text);
  if (is_quote(character)) {
    const size_t length = read_string(text, [](string_view) {});
    return length > 0 ? token(Token::kString, length) : token(Token::kUnclosedString, text.size());
  }
  for (const Lookalike& pair : kPairs) {
    if (text.starts_with(pair.typed)) return {Token::kSymbol, text.substr(0, 2), pair.ascii};
  }
  return {Token::kSymbol, character.typed, character.ascii};
}

}  // namespace

bool equal_ignoring_case(string_view text, string_view lower_case) {
  return std::ranges::equal(text, lower_case, {}, lowered);
}

bool Token::is(string_view spelling) const {
  return (kind == kWord || kind == kSymbol) && equal_ignoring_case(plain, spelling);
}

bool Token::is_any(std::initializer_list<string_view> spellings) const {
  return std::ranges::any_of(spellings, [this](string_view spelling) { return is(spelling); });
}

Scanner::Scanner(string_view text, Dialect dialect)
    : end_(text.data() + text.size()), dialect_(dialect) {
  resume_at(text.data());
}

Token Scanner::peek_second() const {
  return first_token(rest().substr(token_.source.size()), dialect_);
}

bool Scanner::at_new_line() const {
  const string_view gap(gap_, token_.source.data());
  const auto holds = [&](string_view line_break) { return gap.find(line_break) != gap.npos; };
  return dialect_ == Dialect::kLines &&
         (holds("\n") || holds("\r") || holds("\u0085") || holds("\u2028") || holds("\u2029"));
}

Token Scanner::take() {
  const Token taken = token_;
  resume_at(taken.source.data() + taken.source.size());
  return taken;
}

bool Scanner::accept_any(std::initializer_list<string_view> spellings) {
  if (!token_.is_any(spellings)) return false;
  take();
  return true;
}

void Scanner::expect(string_view spelling, const char* expected) {
  if (!accept(spelling)) fail(expected);
}

string_view Scanner::rest() const { return {token_.source.data(), end_}; }

void Scanner::resume_at(const char* place) {
  gap_ = error_ ? end_ : place;
  token_ = first_token({gap_, end_}, dialect_);
}

void Scanner::fail(const ParseError& error) {
  if (error_) return;
  error_ = error;
  if (at(Token::kUnclosedString) && error.found.data() == token_.source.data()) {
    error_->expected = "a closing quote for this string";
  }
  resume_at(end_);
}

string_view unquoted(const Token& string, Allocator& allocator) {
  char* const start = static_cast<char*>(allocator.resize(nullptr, string.source.size()));
  char* end = start;
  read_string(string.source, [&](string_view kept) { end = std::ranges::copy(kept, end).out; });
  return {start, end};
}

string_view tidied(string_view text, Allocator& allocator) {
  char* const start = static_cast<char*>(allocator.resize(nullptr, text.size()));
  char* end = start;
  while (!text.empty()) {
    const Lookalike character = first_of(text);
    text.remove_prefix(character.typed.size());
    if (character.ascii == " " && (end == start || end[-1] == ' ')) continue;
    end = std::ranges::copy(character.ascii, end).out;
  }
  return {start, end > start && end[-1] == ' ' ? end - 1 : end};
}

size_t position_of(string_view part, string_view text) {
  const auto starts_character = [](char byte) { return (byte & 0xc0) != 0x80; };
  return 1 + std::count_if(text.data(), part.data(), starts_character);
}

}  // namespace ubtree::language

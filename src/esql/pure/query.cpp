// docs/esql.md has the grammar.
#include "esql/pure/query.h"

#include "schedule/pure/clock_time.h"
#include "schedule/pure/schedule.h"

namespace ubtree::language {
namespace {

using std::string_view;

constexpr string_view kAggregates[] = {"count", "avg", "max", "min", "sum"};

// The first is the spelling for the server.
constexpr std::array<string_view, 4> kUnits[] = {
    {"years", "year", "yrs", "yr"},      {"months", "month", "mons", "mon"},
    {"weeks", "week", "wks", "wk"},      {"days", "day", "d"},
    {"hours", "hour", "hrs", "hr"},      {"minutes", "minute", "mins", "min"},
    {"seconds", "second", "secs", "sec"}};

bool is_reserved(const Token& token) {
  return token.is_any({"select", "from", "where", "when", "and", "or", "null"});
}

bool is_comparison(const Token& token) { return token.is_any({"=", "<>", "<", "<=", ">", ">="}); }

// The words that start an area are not reserved: street = "Main" compares a column.
Area::Shape shape_at(Scanner ahead) {
  const Token word = ahead.take();
  if (word.is("street")) {
    if (ahead.accept("=")) {
      const bool ranged = ahead.at(Token::kString) && ahead.peek_second().is("range");
      return ranged ? Area::kStreet : Area::kEverywhere;
    }
    return is_comparison(ahead.peek()) || ahead.peek().is(".") ? Area::kEverywhere : Area::kStreet;
  }
  ahead.accept("=");
  if (!ahead.peek().is("(")) return Area::kEverywhere;
  if (word.is("square")) return Area::kSquare;
  return word.is_any({"center", "centre"}) ? Area::kCircle : Area::kEverywhere;
}

class QueryParser {
 public:
  QueryParser(string_view text, Allocator& allocator, Select& select)
      : scanner_(text, Dialect::kQuery), allocator_(&allocator), select_(&select) {}

  std::optional<ParseError> parse();

 private:
  DottedName read_name(size_t max_parts, const char* expected);
  Number read_number();
  Output read_output();
  bool accept_comma(size_t list_length);

  void read_where();
  bool accept_area();
  void read_tuple(size_t count);
  void read_street();
  void read_street_name();
  void read_conditions();
  void read_comparison(Comparison& comparison);

  void read_when();
  string_view read_phrase();
  void read_start();
  void read_duration();
  void read_schedule();

  bool at_end() const { return scanner_.at(Token::kEnd) || scanner_.peek().is(";"); }

  Scanner scanner_;
  Allocator* allocator_;
  Select* select_;
};

std::optional<ParseError> QueryParser::parse() {
  scanner_.expect("select", "SELECT");
  if (!scanner_.accept("*")) {
    do {
      select_->outputs.push_back(read_output());
    } while (accept_comma(select_->outputs.size()));
  }
  const char* expected = "FROM, WHERE, WHEN or the end of the query";
  if (scanner_.accept("from")) {
    do {
      select_->tables.push_back(read_name(2, "a table"));
    } while (accept_comma(select_->tables.size()));
    expected = "WHERE, WHEN or the end of the query";
  }
  if (scanner_.accept("where")) {
    read_where();
    expected = "AND, OR, WHEN or the end of the query";
  }
  if (scanner_.accept("when")) {
    read_when();
    expected = "the end of the query";
  }
  while (scanner_.accept(";")) expected = "the end of the query";
  if (!scanner_.at(Token::kEnd)) scanner_.fail(expected);
  return scanner_.error();
}

DottedName QueryParser::read_name(size_t max_parts, const char* expected) {
  DottedName name;
  do {
    Identifier part;
    if (scanner_.at(Token::kString)) {
      part = {unquoted(scanner_.peek(), *allocator_), true};
    } else if (scanner_.at(Token::kWord) && !is_reserved(scanner_.peek())) {
      part = {scanner_.peek().source, false};
    }
    if (part.text.empty()) scanner_.fail(expected);
    scanner_.take();
    name.parts[name.count++] = part;
  } while (name.count < max_parts && scanner_.accept("."));
  return name;
}

Number QueryParser::read_number() {
  const bool negative = !scanner_.accept("+") && scanner_.accept("-");
  if (!scanner_.at(Token::kNumber)) scanner_.fail("a number");
  return {scanner_.take().source, negative};
}

Output QueryParser::read_output() {
  if (!scanner_.peek_second().is("(")) return {{}, read_name(3, "a column or an aggregate")};

  Output output;
  for (const string_view aggregate : kAggregates) {
    if (scanner_.peek().is(aggregate)) output.aggregate = aggregate;
  }
  if (output.aggregate.empty()) scanner_.fail("COUNT, AVG, MAX, MIN or SUM");
  scanner_.take();
  scanner_.take();
  if (output.aggregate != "count" || !scanner_.accept("*")) {
    output.column = read_name(3, "a column");
  }
  scanner_.expect(")", "\")\"");
  return output;
}

bool QueryParser::accept_comma(size_t list_length) {
  if (list_length >= kMaxListLength && scanner_.peek().is(",")) {
    scanner_.fail({ParseError::kTooMany, scanner_.peek().source, "a shorter list"});
  }
  return scanner_.accept(",");
}

void QueryParser::read_where() {
  if (accept_area()) {
    if (scanner_.peek().is("or")) scanner_.fail("a condition, AND or WHEN after the area");
    if (scanner_.accept_any({",", "and"}) || !(at_end() || scanner_.peek().is("when"))) {
      read_conditions();
    }
    return;
  }
  read_conditions();
  if (scanner_.accept_any({",", "and"})) {
    if (!accept_area()) scanner_.fail("SQUARE, CENTER or STREET");
  } else {
    accept_area();
  }
}

bool QueryParser::accept_area() {
  Area& area = select_->area;
  area.shape = shape_at(scanner_);
  if (area.shape == Area::kEverywhere) return false;
  scanner_.take();
  scanner_.accept("=");
  if (area.shape == Area::kSquare) {
    read_tuple(4);
    return true;
  }

  if (area.shape == Area::kCircle) {
    read_tuple(2);
    scanner_.accept(",");
    scanner_.expect("radius", "RADIUS");
  } else {
    read_street();
    scanner_.accept(",");
    scanner_.expect("distance", "DISTANCE");
  }
  scanner_.accept("=");
  area.distance = read_number();
  return true;
}

void QueryParser::read_tuple(size_t count) {
  scanner_.expect("(", "\"(\"");
  for (size_t i = 0; i < count; ++i) {
    if (i > 0) scanner_.expect(",", "\",\"");
    select_->area.numbers[i] = read_number();
  }
  scanner_.expect(")", "\")\"");
}

void QueryParser::read_street() {
  if (scanner_.at(Token::kString)) {
    select_->area.street = tidied(unquoted(scanner_.take(), *allocator_), *allocator_);
    scanner_.accept(",");
    scanner_.expect("range", "RANGE");
  } else {
    read_street_name();
  }
  scanner_.accept("=");
  scanner_.accept("#");
  select_->area.numbers[0] = read_number();
  if (!scanner_.accept_any({"-", "to"})) scanner_.fail("\"-\"");
  scanner_.accept("#");
  select_->area.numbers[1] = read_number();
}

// A name without quotes, and the RANGE after it. It is read as prose, for the sake of "St. John's
// Rd", and may itself hold that word.
void QueryParser::read_street_name() {
  Scanner prose(scanner_.rest(), Dialect::kProse);
  const auto at_range = [&prose] {
    if (!prose.peek().is("range")) return false;
    const Token next = prose.peek_second();
    return next.kind == Token::kNumber || next.is_any({"=", "#", "-", "+"});
  };
  if (prose.at(Token::kEnd) || at_range() || scanner_.at(Token::kUnclosedString)) {
    return scanner_.fail("the name of a street");
  }

  while (!prose.at(Token::kEnd) && !at_range()) prose.take();
  const Token range = prose.take();
  string_view name = tidied({scanner_.rest().data(), range.source.data()}, *allocator_);
  if (name.ends_with(',')) name.remove_suffix(1);
  select_->area.street = name;
  scanner_.resume_at(range.source.data() + range.source.size());
  if (range.kind == Token::kEnd) scanner_.fail("RANGE and two house numbers");
}

// Stops before an AND that an area follows.
void QueryParser::read_conditions() {
  unsigned depth = 0;
  for (Comparison::Link link = Comparison::kFirst;;) {
    Comparison comparison;
    comparison.link = link;
    for (; scanner_.peek().is("("); scanner_.take(), ++comparison.opens) {
      if (++depth <= kMaxNesting) continue;
      scanner_.fail({ParseError::kTooDeep, scanner_.peek().source, "fewer parentheses"});
    }
    read_comparison(comparison);
    for (; depth > 0 && scanner_.accept(")"); --depth) ++comparison.closes;
    select_->conditions.push_back(comparison);

    Scanner ahead = scanner_;
    if (!ahead.accept_any({"and", "or"})) break;
    link = scanner_.peek().is("or") ? Comparison::kOr : Comparison::kAnd;
    if (link == Comparison::kAnd && depth == 0 && select_->area.shape == Area::kEverywhere &&
        shape_at(ahead) != Area::kEverywhere) {
      break;
    }
    scanner_ = ahead;
  }
  if (depth > 0) scanner_.fail("AND, OR or \")\"");
}

void QueryParser::read_comparison(Comparison& comparison) {
  if (shape_at(scanner_) != Area::kEverywhere) {
    scanner_.fail("a comparison (a query has one area, before or after its other conditions)");
  }
  comparison.column = read_name(3, "a column");
  if (!is_comparison(scanner_.peek())) scanner_.fail("=, !=, <, <=, > or >=");
  comparison.symbol = scanner_.take().plain;

  if (scanner_.at(Token::kNumber) || scanner_.peek().is_any({"-", "+"})) {
    comparison.operand = Comparison::kNumber;
    comparison.number = read_number();
  } else if (scanner_.at(Token::kString) && !scanner_.peek_second().is(".")) {
    comparison.operand = Comparison::kString;
    comparison.string = unquoted(scanner_.take(), *allocator_);
  } else {
    comparison.operand = Comparison::kName;
    comparison.name = read_name(3, "a number, a string or a column");
  }
}

void QueryParser::read_when() {
  const Times& times = select_->times;
  do {
    if (times.start_source.empty() && scanner_.accept("starting")) {
      read_start();
    } else if (times.schedule.empty() && scanner_.accept("every")) {
      read_schedule();
    } else if (times.start_source.empty()) {
      scanner_.fail(times.schedule.empty() ? "STARTING or EVERY" : "STARTING");
    } else {
      scanner_.fail(times.schedule.empty() ? "EVERY or the end of the query"
                                           : "the end of the query");
    }
  } while (scanner_.accept_any({",", "and"}) || !at_end());
}

// The text up to the next part of the WHEN clause, whether in quotes or not.
string_view QueryParser::read_phrase() {
  const auto starts_part = [](const Token& token) {
    return token.is_any({"starting", "for", "every"});
  };
  string_view phrase = scanner_.peek().source.substr(0, 0);
  while (!at_end() && !starts_part(scanner_.peek())) {
    if (scanner_.peek().is_any({",", "and"}) && starts_part(scanner_.peek_second())) break;
    if (scanner_.at(Token::kUnclosedString)) {
      scanner_.fail("a closing quote");
      break;
    }
    phrase = stretch(phrase, scanner_.take().source);
  }
  return phrase;
}

void QueryParser::read_start() {
  Times& times = select_->times;
  const string_view first = scanner_.peek().source;
  times.start_source = read_phrase();
  times.start = plain_timestamp(times.start_source, *allocator_);
  if (times.start.empty()) scanner_.fail({ParseError::kSyntax, first, "a date"});
  if (scanner_.peek_second().is("for")) scanner_.accept(",");
  if (scanner_.accept("for")) read_duration();
}

void QueryParser::read_duration() {
  Vector<char> text(*allocator_);
  std::array<bool, std::size(kUnits)> used{};
  do {
    if (!scanner_.at(Token::kNumber)) scanner_.fail("a duration, such as 5 DAYS");
    const string_view amount = scanner_.take().source;
    const auto* unit = std::ranges::find_if(kUnits, [this](const auto& spellings) {
      return std::ranges::any_of(spellings,
                                 [this](string_view s) { return scanner_.peek().is(s); });
    });
    if (unit == std::end(kUnits)) {
      return scanner_.fail("YEARS, MONTHS, WEEKS, DAYS, HOURS, MINUTES or SECONDS");
    }
    if (std::exchange(used[unit - kUnits], true)) scanner_.fail("a unit that is not yet used");
    scanner_.take();

    if (!text.empty()) text.push_back(' ');
    for (const string_view part : {amount, string_view(" "), unit->front()}) {
      for (const char byte : part) text.push_back(byte);
    }
    if (scanner_.peek_second().kind == Token::kNumber) scanner_.accept_any({",", "and"});
  } while (scanner_.at(Token::kNumber));
  select_->times.duration = {text.data(), text.size()};
}

void QueryParser::read_schedule() {
  const string_view phrase = read_phrase();
  if (auto error = Schedule(*allocator_).parse(phrase, End::kIncluded)) {
    if (error->found.empty()) error->found = scanner_.peek().source;
    scanner_.fail(*error);
  }
  select_->times.schedule = tidied(phrase, *allocator_);
}

}  // namespace

std::optional<ParseError> parse_query(string_view text, Allocator& allocator, Select& select) {
  return QueryParser(text, allocator, select).parse();
}

}  // namespace ubtree::language

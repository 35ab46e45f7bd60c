#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "esql/pure/query.h"
#include "esql/pure/query_start.h"
#include "esql/pure/street.h"
#include "unit/arena.h"

namespace ubtree::language {
namespace {

class Esql : public testing::Test {
 protected:
  const Select& parsed(std::string_view text) {
    Select& select = *arena_.make<Select>(arena_);
    const auto error = parse_query(text, arena_, select);
    EXPECT_FALSE(error) << text << ": expected " << (error ? error->expected : "");
    return select;
  }

  std::string error_in(std::string_view text) {
    Select select(arena_);
    const auto error = parse_query(text, arena_, select);
    return error ? std::to_string(position_of(error->found, text)) + ": " + error->expected : "";
  }

  std::vector<Vertex> stretch_of(const Block& block, double low, double high) {
    Vector<Vertex> stretch(arena_);
    cut_stretch(block, low, high, stretch);
    return {stretch.begin(), stretch.end()};
  }

  Arena arena_;
};

TEST_F(Esql, ReadsEveryPart) {
  const Select& select = parsed(
      "select ea, Count(v.ea) FROM s.v WHERE CENTER=(-1.5,+2e3) RADIUS=.5 (a!=-1 or b>='x') and "
      "c=d WHEN STARTING \"Jan 21, 1991\" FOR 1 MONTH, 17 Days EVERY Tues \"16:30\" - Wed '8:15';");
  ASSERT_EQ(select.outputs.size(), 2U);
  EXPECT_EQ(select.outputs[1].aggregate, "count");
  EXPECT_EQ(select.outputs[1].column.count, 2U);
  EXPECT_EQ(select.area.shape, Area::kCircle);
  EXPECT_TRUE(select.area.numbers[0].negative);
  EXPECT_EQ(select.area.numbers[1].digits, "2e3");
  EXPECT_EQ(select.area.distance.digits, ".5");
  ASSERT_EQ(select.conditions.size(), 3U);
  EXPECT_EQ(select.conditions[0].opens, 1U);
  EXPECT_EQ(select.conditions[0].symbol, "<>");
  EXPECT_EQ(select.conditions[1].link, Comparison::kOr);
  EXPECT_EQ(select.conditions[1].closes, 1U);
  EXPECT_EQ(select.conditions[2].operand, Comparison::kName);
  EXPECT_EQ(select.times.start, "Jan 21, 1991");
  EXPECT_EQ(select.times.duration, "1 months 17 days");
  EXPECT_EQ(select.times.schedule, "Tues \"16:30\" - Wed '8:15'");
}

TEST_F(Esql, KeepsWhatAStringHolds) {
  EXPECT_EQ(parsed("SELECT * WHERE a = \"It's \"\"X\"\"\"").conditions[0].string, "It's \"X\"");
  EXPECT_EQ(parsed("SELECT * WHERE a = \"\u201cx\u00a0\u2013\u201d\"").conditions[0].string,
            "\u201cx\u00a0\u2013\u201d");
  EXPECT_EQ(parsed("SELECT * WHERE a = \u201cO\u2019Neil\u201d").conditions[0].string,
            "O\u2019Neil");
}

TEST_F(Esql, FindsTheEndOfAStreetsName) {
  EXPECT_EQ(parsed("SELECT * WHERE STREET St.  John's Rd RANGE #1-#2 DISTANCE 3").area.street,
            "St. John's Rd");
  EXPECT_EQ(parsed("SELECT * WHERE STREET 41st Range Ave. RANGE 1 -2 DISTANCE 3").area.street,
            "41st Range Ave.");
  EXPECT_EQ(parsed("SELECT * WHERE STREET \"Range 9\" RANGE 1 to 2 DISTANCE 3").area.street,
            "Range 9");
  EXPECT_EQ(parsed("SELECT * WHERE street = 'Main' AND center = 3").conditions.size(), 2U);
}

TEST_F(Esql, KeepsAnApostropheAtTheEndOfAStreetsName) {
  EXPECT_EQ(parsed("SELECT * WHERE STREET St James\u2019 RANGE 1-2 DISTANCE 3").area.street,
            "St James'");
}

TEST_F(Esql, GivesTheSpellingsOfAStreetOneKey) {
  for (const char* name : {"St. Mary's-on-Sea Rd", " ST.MARY\u2019S \u2013 ON--SEA  RD ",
                           "St.\u00a0Ma\u00adry\u02bcs-on-Sea\tRd"}) {
    EXPECT_EQ(street_key(name, arena_), "ST.MARY'S-ON-SEA RD") << name;
  }
  EXPECT_NE(street_key("1 1st St", arena_), street_key("11st St", arena_));
}

TEST_F(Esql, TellsAnOffsetFromTheEndOfAPeriod) {
  for (const std::string time :
       {"9am-11am",     "9 a.m. - 11 a.m.", "9-11am",        "9am-11",
        "9am-5",        "9:00-5:00",        "9:00-11:00",    "09:00-11:00",
        "10:00-12",     "07:00-09:00",      "09:00 - 05:00", "9am-noon",
        "noon-2",       "9pm-midnight",     "0900-1100",     "10:00:00-11:00:00",
        "9am PST-11am", "9am+11am",         "9:30pm-10:30",  "9:00-17:00",
        "- 8"}) {
    EXPECT_NE(doubtful_offset("Jan 6, 2024 " + time), "") << time;
  }
  for (const std::string time : {"", "09:00-05", "06:00-08", "09:00-05:00", "09:00-0500", "9am-05",
                                 "9am -11:00", "09:00:00-11:00", "04:05:06.789-8", "22:00-06:00",
                                 "T09:00-11:00", "09:00+11:00", "9am UTC-5", "0900-0500", "a.d."}) {
    EXPECT_EQ(doubtful_offset("2024-01-06 " + time), "") << time;
  }
  EXPECT_EQ(doubtful_offset("9:00 6-Jan-2024"), "");
  EXPECT_EQ(doubtful_offset("today+1"), "+1");
}

TEST_F(Esql, SaysWhereAndWhatItExpected) {
  EXPECT_EQ(error_in(""), "1: SELECT");
  EXPECT_EQ(error_in("SELECT \u00e9\u00e9, FROM t"), "12: a column or an aggregate");
  EXPECT_EQ(error_in("SELECT median(a)"), "8: COUNT, AVG, MAX, MIN or SUM");
  EXPECT_EQ(error_in("SELECT sum(*)"), "12: a column");
  EXPECT_EQ(error_in("SELECT a WHERE SQUARE = (1, 2, 3)"), "33: \",\"");
  EXPECT_EQ(error_in("SELECT a WHERE (a = 1"), "22: AND, OR or \")\"");
  EXPECT_EQ(error_in("SELECT a WHERE a = \"b"), "20: a closing quote for this string");
  EXPECT_EQ(error_in("SELECT a WHERE a = NULL"), "20: a number, a string or a column");
  EXPECT_EQ(error_in("SELECT a WHERE STREET 'A RANGE 1-2"), "23: a closing quote for this string");
  EXPECT_EQ(error_in("SELECT a WHERE STREET A St"), "27: RANGE and two house numbers");
  EXPECT_EQ(error_in("SELECT a WHEN STARTING FOR 1 DAY"), "24: a date");
  EXPECT_EQ(error_in("SELECT a WHEN STARTING today FOR 1 DAY 2 DAYS"),
            "42: a unit that is not yet used");
  EXPECT_EQ(error_in("SELECT a WHEN EVERY mon - STARTING today"), "27: a day of the week");
  EXPECT_EQ(error_in("SELECT a; SELECT b"), "11: the end of the query");
}

TEST_F(Esql, LimitsNesting) {
  const auto nested = [](size_t depth) {
    return "SELECT * WHERE " + std::string(depth, '(') + "a=1" + std::string(depth, ')');
  };
  EXPECT_EQ(error_in(nested(100)), "");
  EXPECT_EQ(error_in(nested(101)), "116: fewer parentheses");
}

TEST_F(Esql, CutsAStretchFromAStreet) {
  using Line = std::vector<Vertex>;
  const Line line{{0, 0}, {30, 40}, {30, 40}, {30, 90}};
  const Block rising{line, 100, 200};
  EXPECT_EQ(stretch_of(rising, 110, 160), (Line{{6, 8}, {30, 40}, {30, 50}}));
  EXPECT_EQ(stretch_of(rising, 0, 999), (Line{{0, 0}, {30, 40}, {30, 90}}));
  EXPECT_EQ(stretch_of(rising, 200, 300), (Line{{30, 90}, {30, 90}}));
  EXPECT_EQ(stretch_of(rising, 201, 300), Line{});
  EXPECT_EQ(stretch_of({line, 200, 100}, 110, 140), (Line{{30, 50}, {30, 80}}));
  EXPECT_EQ(stretch_of({line, 7, 7}, 1, 9), (Line{{0, 0}, {30, 40}, {30, 90}}));
  EXPECT_EQ(stretch_of({{line.data(), 1}, 1, 9}, 2, 3), (Line{{0, 0}, {0, 0}}));
}

}  // namespace
}  // namespace ubtree::language

#include "schedule/pure/schedule.h"

#include <gtest/gtest.h>

#include <random>
#include <string>

#include "schedule/pure/clock_time.h"
#include "unit/arena.h"
#include "unit/week.h"

namespace ubtree::language {
namespace {

void expect_all(const std::string& week, std::initializer_list<const char*> spellings) {
  for (const char* text : spellings) EXPECT_EQ(week_of(text), week) << text;
}

TEST(Schedule, ReadsDays) {
  expect_all("Mon 00:00 - Sat 00:00",
             {"mon-fri", "MONDAY - FRIDAY", "Mo\u2013Fr", "Mon. to Fri.", "weekdays", "mon--fri",
              "on Mondays through Fridays", "\ufeffmon\u00a0\u2014\u202ffri;\r\n", "mon..fri",
              "mon, tues, weds, thurs and fri", "mon tue wed thur fri", "mon-fri 00:00-24:00"});
  expect_all("Sat 00:00 - end 00:00", {"sat-sun", "Sat & Sun", "sat/sun", "sat sun", "weekends"});
  expect_all("Sat 00:00 - Sun 00:00", {"sat", "every Saturday", "Sats", "sat-sat", "'sat'"});
  expect_all("Mon 00:00 - Tue 00:00, Fri 00:00 - end 00:00", {"fri-mon", "mon, fri-sun"});
  expect_all("Mon 00:00 - end 00:00", {"mon-sun", "wed-tue", "every day", "00:00-24:00",
                                       "09:00-09:00", "wed 10:00 - wed 10:00"});
}

TEST(Schedule, ReadsTimes) {
  expect_all("Tue 09:00 - Tue 17:00",
             {"tue 09:00-17:00", "Tues 9:00:00 - 17:00:00", "tue 9am-5pm", "tue 9 A.M. to 5 p.m.",
              "tue 9-17", "tue 9-5pm", "tue 9am-5", "tue 0900-1700", "tue 9.00-17.00", "tue 9h-17h",
              "tue 9H00-17H00", "9:00-17:00 on Tuesdays", "Tuesday: from 9:00 until 17:00.",
              "tue9:00-tue17:00", "tue 9-12, 12-17", "tue 9-15; tue 11-17", "tue 9:00 17:00"});
  expect_all("Tue 00:00 - Tue 12:00", {"tue 12am-12pm", "tue midnight-noon", "tue 0-12 noon"});
  expect_all("Tue 12:00 - Tue 17:00", {"tue noon-5", "tue 12pm-5", "tue noon to 5:00"});
  expect_all("Tue 09:00 - Tue 12:00, Wed 10:00 - Wed 11:00",
             {"tue 9-noon wed 10-11", "9-12 tue, 10-11 wed"});
  expect_all("Tue 13:00 - Tue 17:00", {"tue 1-5pm", "tue 1:00-5:00 PM"});
  expect_all("Tue 22:00 - Wed 00:00", {"tue 22:00-24:00", "tue 22:00-00:00", "tue 10pm-midnight",
                                       "tue 22:00 - tue 24:00", "tue 10pm - tue midnight"});
  expect_all("Tue 22:00 - Wed 02:00", {"tue 22-2", "tue 10-2am", "tue 10pm-2"});
  expect_all("Tue 01:02:03 - Tue 23:59:59", {"tue 1:2:3-23:59:59", "tue 010203-235959"});
}

TEST(Schedule, PassesMidnightAndTheEndOfTheWeek) {
  expect_all("Fri 20:30 - Sat 08:30",
             {"Friday 20:30 - Saturday 8:30", "fri 20:30-8:30", "Fri. 8:30pm to Sat. at 8:30am",
              "FRIDAY \"20:30\"- SATURDAY \u201c8:30\u201d"});
  expect_all("Mon 00:00 - Mon 06:00, Sun 22:00 - end 00:00", {"sun 22-6", "sun 22:00 - mon 6:00"});
  expect_all("Mon 00:00 - Mon 02:00", {"sun 24:00-02:00", "sun 24:00 - mon 2:00"});
  expect_all("Mon 00:00 - Wed 09:00, Wed 10:00 - end 00:00", {"wed 10:00 - wed 9:00"});
  expect_all("Mon 09:00 - Mon 17:00, Sat 10:00 - Sat 14:00",
             {"mon 9-17; sat 10-14", "mon 9-17, sat 10-14", "mon 9-17\r\nsat 10-14"});
}

TEST(Schedule, IncludesATimeButNotTheMidnightAfterADay) {
  EXPECT_EQ(week_of("tue 10:00-11:00", End::kIncluded), "Tue 10:00 - Tue 11:00]");
  EXPECT_EQ(week_of("tue-thu", End::kIncluded), "Tue 00:00 - Fri 00:00");
  EXPECT_EQ(week_of("sun 22:00-24:00", End::kIncluded),
            "Mon 00:00 - Mon 00:00], Sun 22:00 - end 00:00");
}

TEST(Schedule, PointsAtWhatIsWrong) {
  expect_all("error at 1", {"", "t", "month", "9-midnight", "25:00-26:00", "24:01-3:00", "13pm-2pm",
                            "0960-1100", "99999999999999999999-1"});
  expect_all("error at 3", {"9:60-10:00", "9.5-11", "9-5", "9:"});
  expect_all("error at 4", {"17 00"});
  expect_all("error at 5", {"mon-", "tue thu", "mon\u2013x", "mon fry", "9:00"});
  expect_all("error at 10", {"fri-17:00", "fri 20:30, sat 8:30"});
  expect_all("error at 17", {"fri 9-17, 10-14 sat"});
  expect_all("error at 16", {"fri 20:30 - sat"});
}

TEST(Schedule, KeepsTheClockOf24HoursWhereNothingSpeaksAgainstIt) {
  expect_all("Mon 01:00 - Mon 04:00", {"mon 1-4", "mon 1:00-3:00, 2:00-4:00", "mon 1:00 - mon 4"});
  expect_all("Mon 08:00 - Mon 11:00", {"mon 10:00-11:00, 08:00-10:00", "mon 8-10, 9-11"});
  expect_all("Mon 01:00 - Mon 02:00, Mon 22:00 - Mon 23:00", {"mon 22-23, 1-2", "mon 1-2, 22-23"});
  expect_all("Sat 06:00 - Sun 06:00", {"sat 06:00-06:00", "sat 6:00 - sun 6:00"});
  expect_all("Mon 18:00 - Tue 07:00", {"mon 6pm-07:00", "mon 6pm - tue 7"});
  EXPECT_EQ(hours_a_week("Fri 5pm - Mon 8:00"), 63);
}

TEST(Schedule, NarrowsDaysByMoreExactOnes) {
  expect_all("Sat 00:00 - end 00:00", {"daily sat-sun", "weekends daily", "each weekend day",
                                       "weekend days", "week-ends", "every day, sat & sun"});
  expect_all("Mon 00:00 - Sun 00:00", {"weekdays, sat", "weekdays sat", "sat and week days"});
  expect_all("Sat 09:00 - Sat 17:00", {"daily 9-17 on sat", "sat 9-17, daily", "9-17 daily sat"});
  expect_all("error at 13", {"daily 9-17, mon-fri", "open daily; mon-fri 9-17"});
  expect_all("error at 1", {"daily and sun", "daily, sun 9-17", "weekdays & mon"});
}

TEST(Schedule, TakesOutClosedDays) {
  expect_all("Mon 09:00 - Mon 17:00",
             {"mon-tue 9-17; tue off", "closed tue; mon-tue 9-17", "mon-tue except tue 9-17",
              "mon-tue (closed tue) 9-17", "9-17 mon-tue, except on tue", "mo-su off; mo 9-17",
              "sat closed sun closed mon 9-17", "9-17, tue-sun closed", "tue: closed\nmon: 9-17"});
  expect_all("Mon 00:00 - Tue 00:00", {"mon, closed tue", "mon\nclosed tue", "all day mon"});
  expect_all("Tue 00:00 - end 00:00", {"tue-sun (closed mon)", "24/7 but closed mon",
                                       "daily; except mon", "tue-sun, closed mon, all day"});
  expect_all("Mon 22:00 - Tue 02:00", {"mon-tue 22-2; closed tue"});
  for (const char* text :
       {"closed sun", "mon closed tue", "closed sat, sun, mon 9-17", "9-17, sat, sun closed",
        "daily 9-17 except sat, sun 10-14", "mon 9-17; mon 12-13 off", "mon 9-17; closed mon 12-13",
        "mon 9-17 except 12-13", "mon 09:00 - fri 17:00; closed wed"}) {
    EXPECT_TRUE(week_of(text).starts_with("error")) << text << ": " << week_of(text);
  }
}

TEST(Schedule, AddsRulesUnlessOneIsAnException) {
  expect_all("Mon 09:00 - Mon 17:00, Tue 09:00 - Tue 20:00",
             {"mon-tue 9-17; tue 9-20", "mon-tue 9-17; tue 17-20", "mon-tue 9-17 and tue 12-20",
              "mon-tue 9-20; mon 9-17", "tue 9-20; mon-tue 9-17"});
  expect_all("error at 15", {"mon-tue 9-17; tue 12-20", "tuesday 9-12; mon-tue 9-17"});
  EXPECT_EQ(hours_a_week("22:00-06:00; sat-sun"), 88);
  EXPECT_EQ(hours_a_week("sat-sun; 22:00-06:00"), 88);
  EXPECT_EQ(hours_a_week("mon-fri; fri 22-2"), 122);
  EXPECT_EQ(hours_a_week("mon-fri 9-17, all day sat"), 64);
  EXPECT_EQ(week_of("Mon-Fri 9-17, 9-20 Thu, Sat 10-14"), "error at 20");
}

// Writes every window of whole hours as its writer might, and compares with what was meant.
TEST(Schedule, ReadsEveryPairOfHoursAsMeantOrNotAtAll) {
  const auto on_dial = [](int hour) { return (hour + 11) % 12 + 1; };
  const auto dial = [&](int hour, int style) {
    const std::string digits = std::to_string(on_dial(hour));
    return style == 2 ? two_digits(on_dial(hour)) + ":00" : digits + (style == 1 ? ":00" : "");
  };
  const auto half = [](int hour) { return hour % 24 < 12 ? "am" : "pm"; };
  for (int start = 0; start < 24; ++start) {
    for (int end = start + 1; end <= start + 24; ++end) {
      const std::string meant =
          spelled({start * kSecondsPerHour}) + " - " + spelled({end * kSecondsPerHour});
      const auto expect = [&](const std::string& from, const std::string& to, bool may_refuse) {
        const std::string week = week_of(std::string("mon ").append(from).append("-").append(to));
        if (may_refuse && week.starts_with("error")) return;
        EXPECT_EQ(week, meant) << from << "-" << to;
      };
      const int last = end % 24;
      const bool fits_dial = start >= 1 && start <= 12 && last >= 1 && last <= start;
      expect(two_digits(start) + ":00", two_digits(last) + ":00", fits_dial && last >= 10);
      expect(std::to_string(start) + "h", std::to_string(last) + "h", false);
      expect(std::to_string(start), std::to_string(last), fits_dial);
      expect(std::to_string(start) + ":00", std::to_string(last) + ":00", fits_dial);
      for (int style = 0; style < 3; ++style) {
        const std::string from = dial(start, style);
        const std::string to = dial(end, style);
        expect(from + half(start), to + half(end), false);
        if (end - start > 12) continue;
        expect(from, to + half(end), style == 2);
        expect(from + half(start), to, style == 2);
        if (style < 2 && start >= 6 && start <= 12 && end > 12) expect(from, to, true);
      }
    }
  }
}

TEST(Schedule, ListsWhatAClockWouldShow) {
  std::mt19937_64 random(1);
  for (int round = 0; round < 300; ++round) {
    const auto draw = [&](int64_t limit) { return static_cast<int64_t>(random() % limit); };
    const int64_t first = draw(7 * 24);
    const int64_t last = (first + 1 + draw(7 * 24 - 1)) % (7 * 24);
    const auto moment = [](int64_t hour) { return spelled({hour * kSecondsPerHour}); };
    const bool closed = round % 2 == 0;
    Arena arena;
    Schedule schedule(arena);
    ASSERT_FALSE(schedule.parse(moment(first) + "-" + moment(last),
                                closed ? End::kIncluded : End::kExcluded));

    const int64_t start = draw(2000) - 1000;
    const int64_t end = start + draw(500);
    const int64_t offset = draw(25) - 12;
    Vector<Window> windows(arena);
    ASSERT_TRUE(schedule.list({{start * kSecondsPerHour}, {end * kSecondsPerHour}},
                              offset * kSecondsPerHour, windows));
    for (int64_t hour = start - 30; hour < end + 30; ++hour) {
      const int64_t since_first = floor_mod(hour + offset + 5 * 24 - first, 7 * 24);  // a Saturday
      const bool shown = since_first < floor_mod(last - first, 7 * 24) + (closed ? 1 : 0);
      const Edge instant{hour * kSecondsPerHour};
      const auto holds = [&](const Window& w) { return w.start <= instant && instant < w.end; };
      ASSERT_EQ(std::ranges::count_if(windows, holds), shown && hour >= start && hour < end);
    }
  }
}

TEST(Schedule, RespellsDatesForTheServer) {
  Arena arena;
  EXPECT_EQ(plain_timestamp("\u201cJan.\u00a021st, 1991 9 p.m.\u201d", arena),
            "Jan 21, 1991 9:00 pm");
  EXPECT_EQ(plain_timestamp("1991\u201103\u201123T10:00:00.5+02", arena),
            "1991-03-23T10:00:00.5+02");
  EXPECT_EQ(plain_timestamp("23.03.1991 9:30am", arena), "23.03.1991 9:30am");
}

}  // namespace
}  // namespace ubtree::language

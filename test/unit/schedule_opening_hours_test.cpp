// Opening hours as shops, clinics and timetables print them. The texts and their hours a week are
// model-labelled.
#include <gtest/gtest.h>

#include <string>

#include "schedule/pure/schedule.h"
#include "unit/week.h"

namespace ubtree::language {
namespace {

struct Notice {
  const char* text;
  double hours;
  const char* plainly;  // the same on the 24-hour clock, which also pins where the hours lie
};

constexpr Notice kNotices[] = {
    // Shops
    {"Mon-Fri 9am-5pm", 40, "mon-fri 09-17"},
    {"Monday to Saturday, 9.30am to 6pm", 51, "mon-sat 0930-18"},
    {"Mon\u2013Sat 8:00\u201320:00, Sun 10:00\u201316:00", 78, "mon-sat 08-20; sun 10-16"},
    {"Mon thru Fri 8 a.m. - 4:30 p.m.", 42.5, "mon-fri 08-1630"},
    {"Sat & Sun 10am-4pm", 12, "sat-sun 10-16"},
    {"M-F 9a-5p", 40, "mon-fri 09-17"},
    {"9a-5p M-F", 40, "mon-fri 09-17"},
    {"Open daily 7am - 11pm", 112, "07-23"},
    {"Open 7 days a week, 10am-6pm", 56, "10-18"},
    {"Daily Mon-Fri 9am-5pm", 40, "mon-fri 09-17"},
    {"Mon-Fri 9am-5pm daily", 40, "mon-fri 09-17"},
    {"9am-5pm every day, Monday to Friday", 40, "mon-fri 09-17"},
    {"every weekend day 10-14", 8, "sat-sun 10-14"},
    {"Weekdays (Mon-Thu) 8am-6pm", 40, "mon-thu 08-18"},
    {"Business days 8:30am\u20135pm", 42.5, "mon-fri 0830-17"},
    {"Opening hours: Mon-Fri 09:00-18:00 | Sat 09:00-13:00", 49, "mon-fri 09-18; sat 09-13"},
    {"Mon - Fri: 9:00 AM - 5:30 PM\nSat: 9:00 AM - 1:00 PM\nSun: Closed", 46.5,
     "mon-fri 09-1730; sat 09-13"},
    {"Monday\nClosed\nTuesday\n9\u202fAM\u2009\u2013\u20095\u202fPM\nWednesday\nOpen 24 hours", 32,
     "tue 09-17; wed"},
    {"Mon - 9am to 5pm\r\nTue - 9am to 1pm\r\nWed - closed", 12, "mon 09-17; tue 09-13"},
    {"- Mon-Fri 8-18\n- Sat 8-13", 55, "mon-fri 08-18; sat 08-13"},
    {"9am-6pm Mon-Fri, 10am-4pm Sat", 51, "mon-fri 09-18; sat 10-16"},
    {"9am-6pm Mon-Fri\n10am-4pm Sat", 51, "mon-fri 09-18; sat 10-16"},
    {"9am-6pm Mon-Fri, Sat 10am-4pm", 51, "mon-fri 09-18; sat 10-16"},
    {"9am-6pm Mon-Sat, Sun closed", 54, "mon-sat 09-18"},
    {"Mon-Sat 9am-6pm, closed Sundays", 54, "mon-sat 09-18"},
    {"Mon-Fri 9-17 Sat closed Sun 10-14", 44, "mon-fri 09-17; sun 10-14"},
    {"Mon-Sat 9am-6pm (Thu 9am-8pm)", 56, "mon-wed, fri-sat 09-18; thu 09-20"},
    {"Daily 8am-10pm, Sun 10am-4pm", 90, "mon-sat 08-22; sun 10-16"},
    {"Daily 9am-5pm except Sunday 12pm-6pm", 54, "mon-sat 09-17; sun 12-18"},
    {"Mon-Sat 10:00 AM - 08:00 PM", 60, "mon-sat 10-20"},
    {"Mon-Fri 09:00 AM - 17:00 PM", 40, "mon-fri 09-17"},
    {"Tue-Sat 9h-12h30 14h-19h", 42.5, "tue-sat 09-1230, 14-19"},
    {"Mon-Fri 9h-12h 14h-18h", 35, "mon-fri 09-12, 14-18"},
    {"Mon.-Fri. 8.00-18.30", 52.5, "mon-fri 08-1830"},
    {"24/7", 168, "mon-sun"},
    {"Open 24 hours", 168, "mon-sun"},
    {"24 hours a day, 7 days a week", 168, "mon-sun"},
    {"Mon-Fri 24 hrs; Sat 6am-10pm", 136, "mon-fri; sat 06-22"},
    // Museums and libraries
    {"Tue-Sun 10am-5pm. Closed Mondays.", 42, "tue-sun 10-17"},
    {"Closed Mon, Tue-Sun 10:00-18:00", 48, "tue-sun 10-18"},
    {"Closed Monday\nTuesday-Sunday 10am-6pm", 48, "tue-sun 10-18"},
    {"Daily except Tuesday, 9am-6pm", 54, "wed-mon 09-18"},
    {"10am-5pm daily (closed Mon)", 42, "tue-sun 10-17"},
    {"Every day but not Mon & Tue 11-17", 30, "wed-sun 11-17"},
    {"Mon, Wed & Fri 1-5pm", 12, "mon, wed, fri 13-17"},
    {"Sundays noon to 5", 5, "sun 12-17"},
    {"Saturdays between 10am and 1pm", 3, "sat 10-13"},
    // Clinics
    {"mon 9-12, 1-5", 7, "mon 09-12, 13-17"},
    {"Mon-Fri 8:30-12:30 & 1:30-5:30", 40, "mon-fri 0830-1230, 1330-1730"},
    {"Mon-Fri 8am-12pm, 2-6", 40, "mon-fri 08-12, 14-18"},
    {"Tues/Thurs 9-11am and 4-6pm", 8, "tue, thu 09-11, 16-18"},
    {"MWF 8-11am", 9, "mon, wed, fri 08-11"},
    {"Wed 01:00-05:00 pm", 4, "wed 13-17"},
    {"Mon 09:00am-05:00", 8, "mon 09-17"},
    {"Mon-Fri 0800-1630 hours", 42.5, "mon-fri 08-1630"},
    {"Mon-Fri 8am-6pm except Wed, Sat 9am-12 noon", 43, "mon, tue, thu, fri 08-18; sat 09-12"},
    {"Weekdays 6:30pm-8am and weekends", 107.5, "mon-fri 1830-08; sat-sun"},
    {"Fri 6pm - Mon 8am", 62, "fri 18:00 - mon 08:00"},
    // Restaurants and bars
    {"Tue-Sun 11:30am-2:30pm, 5:30-10", 45, "tue-sun 1130-1430, 1730-22"},
    {"Daily noon-midnight", 84, "12-24"},
    {"Fri & Sat 9pm-2am", 10, "fri-sat 21-02"},
    {"Thu-Sat 20-4", 24, "thu-sat 20-04"},
    {"Wed-Sun 18:00-02:00", 40, "wed-sun 18-02"},
    {"Sun-Thu 11:00-23:00, Fri-Sat 11:00-2:00", 90, "sun-thu 11-23; fri-sat 11-02"},
    {"Sat 10h30-2h30", 16, "sat 1030-0230"},
    // Timetables and OpenStreetMap
    {"22:00-6:00", 56, "22-06"},
    {"Daily 05:00-01:00", 140, "05-01"},
    {"Mon-Fri 6:30-9:30, 16:00-19:00", 30, "mon-fri 0630-0930, 16-19"},
    {"Weekdays 7-9, 4-6", 20, "mon-fri 07-09, 16-18"},
    {"Mon 9 - Fri 5pm", 104, "mon 09:00 - fri 17:00"},
    {"Mo-Fr 08:00-12:00,13:00-17:30; Sa 08:00-12:00", 46.5, "mon-fri 08-12, 13-1730; sat 08-12"},
    {"Mo-Su 10:00-20:00; Tu off", 60, "wed-mon 10-20"},
    {"Mo-Sa 09:00-18:00; We 09:00-13:00", 49, "mon, tue, thu-sat 09-18; wed 09-13"},
    {"08:00-18:00; Sa,Su off", 50, "mon-fri 08-18"},
    {"24/7; Su 10:00-16:00", 150, "mon-sat; sun 10-16"},
};

// Here the hours are those of the spelling that the error leads to.
struct DoubtfulNotice {
  Notice notice;
  const char* cause;  // a part of the error
};

constexpr DoubtfulNotice kDoubtfulNotices[] = {
    {{"weekdays 9:00-5:00", 40, "weekdays 9:00-17:00"}, "am or pm"},
    {{"Mon-Fri 9-5:30", 42.5, "Mon-Fri 9-5:30pm"}, "am or pm"},
    {{"Mon-Sat 9.30-5.30", 48, "Mon-Sat 9.30-17.30"}, "am or pm"},
    {{"Daily 7:00-7:00", 84, "Daily 7:00am-7:00pm"}, "am or pm"},
    {{"Mon-Fri 9:00-17:00, Sat 9:00-1:00", 44, "Mon-Fri 9:00-17:00, Sat 9:00-13:00"}, "am or pm"},
    {{"Mon-Sat 10am-6pm, Sun 1-5", 52, "Mon-Sat 10am-6pm, Sun 1-5pm"}, "am or pm"},
    {{"Mon 9-12; Tue 2-6", 7, "Mon 9-12; Tue 2-6pm"}, "am or pm"},
    {{"Mon 7-12, 7-9", 7, "Mon 7-12, 7-9pm"}, "am or pm"},
    {{"Fri 6:00-midnight", 6, "Fri 6:00pm-midnight"}, "am or pm"},
    {{"Mon 09:00-12:00, 02:00-06:00", 7, "Mon 09:00-12:00, 14:00-18:00"}, "am or pm"},
    {{"Mon 09:00-01:00, 02:00-06:00", 8, "Mon 09:00-13:00, 14:00-18:00"}, "am or pm"},
    {{"mon 09:00-11:00pm", 2, "mon 09:00pm-11:00pm"}, "am or pm"},
    {{"Mon 9am - Fri 5", 104, "Mon 9am - Fri 5pm"}, "am or pm"},
    {{"Fri 5 - Mon 9am", 64, "Fri 5pm - Mon 9am"}, "am or pm"},
    {{"Mon 9:00 - Fri 5:00", 104, "Mon 9:00 - Fri 17:00"}, "am or pm"},
    {{"mon 9am, wed 9am", 48, "mon 9am - wed 9am"}, "window ends"},
    {{"Sun 8:00 9:30 11:00 18:00", 8.5, "Sun 8:00-9:30 11:00-18:00"}, "window ends"},
    {{"Mon-Fri 9-12; 14-17", 30, "Mon-Fri 9-12, 14-17"}, "days of these hours"},
    {{"Mon-Fri; 9-17", 40, "Mon-Fri 9-17"}, "days of these hours"},
    {{"Daily 9-17, Sun 12-18", 54, "Daily 9-17 except Sun 12-18"}, "except"},
    {{"Mon-Fri 9-17, closed 12-13", 35, "Mon-Fri 9-12, 13-17"}, "open hours"},
    {{"Mo-Fr 09:00-17:00; PH off", 40, "Mo-Fr 09:00-17:00"}, "holidays"},
    {{"Open 24-7", 168, "Open 24/7"}, "24/7"},
};

TEST(OpeningHours, AreReadAsMeant) {
  for (const Notice& notice : kNotices) {
    EXPECT_EQ(hours_a_week(notice.text), notice.hours) << notice.text;
    EXPECT_EQ(week_of(notice.text), week_of(notice.plainly)) << notice.text;
  }
}

TEST(OpeningHours, AreRefusedWithTheCauseIfInDoubt) {
  for (const auto& [notice, cause] : kDoubtfulNotices) {
    Arena arena;
    const auto error = Schedule(arena).parse(notice.text, End::kExcluded);
    EXPECT_NE(std::string(error ? error->expected : "").find(cause), std::string::npos)
        << notice.text << ": " << week_of(notice.text);
    EXPECT_EQ(hours_a_week(notice.plainly), notice.hours) << notice.plainly;
  }
}

}  // namespace
}  // namespace ubtree::language

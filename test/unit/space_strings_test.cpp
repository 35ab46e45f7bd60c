#include <gtest/gtest.h>

#include "space/learn_strings.h"
#include "unit/model_index.h"

namespace ubtree {
namespace {

using Strings = std::vector<std::string>;

std::vector<std::byte> learned_scale(Strings strings, size_t room = Annex::kBytes) {
  std::sort(strings.begin(), strings.end());
  const std::vector<std::string_view> views(strings.begin(), strings.end());
  Arena arena;
  Vector<std::byte> stored(arena);
  learn_string_scale(views, StringScale::kMaxKnotBytes, room, stored, arena);
  EXPECT_LE(stored.size(), room);
  return {stored.begin(), stored.end()};
}

std::string padded(size_t number) { return std::to_string(10'000'000 + number).substr(1); }

// Of few letters, the least and the greatest among them, so that prefixes and carries are common.
std::string awkward_string(Random& random) {
  std::string string(random() % 4 == 0 ? 195 : 0, 'p');
  for (size_t n = random() % 14; n > 0; --n) {
    string += std::string_view("\0\1a\xFE\xFF", 5)[random() % 5];
  }
  return string;
}

TEST(StringScale, KeepsTheOrderOfAnyStrings) {
  Random random(1);
  for (int round = 0; round < 60; ++round) {
    Strings strings(random() % (round % 2 == 0 ? 6 : 1500));
    for (std::string& string : strings) string = awkward_string(random);
    const std::vector<std::byte> stored =
        learned_scale(strings, round % 3 == 0 ? 400 : Annex::kBytes);
    const StringScale scale(stored);
    ASSERT_TRUE(scale.valid());

    for (int i = 0; i < 500; ++i) strings.push_back(awkward_string(random));
    std::sort(strings.begin(), strings.end());
    strings.erase(std::unique(strings.begin(), strings.end()), strings.end());
    for (size_t i = 1; i < strings.size(); ++i) {
      const auto [ordinal, place] = scale.place(strings[i]);
      const Place before = scale.place(strings[i - 1]).among_others;
      ASSERT_TRUE(place.first <= ordinal && ordinal <= place.last);
      ASSERT_TRUE(before.last < place.first ||
                  (before.first == place.first && !before.exact && !place.exact));
      ASSERT_LE(scale.near(ordinal).view(), strings[i]);
      if (strings[i] < "\xFF") {
        ASSERT_GE(scale.near(ordinal, true).view(), strings[i]);
      }
    }
  }
}

TEST(StringScale, GivesFewValuesOrdinalsOfTheirOwn) {
  const Strings states{"", "done", "open", "opened", "sent"};
  const std::vector<std::byte> stored = learned_scale(states);
  for (const std::string& state : states) {
    const auto [ordinal, place] = StringScale(stored).place(state);
    EXPECT_TRUE(place.exact);
    EXPECT_EQ(StringScale(stored).near(ordinal).view(), state);
  }
}

// Also those that come after the sample, as a counter's do.
TEST(StringScale, TellsApartWhatFollowsLongPrefixes) {
  const auto url = [](size_t site, size_t n) {
    return "https://host" + std::to_string(site) + ".example.org/a/long/way/down/" + padded(n);
  };
  Strings sample;
  for (size_t n = 0; n < 60'000; n += 25) sample.push_back(url(n % 3, n));
  const std::vector<std::byte> stored = learned_scale(sample);
  std::map<SignedWide, size_t> ties;
  for (size_t n = 0; n < 90'000; n += 3) {
    ++ties[StringScale(stored).place(url(n < 60'000 ? n / 3 % 3 : 2, n)).among_others.first];
  }
  EXPECT_GT(ties.size(), 9'000);
  for (const auto& [place, count] : ties) EXPECT_LT(count, 300);
}

TEST(StringScale, IsSafeIfItPassesForValid) {
  Random random(2);
  Strings strings(300);
  for (std::string& string : strings) string = awkward_string(random);
  const std::vector<std::byte> sound = learned_scale(strings);
  int refused = 0;
  for (int round = 0; round < 1000; ++round) {
    std::vector<std::byte> stored = sound;
    stored[random() % stored.size()] = static_cast<std::byte>(random());
    const StringScale scale(stored);
    refused += scale.valid() ? 0 : 1;
    for (int i = 0; i < 10 && scale.valid(); ++i) {
      const std::string string = awkward_string(random);
      EXPECT_LE(scale.near(scale.place(string).ordinal).view(), string);
    }
  }
  EXPECT_GT(refused, 300);
}

}  // namespace
}  // namespace ubtree

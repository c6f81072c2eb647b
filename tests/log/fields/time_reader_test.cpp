#include "log/fields/time_reader.h"

#include <gtest/gtest.h>

#include <ctime>
#include <random>

#include "log/fields/value.h"
#include "log/reading.h"

namespace hearsay::log {
namespace {

constexpr std::int64_t hour = 3600;
constexpr std::int64_t day = 24 * hour;

/// The seconds, "no time", or the refusal.
std::string read(TimeReader& reader, const std::string& text) {
  // With no room after the text, the sanitizer sees any read past its end.
  const std::vector<char> exact(text.begin(), text.end());
  try {
    const std::optional<Instant> instant = reader.read({exact.data(), exact.size()});
    return instant ? std::to_string(instant->seconds) : "no time";
  } catch (const BadRecord& bad) {
    return bad.cause + "; " + bad.remedy;
  }
}

std::string read(const std::string& text, const TimeOptions& options = {}) {
  TimeReader reader(options);
  return read(reader, text);
}

std::string printed(std::int64_t seconds, std::int64_t offset, const std::string& format) {
  const std::time_t local = seconds + offset;
  std::tm parts = {};
  gmtime_r(&local, &parts);
  parts.tm_gmtoff = offset;
  std::array<char, 128> text = {};
  return {text.data(), std::strftime(text.data(), text.size(), format.c_str(), &parts)};
}

/// From 1969 to 2068, which a year of two digits spans.
std::int64_t random_time(std::mt19937_64& random) {
  return static_cast<std::int64_t>(random() % (98 * 365 * day)) - 300 * day;
}

TEST(TimeReader, ReadsManySpellingsOfOneInstant) {
  for (const char* text : {"2024-03-05T14:30:00Z",
                           "2024-03-05 14:30",
                           "2024-03-05t15:30:00,0+01:00",
                           "20240305T093000-0500",
                           "2024/3/5 2:30 PM",
                           "2024-03-05 2:30\u202Fp.m.",
                           "2024-03-06 00:00:00 +09:30",
                           "05.03.2024 14:30:00",
                           "5. 3. 2024 14:30",
                           "5-Mar-24 14:30",
                           "March 5th 2024, 14:30:00.000",
                           "Mar 5, 2024 @ 14:30:00.000",
                           "March 5, 2024 at 2:30:00 pm",
                           "Tue, 05 Mar 2024 06:30:00 PST",
                           "Tue, 05 Mar 2024 15:30:00 +0100 (CET)",
                           "Tue Mar 05 15:30:00 CET 2024",
                           "Tue Mar 05 2024 15:30:00 GMT+0100 (Central European Standard Time)",
                           "2024-03-05 15:30:00 +0100 CET m=+0.200",
                           "2024-03-05 17:30:00 +0300 +03",
                           "2024-03-05 09:30:00 EST",
                           "2024-03-05 23:30:00 JST",
                           "2024-03-05 09:30 America/New_York",
                           "2024-03-05T14:30Z[UTC]",
                           "2024-03-05T15:30[Europe/Paris]",
                           "2024-03-05T15:30+01[Europe/Paris]",
                           "2024-03-05-14.30.00.000000",
                           "2024-03-05_14-30-00",
                           "20240305-14:30:00:000"}) {
    EXPECT_EQ(read(text), "1709649000") << text;
  }
}

TEST(TimeReader, AccountsForEveryCharacter) {
  for (const char* text : {"",
                           "soon",
                           "marching",
                           "1.5",
                           "2.0.0",
                           "10.0.0.12",
                           "1709649000",
                           "2024-03",
                           "March 2024",
                           "2024-02-30",
                           "2024-03/05",
                           "2024-03-055",
                           "2024-03-05T",
                           "2024-03-05 25:00",
                           "2024-03-05T24:00:01Z",
                           "2024-03-05 10:61",
                           "2024-03-05T10:00:000Z",
                           "2024-03-05T10:00:00.Z",
                           "2024-03-05T10:00:00+25:00",
                           "2024-03-05T10:00:00Zebra",
                           "2024-03-05 13:00 PM",
                           "2024-03-05 10:00 INFO",
                           "2024-03-05 10:00 +0100 x",
                           "2024-03-05 10:00 +0100 +02",
                           "2024-03-05T10:00Z[UTC",
                           "2024-03-05_14-20",
                           "2024-03-05 10:00 Mars/Olympus",
                           "2024-03-05T10:00[Europe/../UTC]",
                           "Mon 10:00",
                           "Feb 29 10:00:00 2023",
                           "13/13/2024"}) {
    EXPECT_EQ(read(text), "no time") << text;
  }
}

TEST(TimeReader, AgreesWithStrftime) {
  const std::vector<std::pair<std::string, std::string>> spellings = {{"%FT%TZ", ""},
                                                                      {"%F %T", ""},
                                                                      {"%FT%T%z", ""},
                                                                      {"%Y%m%dT%H%M%S%z", ""},
                                                                      {"%Y/%-m/%-d %r", ""},
                                                                      {"%Y-%b-%d %T", ""},
                                                                      {"%c", ""},
                                                                      {"%a %b %e %T %z %Y", ""},
                                                                      {"%a %b %e %T %Y %z", ""},
                                                                      {"%a, %d %b %Y %T %z", ""},
                                                                      {"%d/%b/%Y:%T %z", ""},
                                                                      {"%A, %B %-d, %Y %-I:%M:%S %P", ""},
                                                                      {"%d-%b-%y %T", ""},
                                                                      {"%d.%m.%Y %T", ""},
                                                                      {"%d/%m/%y %T", "dmy"},
                                                                      {"%-m/%-d/%Y %r", "mdy"},
                                                                      {"%D %T", "mdy"},
                                                                      {"%y/%m/%d %T", "ymd"},
                                                                      {"%y-%b-%d %T", "ymd"}};
  std::mt19937_64 random(1);
  for (const auto& [format, order] : spellings) {
    TimeReader reader({order});
    for (int round = 0; round < 300; ++round) {
      const std::int64_t seconds = random_time(random);
      const bool has_zone = format.find("%z") != std::string::npos;
      const std::int64_t offset = has_zone ? (static_cast<std::int64_t>(random() % 97) - 48) * 900 : 0;
      const std::string text = printed(seconds, offset, format);
      ASSERT_EQ(read(reader, text), std::to_string(seconds)) << text;
      ASSERT_EQ(read(text, {.format = format}), std::to_string(seconds)) << text << " as " << format;
      // With no flag it is read rightly or refused.
      const std::string unaided = read(text);
      ASSERT_TRUE(unaided == std::to_string(seconds) || mentions(unaided, {"--date-order " + order}) ||
                  format == "%y-%b-%d %T")
          << text;
    }
  }
}

TEST(TimeReader, ReadsAnyFormatThatItIsGiven) {
  std::mt19937_64 random(2);
  for (const std::string format :
       {"%d-%m-%Y:%H.%M.%S", "%Y.%j %k%%%M'%S", "%S %M %l%p %e %B %y", "%y%m%d%H%M%S"}) {
    for (int round = 0; round < 200; ++round) {
      const std::int64_t seconds = random_time(random);
      const std::string text = printed(seconds, 0, format);
      ASSERT_EQ(read(text, {.format = format}), std::to_string(seconds)) << text;
      ASSERT_EQ(read(text + "x", {.format = format}), "no time") << text;
    }
  }
  EXPECT_EQ(TimeReader({.format = "%s.%f"}).read("1709649000.25")->nanoseconds, 250'000'000U);
  EXPECT_EQ(read("1970-01-02 00:00 IST", {.format = "%F %R IST"}), "86400");
  EXPECT_EQ(read("1970-01-02 09:00 JST", {.format = "%F %R %Z"}), "86400");
  TimeReader reader({.format = "%Y-%d-%m"});
  EXPECT_EQ(read(reader, "1970-02-01"), "86400");
  EXPECT_EQ(read(reader, "1970-01-25"), "no time");
  for (const char* format : {"%Q", "%H:%M %", "yyyy-MM-dd", "%Y-%M-%d %H:%M", "%I:%M", "%d %H"}) {
    EXPECT_THROW(TimeReader({.format = format}), Error) << format;
  }
  EXPECT_THROW(TimeReader({"ydm"}), Error);
}

// A space in front turns the fast reader away.
TEST(TimeReader, ReadsRfc3339AsTheGeneralParserDoes) {
  std::mt19937_64 random(3);
  const Strings ends = {"", "Z", ".5Z", ".123456789", ".1234567891Z", ".001+05:30", "-11:00"};
  TimeReader fast;
  std::size_t times = 0;
  for (int round = 0; round < 20'000; ++round) {
    std::string text = printed(1709649000 + static_cast<std::int64_t>(random() % (2 * day)), 0, "%FT%T") +
                       ends[random() % ends.size()];
    if (round % 2 == 0) text[random() % text.size()] = "0123456789:;/-+.TZ \x80\xff"[random() % 21];
    if (round % 7 == 0) text.resize(random() % text.size());
    Instant instant;
    if (!Rfc3339Reader().read(text, instant)) continue;
    ++times;
    const std::optional<Instant> general = TimeReader().read(" " + text);
    ASSERT_TRUE(general) << text;
    ASSERT_EQ(std::tie(instant.seconds, instant.nanoseconds, instant.has_zone),
              std::tie(general->seconds, general->nanoseconds, general->has_zone))
        << text;
    ASSERT_EQ(read(fast, text), std::to_string(general->seconds));
  }
  EXPECT_GT(times, 5000U);
}

TEST(TimeReader, RefusesZonesInDoubt) {
  EXPECT_TRUE(mentions(read("2024-01-05 10:00:00 IST"), {"several zones", "--time-format"}));
  EXPECT_TRUE(mentions(read("2024-07-05 10:00:00 CST"), {"several zones"}));
  EXPECT_TRUE(mentions(read("2024-10-27 02:30 Europe/Paris"), {"clocks were changed"}));
  EXPECT_EQ(read("2024-10-27 02:30 CEST"), read("2024-10-27 00:30Z"));
  EXPECT_EQ(read("2024-10-27 02:30 CET"), read("2024-10-27 01:30Z"));
  EXPECT_EQ(read("2013-01-01 04:00 MSK"), read("2013-01-01"));
  EXPECT_EQ(read("2024-01-01 03:00 MSK"), read("2024-01-01"));
}

TEST(TimeReader, LetsEarlierDatesSettleTheOrder) {
  TimeReader reader;
  EXPECT_EQ(read(reader, "01/01/1970"), "0");
  EXPECT_TRUE(mentions(read(reader, "01/02/1970"), {"--date-order dmy or --date-order mdy"}));
  EXPECT_EQ(read(reader, "01/13/1970"), std::to_string(12 * day));
  EXPECT_EQ(read(reader, "02/01/1970"), std::to_string(31 * day));
  EXPECT_TRUE(mentions(read(reader, "13/02/1970"), {"month first", "--date-order"}));
}

TEST(TimeReader, KeepsDistancesAcrossMidnightAndNewYear) {
  std::mt19937_64 random(4);
  for (const auto& [format, step, boundary] :
       {std::tuple("%T", 5 * hour, "midnight"), std::tuple("%b %e %T", day - 600, "a new year")}) {
    TimeReader reader;
    std::int64_t seconds = 1672531200;
    const std::int64_t start = seconds - reader.read(printed(seconds, 0, format))->seconds;
    EXPECT_EQ(reader.crossed(), "");
    for (int round = 0; round < 2500; ++round) {
      seconds += static_cast<std::int64_t>(random() % step);
      TimeReader restored;
      ASSERT_TRUE(restored.restore(reader.state()));
      reader = restored;
      ASSERT_EQ(start + reader.read(printed(seconds, 0, format))->seconds, seconds) << round;
    }
    EXPECT_EQ(reader.crossed(), boundary);
  }
  EXPECT_FALSE(TimeReader().restore({INT64_MAX, 0, 0, 0, 0}));
  EXPECT_FALSE(TimeReader().restore({0, 0, 0, 7, 0}));
}

}  // namespace
}  // namespace hearsay::log

// Tables change their shape, and collect garbage, only once they are large.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <random>

#include "run/agreement.h"
#include "support/data_generator.h"

namespace hearsay::testing {
namespace {

void expect_long_agreement(const DataShape& shape, std::size_t events,
                           const std::vector<std::string>& rules) {
  const auto seed = static_cast<unsigned>(GTEST_FLAG_GET(random_seed));
  DataGenerator generator(seed, shape);
  Trace trace = generator.trace(events);
  for (std::size_t at = 0; at < events; ++at)
    trace[at].fields["time"] = {std::to_string(at + (shape.skewed ? at * 7919 % 50 : 0))};
  std::string text = "family host\nchannel msg from .send to .recv\n";
  if (!shape.hosts_only) text += "family job until c\nchannel call from .ask to .take unicast\n";
  for (std::size_t k = 0; k < rules.size(); ++k) text += fmt::format("rule r{}: {}\n", k, rules[k]);
  std::vector<Way> ways{{Way::Kind::block_engine, 4096, seed},
                        {Way::Kind::step_engine, 100, seed},
                        {Way::Kind::shuffled, 33, seed},
                        {shape.skewed ? Way::Kind::monitor : Way::Kind::punctual, 10, seed}};
  for (const auto& [rule, violations] : Agreement(text).expect(trace, ways).violations)
    EXPECT_TRUE(!violations.empty() && violations.size() < events) << rule << " tells no events apart";
}

TEST(LongDataTraces, ManyConcurrentLifelinesUnderOneKey) {
  expect_long_agreement(
      {.untidy = true, .hosts_only = true, .hosts = 90, .keys = 2}, 1500,
      {"c -> before (drop & same(.k))", "c -> before (drop & same(.k) & .n > this.n)",
       "c -> before (drop & .n != this.n)", "c -> before within 150 (drop & same(.k))",
       "c -> count(before (b & same(.k))) % 2 == 0", "c -> distinct(.host, before (b & same(.k))) % 2 == 0",
       "c -> sum(.n, before b) > .n * 9", "c -> max(.n, before (drop & same(.k))) > .n",
       "c -> concurrent (drop & same(.k, .j, .m) & .n > this.n)", "c -> after (drop & same(.k))"});
}

TEST(LongDataTraces, HundredsOfEventsWaitUnderOneKey) {
  const std::string often = "a & .n != 1 -> ";
  expect_long_agreement(
      {.hosts_only = true, .hosts = 3, .keys = 1, .stretch = 450}, 1000,
      {often + "eventually (drop & .n > this.n)", often + "later within 300 (drop & same(.k))",
       often + "later[200, 320] (drop & same(.n))", often + "after within 300 (drop & same(.k))",
       often + "after (drop & .n < this.n)", often + "!c until (b & .n != this.n)",
       often + "!concurrent (drop & same(.k))", often + "anywhere (drop & .n > this.n)"});
}

TEST(LongDataTraces, ManyEventsWaitOnConcurrentLifelines) {
  expect_long_agreement({.skewed = true, .hosts_only = true, .hosts = 60, .keys = 1, .stretch = 400}, 900,
                        {"a -> after within 350 (drop & same(.k))", "a -> after (drop & .n > this.n)",
                         "a -> concurrent (drop & .n < this.n) <-> eventually within 200 b"});
}

// `next b` settles half of the verdicts, and their entries for `concurrent` must then be swept away.
TEST(LongDataTraces, RacesAmongEventsThatMostlyWaitToTheEnd) {
  expect_long_agreement(
      {.hosts_only = true, .hosts = 4, .keys = 3}, 2000,
      {"concurrent (drop & same(.k, .j, .m, .n)) | next b", "a -> !concurrent (b & same(.k, .j))"});
}

// Keys turn from one chain to several and back, and the operators share their clocks.
TEST(LongDataTraces, RacesUnderManyKeys) {
  expect_long_agreement(
      {.untidy = true, .hosts_only = true, .hosts = 3, .keys = 40}, 700,
      {"(a -> !concurrent (b & same(.k))) & (b -> !concurrent ((a | b) & same(.k)))",
       "c -> concurrent (a & .k == this.j)", "(c & .n == 1) <-> concurrent (b & same(.k))"});
}

// On a process, whole stretches of events are judged at once.
TEST(LongDataTraces, BoundsOnAProcessWhoseInputsSeldomChange) {
  std::mt19937 random(GTEST_FLAG_GET(random_seed));
  Trace trace;
  std::size_t time = 0;
  for (std::size_t at = 0; at < 1200; ++at) {
    const std::size_t rarity = at < 600 ? 90 : 4;
    const std::size_t roll = random() % rarity;
    time += random() % 3;
    trace.push_back({roll == 0   ? "a"
                     : roll == 1 ? "b"
                                 : "c",
                     {{"time", {std::to_string(time)}}, {"n", {std::to_string(random() % 4)}}}});
  }
  const Agreement agreement(R"(
    process p where .n != 0
    process q where true
    rule long: !b since@p[70, *] a
    rule short: .n == 1 -> !b since@q[3, *] a
    rule strict: earlier@p[100, *] a
    rule both: .n == 1 & b -> once@p[40, 41] c
  )");
  const std::vector<Way> ways{{Way::Kind::block_engine, 4096, 1}, {Way::Kind::step_engine, 100, 1}};
  for (const auto& [rule, violations] : agreement.expect(trace, ways).violations)
    EXPECT_TRUE(!violations.empty() && violations.size() < trace.size()) << rule << " tells no events apart";
}

TEST(LongDataTraces, KeysMembersAndWindowsComeAndGo) {
  expect_long_agreement(
      {.hosts = 12, .keys = 300}, 4000,
      {"c -> earlier@host within 900 (a & same(.k))", "c -> earlier@host[50, 900] (a & same(.k))",
       "c -> .n != 5 | !drop since@host (a & .k > this.k)", "c -> earlier@job (a & .k < this.k)",
       "c -> distinct(.n, once@host within 200 a) > 3", "c -> min(.k, earlier@host[9, 99] a) < .k",
       "c -> sum(.n, !drop since@host within 60 true) > 6", "a -> later@job within 90 (c & .n == 1)",
       "c -> previously@call (a & .k > this.k)", "c -> next@call within 9 a",
       "c & .n == 1 -> before within 500 (a & same(.k))", "c & .n == 1 -> after within 500 (a & same(.k))"});
}

}  // namespace
}  // namespace hearsay::testing

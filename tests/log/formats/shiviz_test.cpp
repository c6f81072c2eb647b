#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>
#include <set>
#include <sstream>

#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

Probe with_channel() {
  Probe probe = Probe().ids("host").ids("send").ids("recv");
  probe.alphabet.channels.push_back({"msg", {{1}}, {{2}}});
  return probe;
}

Reading read(const std::string& text, ReadOptions options = {}) {
  options.format = "shiviz";
  return with_channel().read("run.log", text, options);
}

TEST(Shiviz, ReceivesFromTheMaximalEventsNewlyLearntOf) {
  const Reading reading = read(R"(d {"d":1, "a":1, "b":1, "c":1}
gather
a {"a":1}
start
b {"b":1, "a":1, "c":0}
relay
c {"c":1}
alone
d {"d":2, "a":1, "b":1, "c":1}
rest
)");
  EXPECT_EQ(reading.actions(), "start relay alone gather rest");
  EXPECT_EQ(reading.ids, (Strings{"a b c d d", "a:1 b:1 c:1 - -", "- a:1 - b:1+c:1 -"}));
  EXPECT_EQ(reading.lines(), "3 5 7 1 9");
  EXPECT_EQ(reading.ordinals(), "2 3 4 1 5");
}

TEST(Shiviz, FollowsAHostsCounterAcrossJumps) {
  const Reading reading = read("a {\"a\":9}\nlast\r\na {\\\"a\\\":2}\nfirst\n");
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.actions(), "first last");
}

TEST(Shiviz, NamesTheLineAndHostOfABadClock) {
  const auto error = [](const std::string& record) {
    return read("a {\"a\":1}\nx\n" + record + "\ny\n").error;
  };
  EXPECT_TRUE(mentions(error(R"(a {"a":2, "ghost":1})"), {"run.log:3", "'ghost'", "logs no event"}));
  EXPECT_TRUE(mentions(error(R"(b {"a":1})"), {"run.log:3", "own host 'b'"}));
  EXPECT_TRUE(mentions(error(R"( {"a":2})"), {"run.log:3", "no host"}));
  EXPECT_TRUE(mentions(error(R"({"a":2})"), {"run.log:3", "no host"}));
  EXPECT_TRUE(mentions(error(R"(b {"b":1, "a":5})"), {"run.log:3", "event 5 of the host 'a'"}));
  EXPECT_TRUE(mentions(error(R"(a {"a":1})"), {"run.log:3", "run.log:1", "--delimiter"}));
  EXPECT_TRUE(mentions(error(R"(a {"a":-2})"), {"run.log:3", "no counter"}));
  EXPECT_TRUE(mentions(error(R"(a {a=2})"), {"run.log:3", "not a JSON object"}));
  EXPECT_TRUE(mentions(error("b {\"b\":1,\"c\":1}\nx\nc {\"b\":1,\"c\":1}"), {"cycle"}));
}

TEST(Shiviz, MayLackTheEventsThatAClockNames) {
  const Reading reading =
      read("a {\"a\":1}\nx\nb {\"b\":1,\"a\":5,\"ghost\":2}\ny\n", {.allow_missing_sends = true});
  EXPECT_EQ(reading.ids[2], "- a:1");
  EXPECT_EQ(reading.observations.missing_sends, 2);
}

TEST(Shiviz, ToleratesTrailingSpacesButNotSwappedLines) {
  EXPECT_EQ(read("a {\"a\":1}  \nx  \n").actions(), "x");
  EXPECT_TRUE(mentions(read("x\na {\"a\":1}\ny\na {\"a\":2}\n").error, {"--pattern"}));
}

TEST(Shiviz, CountsJunk) {
  const Reading reading = read("booting\na {\"a\":1}\nx\n\npanic\n  at main\na {\"a\":2}\ny\n");
  EXPECT_EQ(reading.actions(), "x y");
  EXPECT_TRUE(mentions(reading.warnings(), {"run.log:1", "3 lines"}));
  EXPECT_TRUE(mentions(read("only\njunk\n").error, {"matches nothing"}));
}

TEST(Shiviz, SplitsExecutionsByItsPreamble) {
  const std::string text = R"(^(?<action>\w+): (?<event>.*) @(?<host>\w+) (?<clock>{.*})$
^== (?<trace>.*) ==$
== one ==
put: x @a {"a":1}
get: x @a {"a":2}
== two ==
del: x @a {"a":1}
)";
  const Reading all = with_channel().read("run.log", text);
  EXPECT_EQ(all.error + all.warnings(), "");
  EXPECT_EQ(all.actions(), "put get del");
  EXPECT_EQ(all.execution_ends, std::vector<std::size_t>{2});
  EXPECT_EQ(read(text, {.execution = 2}).ordinals(), "3");
  EXPECT_TRUE(mentions(read(text, {.execution = 3}).error, {"2 executions"}));
}

TEST(Shiviz, JoinsOneFileAHost) {
  const hearsay::testing::Scratch scratch;
  const Reading reading = Probe().ids("recv").read_files(
      {scratch.write("a.log", "a {\"a\":1, \"b\":1}\ngot\n"), scratch.write("b.log", "b {\"b\":1}\nput\n")});
  EXPECT_EQ(reading.ids[0], "- b:1");
  EXPECT_EQ(reading.origins[0].file, scratch.path("b.log"));
}

TEST(Shiviz, RecoversTheMessagesOfShuffledRandomRuns) {
  constexpr std::size_t hosts = 4;
  using Clock = std::array<std::size_t, hosts>;
  std::mt19937 random(1);
  std::array<Clock, hosts> now{};
  std::vector<std::pair<std::size_t, Clock>> events;
  Strings records;
  Strings expected;
  const auto knows = [](const Clock& clock, const auto& event) {
    return clock[event.first] >= event.second[event.first];
  };
  for (std::size_t event = 0; event < 300; ++event) {
    const std::size_t host = random() % hosts;
    std::set<std::size_t> heard;
    for (std::size_t count = event == 0 ? 0 : random() % 3; count != 0; --count)
      heard.insert(event - 1 - random() % std::min<std::size_t>(event, 6));
    std::set<std::string> senders;
    for (const std::size_t sender : heard) {
      const auto relays = [&](std::size_t other) {
        return other != sender && knows(events[other].second, events[sender]);
      };
      const auto& [from, clock] = events[sender];
      if (!knows(now[host], events[sender]) && std::ranges::none_of(heard, relays))
        senders.insert(std::to_string(from) + ":" + std::to_string(clock[from]));
    }
    ++now[host][host];
    std::string clock;
    for (std::size_t other = 0; other < hosts; ++other) {
      for (const std::size_t sender : heard)
        now[host][other] = std::max(now[host][other], events[sender].second[other]);
      clock += (other == 0 ? "\"" : ",\"") + std::to_string(other) + "\":" + std::to_string(now[host][other]);
    }
    events.emplace_back(host, now[host]);
    records.push_back(std::to_string(host) + " {" + clock + "}\n" + std::to_string(event) + "\n");
    for (const std::string& sender : senders) expected.push_back(std::to_string(event) + "<" + sender);
  }
  std::ranges::shuffle(records, random);
  const Reading reading = read(std::accumulate(records.begin(), records.end(), std::string()));
  Strings found;
  for (std::size_t event = 0; event < reading.fields.size(); ++event) {
    const auto& [name, list] = reading.fields[event].back();
    std::istringstream parts(name == "recv" ? list : "");
    for (std::string sender; std::getline(parts, sender, '"') && std::getline(parts, sender, '"');) {
      found.push_back(*reading.origins[event].action + "<" + sender);
    }
  }
  std::ranges::sort(found);
  std::ranges::sort(expected);
  EXPECT_EQ(found, expected);
}

TEST(Shiviz, AnchorsWhatItsHeaderSays) {
  const Reading reading = read(
      "(?<host>\\S*) (?<clock>{.*}) (?<event>put|put_ack)\n--\n"
      "a {\"a\":1} put\nsaw -- b {\"code\":200} put\na {\"a\":2} put_ack \n");
  EXPECT_EQ(reading.actions(), "put put_ack");
  EXPECT_TRUE(reading.execution_ends.empty());
}

TEST(Shiviz, TakesTwoBlankLinesToMeanTextBeforeClock) {
  EXPECT_EQ(read("\n\nput\na {\"a\":1}\ngot\na {\"a\":2}\nbye\n").actions(), "put got");
  EXPECT_EQ(read("\n\na {\"a\":1}\nput\n").actions(), "put");
}

TEST(Shiviz, SortsOnlyWhatTheClocksLeaveOpen) {
  const Reading reading =
      read("50 a {\"a\":1} put\n40 a {\"a\":2} got\n45 b {\"b\":1} early\n",
           {.sort_by = {"t"}, .patterns = {R"((?<t>\d+) (?<host>\S+) (?<clock>{.*}) (?<event>.*))"}});
  EXPECT_EQ(reading.actions(), "early put got");
}

TEST(Shiviz, WarnsWhenNoChannelTakesItsMessages) {
  const std::string text = "a {\"a\":1}\nput\n";
  EXPECT_TRUE(mentions(Probe().read("run.log", text).warnings(), {"channel msg from .send to .recv"}));
  EXPECT_EQ(with_channel().read("run.log", text).warnings(), "");
}

TEST(ClockField, GivesMessagesToRecordsOfAnyFormat) {
  const hearsay::testing::Scratch scratch;
  const Reading reading = with_channel().ids("k").read_files(
      {scratch.write("a.jsonl", R"({"host":1,"vc":{"0":3,"1":2},"action":"got","k":[7,8],"send":"own"}
{"host":1,"vc":{"1":1},"action":"idle"})"),
       scratch.write("b.csv", "host,action,vc\n0,put,\"{\"\"0\"\":3}\"\n")},
      {.clock = "vc"});
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.actions(), "idle put got");
  EXPECT_EQ(reading.ids, (Strings{"1 0 1", "- 0:3 -", "- - 0:3", "- - 7+8"}));
  EXPECT_EQ(reading.lines(), "2 2 1");
  EXPECT_TRUE(
      mentions(Probe().read("a.jsonl", "{\"host\":1}\n", {.clock = "vc"}).error, {"a.jsonl:1", "no clock"}));
  EXPECT_TRUE(
      mentions(Probe().read("a.jsonl", "{\"vc\":{}}\n", {.clock = "vc"}).error, {"a.jsonl:1", "no host"}));
}

}  // namespace
}  // namespace hearsay::log

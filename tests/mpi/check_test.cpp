#include <fmt/core.h>

#include <array>
#include <random>
#include <set>
#include <sstream>

#include "mpi/launch.h"
#include "support/host_logs.h"

namespace hearsay::mpi {
namespace {

constexpr const char* hosts = R"(
  process leader where .host == "h0"
  family host
  channel msg from .send to .recv unicast
  channel news from .tell to .hear
  rule informed: read -> before write
  rule relayed: read -> !<back(msg); back(host); back(news)> write
  rule never: stop -> false
  rule gossip: write -> !previously@msg Y(leader) <= Y(leader) | previously@host !read
  final quiet: all h in host: end@h !(.host == "h3")
  final led: end@leader true)";

constexpr const char* ring = R"(
  process p, q, r
  action a at p  action b at p, q  action c at q, r  action d at p, r  action e at p, q, r
  rule latest: c -> Y(p) <= Y(q)
  rule heard: d -> <back; back> a
  final last: L(p) <= L(r)
  automaton even { start s0 accept s0  s0 a -> s1  s1 a -> s0  s0 b -> s0  s1 b -> s1  s0 c -> s0  s1 c -> s1
                   s0 d -> s0  s1 d -> s1  s0 e -> s0  s1 e -> s1 })";

std::multiset<std::string> lines_of(const std::string& text) {
  std::multiset<std::string> lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) lines.insert(line);
  return lines;
}

class MpiCheck : public OnRanks {
 protected:
  void write_host_logs(unsigned seed, std::size_t events, bool lose_sends) {
    scratch_.write("s.pdl", hosts);
    testing::write_host_logs(scratch_, testing::random_host_events(seed, events, lose_sends));
  }

  /// `note` is what hearsay-mpi says first, and `check` does not.
  void expect_as_check(const std::vector<int>& sizes, const std::string& arguments, int status,
                       const std::string& note = "") {
    const testing::Outcome alone = scratch_.run("hearsay check " + arguments);
    ASSERT_EQ(alone.status, status) << alone.err;
    for (const int ranks : sizes) {
      const testing::Outcome shared = launch(ranks, "hearsay-mpi check " + arguments);
      EXPECT_EQ(shared.status, status) << ranks;
      EXPECT_EQ(shared.err, note + alone.err) << ranks;
      EXPECT_TRUE(shared.out == alone.out) << ranks << shared.out.substr(0, 500);
    }
  }

  void write_files(const std::string& spec, const std::vector<std::string>& logs, const char* suffix) {
    scratch_.write("s.pdl", spec);
    for (std::size_t file = 0; file < logs.size(); ++file)
      scratch_.write("f" + std::to_string(file) + suffix, logs[file]);
  }

  /// Every rank's status is shown, since mpirun gives only the first.
  void expect_refusal(int ranks, const std::string& arguments, const std::vector<std::string>& parts) {
    const testing::Outcome outcome =
        launch(ranks, "sh -c 'hearsay-mpi check s.pdl " + arguments + "; echo $?'");
    EXPECT_EQ(lines_of(outcome.out).count("2"), ranks) << outcome.out;
    EXPECT_EQ(outcome.err.find("error:"), outcome.err.rfind("error:")) << outcome.err;
    for (const std::string& part : parts) EXPECT_TRUE(testing::contains(outcome.err, part)) << outcome.err;
  }

  void expect_csv_refusal(int ranks, std::vector<std::string> logs, const std::vector<std::string>& parts) {
    for (std::string& log : logs) log.insert(0, "action,host,send,recv\n");
    write_files("family host channel msg from .send to .recv rule r: a", logs, ".csv");
    expect_refusal(ranks, "f0.csv f1.csv", parts);
  }
};

TEST_F(MpiCheck, GivesWhatCheckGivesOnHostLogs) {
  write_host_logs(1, 30'000, false);
  expect_as_check({1, 2, 5}, "--json s.pdl f?.jsonl", 1);
  expect_as_check({2}, "s.pdl f?.jsonl", 1);
}

TEST_F(MpiCheck, AllowsMissingSendsAsCheckDoes) {
  write_host_logs(2, 2'000, true);
  expect_as_check({2}, "--json --allow-missing-sends s.pdl f?.jsonl", 1);
}

TEST_F(MpiCheck, GivesUpOnMissingSendsWhenTooManyEventsWait) {
  std::vector<std::string> logs{"action,host,send,recv\nb,x,,lost\n", "action,host,send,recv\n"};
  for (int n = 0; n < 100'000; ++n) {
    logs[0] += fmt::format("a,x,m{},\n", n);
    logs[1] += fmt::format("b,y,,m{}\n", n);
  }
  write_files("family host channel msg from .send to .recv unicast rule r: b -> before a", logs, ".csv");
  expect_as_check({2}, "--allow-missing-sends --max-waiting 100 s.pdl f0.csv f1.csv", 1);
  expect_refusal(2, "--max-waiting 100 f0.csv f1.csv", {"f0.csv:2", "`lost`", "--max-waiting"});
}

TEST_F(MpiCheck, LetsAUnicastIdServeAgain) {
  std::vector<std::string> logs(2, "action,host,send,recv\n");
  for (int n = 0; n < 500; ++n) {
    logs[0] += fmt::format("{},x,ping,\nc,x,,pong\n", n % 7 == 0 ? "b" : "a");
    logs[1] += "d,y,pong,ping\n";
  }
  write_files("family host channel msg from .send to .recv unicast rule r: d -> previously@msg a", logs,
              ".csv");
  expect_as_check({1, 2, 5}, "--json s.pdl f0.csv f1.csv", 1);
}

TEST_F(MpiCheck, SaysThatAPairingAcrossFilesIsAGuess) {
  const std::string header = "action,host,send,recv\n";
  write_files("family host channel msg from .send to .recv unicast rule r: b -> previously@msg a",
              {header + "a,w,m,\nc,w,,done\nc,w,go,\n", header + "c,x,,go\na,x,m,\n",
               header + "b,y,done,m\nb,y,,m\n"},
              ".csv");
  EXPECT_TRUE(testing::contains(scratch_.run("hearsay check s.pdl f?.csv").err, "`m`"));
  expect_as_check({1, 2}, "s.pdl f?.csv", 0);
}

TEST_F(MpiCheck, TakesCompoundOptionalAndRetriedMessages) {
  const std::string header = "action,host,src,n\n";
  write_files(
      "family host channel msg from .host, .n where put to .src, .n where got optional retried "
      "rule r: got -> previously@msg (put & !once mark)",
      {header + "put,a,,11\nmark,a,,\nput,a,,11\ngot,a,b,1\nput,a,,2\n",
       header + "got,b,a1,1\ngot,b,a,11\nput,b,,1\ngot,b,a,2\n"},
      ".csv");
  EXPECT_TRUE(testing::contains(scratch_.run("hearsay check --json s.pdl f?.csv").out, R"("r":2)"));
  expect_as_check({1, 2}, "--json s.pdl f?.csv", 1);
}

TEST_F(MpiCheck, NoticesAnEndedMemberInAnotherFile) {
  write_files("family item until b rule r: a | b",
              {"action,item\na,1\nb,1\nb,1\n", "action,item\nb,2\n", "action,item\nb,2\n"}, ".csv");
  expect_as_check({2}, "s.pdl f0.csv f1.csv", 0);
  expect_refusal(2, "f?.csv", {"item `2`", "--sort-by"});
}

TEST_F(MpiCheck, ReadsAPipe) {
  write_host_logs(4, 2'000, false);
  const std::string arguments = " check --json s.pdl f0.jsonl f1.jsonl f2.jsonl f3.jsonl f4.jsonl";
  const testing::Outcome alone = scratch_.run("hearsay" + arguments);
  scratch_.run("mv f1.jsonl kept; mkfifo f1.jsonl; timeout 100 cp kept f1.jsonl >/dev/null 2>&1 &");
  const testing::Outcome shared = launch(2, "hearsay-mpi" + arguments);
  EXPECT_EQ(shared.status, 1);
  EXPECT_TRUE(shared.out == alone.out) << shared.err;
}

TEST_F(MpiCheck, TakesExecutionsInTurn) {
  write_files("family host channel msg from .send to .recv rule r: !a final f: all h in host: end@h a",
              {"= 1\nx b - m\nx a - -\n= 2\nx a m -\n", "= 1\ny a m -\n= 2\ny a - m\n= 3\ny b - -\n"},
              ".log");
  expect_as_check({2},
                  R"(s.pdl f0.log f1.log --format text --delimiter '^= (?<trace>\d)' )"
                  R"(--pattern '(?<host>\w) (?<action>\w) (?:-|(?<send>\w)) (?:-|(?<recv>\w))')",
                  1);
}

TEST_F(MpiCheck, WarnsAsCheckDoes) {
  write_files("family host rule r: comit -> .absent rule s: a -> true",
              {"action,host\na,1\n", "action,host\na,2\ncommit,\n", "action,host\nb,\n"}, ".csv");
  expect_as_check({2}, "s.pdl f?.csv", 0);
  expect_as_check({2}, "--strict s.pdl f?.csv", 2);
}

TEST_F(MpiCheck, MakesEventsFromRecordsOnEveryRank) {
  write_files(R"(action put from .msg /(?<host>\w) sends (?<send>\d)/
                 action got from .msg /(?<host>\w) takes (?<recv>\d)/
                 action lost from .msg /(?<host>\w) drops a mesage/
                 ignore others
                 family host  channel msg from .send to .recv
                 rule r: got | lost -> !previously@msg put)",
              {"msg\nstarting\na sends 1\n", "msg\nb drops a message\nb takes 1\n", "msg\nidle\n"}, ".csv");
  expect_as_check({3}, "--json s.pdl f?.csv", 1);
}

TEST_F(MpiCheck, SharesOutFilesThatAreTracesOfTheirOwn) {
  const std::string header = "action,host,key\n";
  write_files(
      "family host rule r: b -> before (a & same(.key)) rule s: a -> after b rule t: .key + 1 > 0 "
      "final f: all h in host: end@h b",
      {header + "a,z,1\nb,z,2\na,y,1\n", header + "b,x,1\na,x,one\n", header,
       header + "a,w,1\nb,w,1\nb,v,two\n"},
      ".csv");
  expect_as_check({2}, "--each --show 2 s.pdl f?.csv", 1);
  expect_as_check({3}, "--each --json s.pdl f?.csv f0.csv", 1);
}

TEST_F(MpiCheck, KeepsRulesAboutOneLifelineOnItsRank) {
  std::mt19937 random(5);
  std::vector<std::string> logs(3, "time,action,host,key,send,recv\n");
  for (int time = 0; time < 600; ++time) {
    const std::size_t host = random() % 6;
    logs[host % 3] += fmt::format("{},{},{},{},{},{}\n", time, "abc"[random() % 3], host, random() % 4, time,
                                  time % 5 == 4 ? std::to_string(time - 3) : "");
  }
  logs[2] += "620,idle,,,,\n";
  write_files(R"(ignore idle  family host  channel msg from .send to .recv unicast
                 rule fresh: b -> once@host[0, 40] (a & same(.key)) | before (c & .key == 0)
                 rule few: c -> count(once@host[0, 30] c) <= 2
                 rule answered: a -> eventually@host[0, 45] (b & same(.key))
                 rule turn: a -> !next@host a
                 final busy: all h in host: end@h count(once@h a) > 33)",
              logs, ".csv");
  EXPECT_TRUE(testing::contains(scratch_.run("hearsay check --json s.pdl f?.csv").out, "undecided"));
  expect_as_check({2}, "--json s.pdl f?.csv", 1);
  expect_as_check({4}, "s.pdl f?.csv", 1);

  scratch_.write(
      "s.pdl",
      "ignore idle family host channel msg from .send to .recv rule r: b -> before (a & same(.key))");
  expect_as_check({2}, "s.pdl f?.csv", 1,
                  "hearsay: note: rank 0 reads every file, since `before (a & same(.key))` in `r` compares "
                  "events of different lifelines\n");
}

TEST_F(MpiCheck, LeavesToRankZeroWhatCannotBeShared) {
  write_host_logs(3, 300, false);
  const std::string note = "hearsay: note: rank 0 reads every file, since ";
  expect_as_check({2}, "--fail-fast s.pdl f?.jsonl", 1, note + "--fail-fast needs one order of all events\n");
  expect_as_check({2}, "--explain s.pdl f?.jsonl", 1,
                  note + "--explain looks back over the events of all files\n");
}

TEST_F(MpiCheck, PrintsTheSameTextWithMoreRanksThanFiles) {
  write_files("family host rule r: a final f: all h in host: end@h b",
              {"action,host\na,1\nb,1\n", "action,host\nb,2\nc,2\n"}, ".csv");
  expect_as_check({5}, "--show 2 s.pdl f?.csv", 1);
}

TEST_F(MpiCheck, GivesWhatCheckGivesOnProjections) {
  std::mt19937 random(3);
  std::vector<std::string> logs(3);
  const std::string padding = std::string(200, ' ') + '\n';  // So that each file takes several reads.
  for (int n = 0; n < 5'000; ++n) {
    const char action = "abcde"[random() % 5];
    for (std::size_t p = 0; p < logs.size(); ++p) {
      if (testing::contains(std::array{"abde", "bce", "cde"}[p], {action})) logs[p] += action + padding;
    }
  }
  write_files(ring, logs, ".word");
  expect_as_check({1, 2, 5},
                  "--json s.pdl --projection r=f2.word --projection p=f0.word --projection q=f1.word", 1);
}

TEST_F(MpiCheck, EndsEveryRankAtAFaultOnOne) {
  expect_csv_refusal(2, {"a,x,,late\n", "a,y,,lost\na,y,late,\n"}, {"f1.csv:2", "`lost`", "never sent"});
  expect_csv_refusal(5, {"a,x,,m1\na,x,m2,\n", "a,y,,m2\na,y,m1,\n"},
                     {"f0.csv:2", "cycle", "`m1`", "f1.csv:3"});
  expect_csv_refusal(2, {"a,x,m,\n", "a,y,m,\n"}, {".csv:2", "`m`", "sent twice"});
  expect_csv_refusal(2, {"a,x,,\n", "a,x,,\n"}, {".csv:2", "host `x`", "--sort-by"});
  expect_refusal(2, "f0.csv absent.csv", {"absent.csv"});
  scratch_.write("bad.jsonl", "{\"action\":\"a\"}\n{\"action\":\n{}\n");
  expect_refusal(2, "f0.csv bad.jsonl", {"bad.jsonl:2"});
  scratch_.write("whole.jsonl", "{\"action\":\"a\",\"host\":1,\"recv\":1}\n");
  scratch_.write("cut.jsonl", "{\"action\":\"a\",\"host\":2}\n{\"action\":\"a\",\"se");
  expect_refusal(2, "whole.jsonl cut.jsonl", {"whole.jsonl:1", "cut.jsonl is cut off at line 2"});
}

TEST_F(MpiCheck, RefusesProjectionsThatDisagree) {
  const std::string files = "--projection p=f0.word --projection q=f1.word --projection r=f2.word";
  for (const std::vector<std::string>& logs :
       {std::vector<std::string>{"b", "c b", ""}, {"b d", "c b", "d c"}, {"b", "e", "e"}}) {
    write_files(ring, logs, ".word");
    const std::string error = scratch_.run("hearsay check s.pdl " + files).err;
    ASSERT_TRUE(testing::contains(error, "the projections disagree"));
    expect_refusal(2, files, {error});
  }
}

}  // namespace
}  // namespace hearsay::mpi

// `check --explain` as a user meets it.
#include <gtest/gtest.h>

#include <string>

#include "support/process.h"

namespace hearsay::explain {
namespace {

using testing::contains;

class Explain : public ::testing::Test {
 protected:
  testing::Outcome check(const std::string& spec, const std::string& words, const std::string& flags = "") {
    scratch.write("s.pdl", spec);
    scratch.write("w.word", words);
    return scratch.run("hearsay check --explain s.pdl w.word " + flags);
  }

  static std::string repeated(const std::string& text, std::size_t times) {
    std::string all;
    while (times-- > 0) all += text;
    return all;
  }

  const std::string two_processes = "process p, q\naction a at p\naction b at q\naction c at p, q\n";
  testing::Scratch scratch;
};

TEST_F(Explain, KeepsTheSpellingAndDropsComments) {
  const auto outcome = check("rule r: c ->  # why\n  (!\"#x\" & !b) since   a", "a\nb\nc\n");
  EXPECT_EQ(outcome.status, 1);
  EXPECT_EQ(outcome.out, R"(w.word:3: event 3 violates r
    c
    false: c -> (!"#x" & !b) since a
      true: c
      false: (!"#x" & !b) since a
        on the log, `a` has not held since `!"#x" & !b` failed at w.word:2 (b)
          false: !b

r  violated at 1 event
3 events: 1 of 1 violated
)");
}

TEST_F(Explain, SaysHowTheMissingEventStands) {
  const std::string spec = two_processes + "rule r: a -> before b";
  EXPECT_TRUE(contains(check(spec, "b\na\n").out, "`b` first holds at a concurrent event: w.word:1 (b)"));
  EXPECT_TRUE(contains(check(spec, "a\nb\n").out, "`b` first holds at a concurrent event: w.word:2 (b)"));
  EXPECT_TRUE(contains(check(spec, "a c b").out, "a causally later event: w.word:1 (event 3, b)"));
  EXPECT_TRUE(contains(check(spec, "a c").out, "`b` holds at no event of the trace"));
}

TEST_F(Explain, FindsTheMissingEventFarBeyondTheWindow) {
  const auto outcome =
      check(two_processes + "rule r: a -> before b", "a\n" + repeated("c\n", 300'000) + "b\n");
  EXPECT_TRUE(contains(outcome.out, "a concurrent or later event: w.word:300002 (b)")) << outcome.out;
}

TEST_F(Explain, SaysWhenTheWindowIsTooShort) {
  const std::string words = "a\n" + repeated("b\n", 8) + "c\n";
  EXPECT_TRUE(
      contains(check("rule r: c -> !once a", words, "--window 10").out, "last holds at w.word:1 (a)"));
  EXPECT_TRUE(
      contains(check("rule r: c -> !once a", words, "--window 9").out, "outside the window of 9 events"));
}

TEST_F(Explain, FollowsALongPathWithoutRecursion) {
  const auto outcome = check("rule r: c -> !<back*> a", "a\n" + repeated("b\n", 90'000) + "c\n");
  EXPECT_TRUE(contains(outcome.out, "the path leads to w.word:1 (a), 90,001 steps back")) << outcome.out;
}

TEST_F(Explain, CutsPathSearchesShortButNeverAWalkAlongALifeline) {
  const std::string words = "a\n" + repeated("c\n", 3'000);
  EXPECT_TRUE(contains(check("rule r: c -> !<back*> a", words, "--json --window 4000").out, "cut_short"));
  EXPECT_FALSE(
      contains(check("rule r: c -> !(once a & before a)", words, "--json --window 4000").out, "cut_short"));
}

TEST_F(Explain, AddsOneMemberToTheJson) {
  EXPECT_EQ(
      check("rule r: !<back; back> a", "a\nb\nc\n", "--json").out,
      R"({"type":"violation","rule":"r","file":"w.word","line":3,"event":3,"action":"c","explanation":)"
      R"({"version":1,"steps":[{"depth":0,"kind":"part","text":"!<back; back> a","formula":"!<back; back> a",)"
      R"("value":false},{"depth":1,"kind":"reached","text":"the path leads to","cites":)"
      R"({"file":"w.word","line":1,"event":1,"action":"a"},"moves":2,"route":)"
      R"([{"file":"w.word","line":2,"event":2,"action":"b"}]},)"
      R"({"depth":2,"kind":"part","text":"a","formula":"a","value":true}]}})"
      "\n"
      R"({"type":"summary","events":3,"rules":{"r":1},"finals":{}})"
      "\n");
}

TEST_F(Explain, CoversAssumptionsModelsAndAutomata) {
  const auto outcome = check(two_processes +
                                 "assume !b\nmodel p { start s  s c -> s }\n"
                                 "automaton none { start s  accept s }\nfinal f: end@q c",
                             "a\nb\n");
  EXPECT_TRUE(contains(outcome.out, "violates model:p\n    a\nw.word:2")) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, "    b\n    false: !b\n"));
  EXPECT_TRUE(contains(outcome.out,
                       "the trace violates none\n    false: automaton none\n      in the order checked, "
                       "state s has no transition for w.word:1 (a)\n"));
  EXPECT_TRUE(contains(outcome.out, "the last event of q is w.word:2 (b)\n        false: c\n"));
}

TEST_F(Explain, NamesTheStateWhereAnAutomatonEnds) {
  const auto outcome =
      check("process p\naction a at p\nautomaton even { start e  accept e  e a -> o  o a -> e }", "a x a a");
  EXPECT_TRUE(contains(outcome.out, "it ends in state o, which does not accept")) << outcome.out;
}

TEST_F(Explain, StopsWithFailFast) {
  const auto outcome = check("rule r: a -> before b\nrule s: !c", "a\nc\n", "--fail-fast");
  EXPECT_TRUE(contains(outcome.out, "`b` holds at no event read so far"));
  EXPECT_FALSE(contains(outcome.out, "violates s"));
}

TEST_F(Explain, PrintsWaitingViolationsBeforeAnError) {
  scratch.write("s.pdl", "rule r: a -> before b");
  scratch.write("l.jsonl", "{\"action\":\"a\"}\n{oops\n{}\n");
  const auto outcome = scratch.run("hearsay check --explain s.pdl l.jsonl");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_TRUE(contains(outcome.out, "event 1 violates r"));
}

TEST_F(Explain, AnswersOnAPipeBeforeTheNextLine) {
  scratch.write("s.pdl", "rule r: a -> before b");
  // The writer goes on only once it has seen the explanation.
  const auto outcome = scratch.run(R"(
    { echo '{"action":"a"}'
      for _ in $(seq 400); do grep -qs 'so far' out && echo '{"action":"b"}' && break; sleep 0.05; done
    } | hearsay check --explain --format jsonl s.pdl > out; cat out)");
  EXPECT_TRUE(contains(outcome.out, "2 events")) << outcome.out;
}

TEST_F(Explain, KeepsExecutionsApart) {
  scratch.write("s.pdl", "family host\nrule r: b -> before a | previously a");
  scratch.write("l.log", "==\nh {\"h\":1}\na\n==\nh {\"h\":1}\nb\n==\nh {\"h\":1}\na\n");
  const auto outcome = scratch.run("hearsay check --explain --format shiviz --delimiter '^==$' s.pdl l.log");
  EXPECT_TRUE(contains(outcome.out, "`a` holds at no event of the trace")) << outcome.out << outcome.err;
  EXPECT_TRUE(contains(outcome.out, "this is the first event of host h"));
}

TEST_F(Explain, TellsMembersApartWhenTheirSlotsAreReused) {
  scratch.write("s.pdl", "family f until close\nrule r: all x in f: close -> once@x open");
  std::string log;
  for (int id = 0; id < 30'000; ++id) {
    for (const char* action : {"open", "close"})
      log += R"({"f":)" + std::to_string(id) + R"(,"action":")" + action + "\"}\n";
  }
  scratch.write("l.jsonl", log + R"({"f":"\u001b[0m","action":"close"})");
  const auto outcome = scratch.run("hearsay check --explain s.pdl l.jsonl");
  EXPECT_TRUE(contains(outcome.out, "false: once@x open")) << outcome.out;
  EXPECT_TRUE(contains(outcome.out, "[0m up to here"));
  EXPECT_FALSE(contains(outcome.out, "\x1b"));
}

}  // namespace
}  // namespace hearsay::explain

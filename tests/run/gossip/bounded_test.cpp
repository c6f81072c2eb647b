#include "run/gossip/bounded.h"

#include <gtest/gtest.h>

#include <random>

#include "emit/c/gossip.h"
#include "run/gossip/clocks.h"
#include "spec/parse.h"
#include "support/architectures.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/rounds.h"
#include "support/run.h"

namespace hearsay::testing {
namespace {

cascade::Cascade bounded(const std::string& text) {
  return compile(text, {.gossip = cascade::GossipMethod::bounded});
}

/// A gossip and its rows. Each step is given the rows of the action's processes and no others.
struct Processes {
  Processes(const cascade::Cascade& built, std::unique_ptr<run::Gossip> method)
      : alphabet(built.alphabet),
        gossip(std::move(method)),
        rows(alphabet.processes.size(), std::vector<Word>(words_for(gossip->bits(Carrier::process(0))))),
        answers(words_for(built.queries.size())) {}

  const std::vector<Word>& step(std::uint32_t action) {
    accesses.clear();
    for (const std::uint32_t process : alphabet.actions[action].processes) {
      accesses.push_back({Carrier::process(process), rows[process].data()});
    }
    std::ranges::fill(answers, 0);
    gossip->step(accesses, answers.data());
    return answers;
  }

  const Alphabet& alphabet;
  std::unique_ptr<run::Gossip> gossip;
  std::vector<std::vector<Word>> rows;
  std::vector<Word> answers;
  std::vector<run::RowAccess> accesses;
};

void expect_same_as_clocks(const std::string& locations, std::size_t longest, unsigned samples) {
  const std::string text = with_all_constants(locations);
  const cascade::Cascade built = bounded(text);
  Replay labels(built);
  Replay clocks(compile(text));
  for_each_trace(built.alphabet, longest, samples, [&](const Actions& word) {
    const auto verdicts = [&](Replay& replay) { return std::pair{replay.step(word), replay.finals()}; };
    ASSERT_EQ(verdicts(labels), verdicts(clocks)) << locations << ": " << spelled(built.alphabet, word);
  });
}

TEST(BoundedGossip, MatchesClocksOnEverySmallTrace) {
  for (const char* locations : {"0", "0 1 01", "0 01 12 02", "01 12 23 03", "012 13 23 3"}) {
    expect_same_as_clocks(locations, 6, 10);
  }
}

TEST(BoundedGossip, MatchesClocksOnRandomArchitectures) {
  for (unsigned seed = 0; seed < testing::rounds(30); ++seed)
    expect_same_as_clocks(random_locations(seed, 3 + seed % 6, 10), 0, 8);
}

TEST(BoundedGossip, MatchesTheEvaluator) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Generator generator(seed, {.constants = true, .processes = 6, .actions = 8});
    const std::string text = generator.spec();
    Trace trace = generator.trace(generator.below(40));
    trace.insert(trace.begin() + trace.size() / 2, {"undeclared"});
    const run::EngineKind engine = seed % 2 == 0 ? run::EngineKind::step : run::EngineKind::block;
    ASSERT_EQ(run_cascade(bounded(text), trace, engine), evaluate(spec::parse("test.pdl", text), trace))
        << text;
  }
}

TEST(BoundedGossip, ReusesFewLabelsOverAMillionEvents) {
  const cascade::Cascade built =
      bounded(architecture("0 01 12 23 03") + "rule r: Y(p0) <= Y(p2)\nrule s: Y(p3, p2) <= Y(p1)\n");
  const run::BoundedGossipShape shape(built);
  Processes labels(built, run::make_bounded_gossip(built));
  Processes clocks(built, std::make_unique<run::ClockGossip>(built));
  Word highest = 0;
  for (const std::uint32_t action : uneven_word(built.alphabet, 1, 1'000'000)) {
    ASSERT_EQ(labels.step(action), clocks.step(action));
    const std::size_t owner = built.alphabet.actions[action].processes.front();
    const Word label = get_bits(labels.rows[owner].data(), owner * (shape.processes + 1) * shape.label_bits(),
                                shape.label_bits());
    highest = std::max(highest, label >> shape.owner_bits);
  }
  // The field has room for 31.
  EXPECT_LE(highest, shape.labels() + 1);
  EXPECT_GE(highest, 3U);
}

TEST(BoundedGossip, StaysInsideRowsOfAnyBits) {
  const cascade::Cascade built = bounded(with_all_constants("0 01 01234 23"));
  const std::size_t bits = run::BoundedGossipShape(built).bits();
  ASSERT_NE(bits % word_bits, 0U);
  Processes labels(built, run::make_bounded_gossip(built));
  std::mt19937_64 random(1);
  for (const std::uint32_t action : uneven_word(built.alphabet, 1, 2'000)) {
    for (Word& word : labels.rows[built.alphabet.actions[action].processes.back()]) {
      word = action == 1 ? ~Word{0} : random();
    }
    labels.step(action);
    for (const run::RowAccess& access : labels.accesses)
      ASSERT_EQ(access.row[bits / word_bits] >> bits % word_bits, 0U);
  }
}

// Reads a set of processes from each line, and prints the answers and then the first participant's row.
constexpr const char* c_driver = R"c(
#include <stdio.h>
int main(void) {
  static uint8_t state[t_gossip_processes][BYTES];
  uint8_t *rows[t_gossip_processes], answers[t_gossip_queries], *first = NULL;
  char line[16];
  while (scanf(" a%15s", line) == 1) {
    for (int i = 0; i < t_gossip_processes; ++i) rows[i] = NULL;
    for (char *digit = line; *digit; ++digit) rows[*digit - '0'] = state[*digit - '0'];
    first = rows[line[0] - '0'];
    t_gossip_step(rows, answers);
    for (int q = 0; q < t_gossip_queries; ++q) putchar('0' + answers[q]);
    for (int bit = 0; bit < 8 * BYTES; ++bit) putchar('0' + (first[bit / 8] >> bit % 8 & 1));
  }
  return 0;
}
)c";

TEST(BoundedGossip, InCHasTheSameAnswersAndRows) {
  for (const char* locations : {"0", "0 01 12 02", "0 01 123 34 456 06 25"}) {
    const cascade::Cascade built = bounded(with_all_constants(locations));
    const emit::CGossip c = emit::c_gossip(built, "t");
    const Actions word = uneven_word(built.alphabet, 2, 1'000);
    Processes labels(built, run::make_bounded_gossip(built));
    std::string expected;
    const auto add = [&](const Word* words, std::size_t bits) {
      for (std::size_t bit = 0; bit < bits; ++bit) expected += get_bit(words, bit) ? '1' : '0';
    };
    for (const std::uint32_t action : word) {
      add(labels.step(action).data(), built.queries.size());
      add(labels.accesses.front().row, 8 * c.bytes[0]);
    }
    const Scratch scratch;
    scratch.write("word", spelled(built.alphabet, word));
    scratch.write("main.c", "#include <stddef.h>\n#include <stdint.h>\n#define BYTES " +
                                std::to_string(c.bytes[0]) + "\n" + c.definitions + c_driver);
    const Outcome outcome = scratch.run(
        "strict='-Wall -Wextra -Wconversion -pedantic -Werror'\n"
        "c++ -x c++ $strict -fsyntax-only main.c && cc -std=c99 $strict main.c && ./a.out <word");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    EXPECT_TRUE(outcome.out == expected) << locations;
  }
}

}  // namespace
}  // namespace hearsay::testing

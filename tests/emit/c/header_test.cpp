// The generated header, compiled with warnings as errors and compared with the evaluator.
#include "emit/c/header.h"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>

#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/run.h"
#include "support/trace_languages.h"

namespace hearsay::testing {
namespace {

using cascade::GossipMethod;

const std::string warnings =
    " -Wall -Wextra -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -pedantic -Werror ";

/// One C program that replays words through the headers of many specs, since starting a compiler is slow.
class Replay {
 public:
  void add(const std::string& text, translate::BuildOptions options) {
    options.distribute_automata = true;
    const cascade::Cascade cascade = compile(text, options);
    const std::string prefix = fmt::format("m{}", specs_.size());
    scratch_.write(prefix + ".h", emit::c_header(cascade, prefix));
    specs_.push_back(text);
    source_ += fmt::format(R"(#include "{0}.h"
static void run_{0}(const char *word) {{
  {0}_system all;
  {0}_start(&all);
  for (; *word; ++word) {{
    const {0}_verdict verdict = {0}_replay(&all, *word - 'A');
    show(verdict.broken, {0}_rules, verdict.any);
  }}
  const {0}_outcome outcome = {0}_conclude(&all);
  show(outcome.holds, {0}_finals, outcome.all);
  printf("{0}\n");
}}
)",
                           prefix);
    const spec::Spec spec = spec::parse("test.pdl", text);
    for (const std::size_t length : {0, 1, 2, 3, 5, 8, 13, 21, 34, 55}) {
      const Trace trace = random_word(random_, cascade.alphabet, length);
      std::string letters;
      for (const Event& event : trace) {
        const auto& actions = cascade.alphabet.actions;
        letters += static_cast<char>(
            'A' + (std::ranges::find(actions, event.action, &Action::name) - actions.begin()));
      }
      calls_ += fmt::format("  run_{}(\"{}\");\n", prefix, letters);
      expected_ += shown(cascade, evaluate(spec, trace), length) + prefix + '\n';
    }
  }

  void check() const {
    scratch_.write("main.c", R"(#include <stdint.h>
#include <stdio.h>
static void show(const uint8_t *bits, int count, int summary) {
  for (int at = 0; at < count; ++at) printf("%d", bits[at]);
  printf(":%d ", summary);
}
)" + source_ + "int main(void) {\n" +
                                 calls_ + "  return 0;\n}\n");
    const Outcome outcome = scratch_.run("c++ -x c++ -std=c++11 -fsyntax-only" + warnings +
                                         "main.c && cc -std=c99" + warnings + "main.c && ./a.out");
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    ASSERT_EQ(outcome.out.size(), expected_.size());
    const std::size_t differs = std::ranges::mismatch(expected_, outcome.out).in1 - expected_.begin();
    if (differs != expected_.size())
      FAIL() << specs_[std::stoul(expected_.substr(expected_.find('m', differs) + 1))];
  }

 private:
  static std::string shown(const cascade::Cascade& cascade, const Verdicts& verdicts, std::size_t events) {
    std::string text;
    for (std::size_t event = 0; event < events; ++event) {
      std::string bits;
      for (const auto& rule : cascade.rules)
        bits += std::ranges::count(verdicts.violations.at(rule.name), event) == 0 ? '0' : '1';
      text += bits + (contains(bits, "1") ? ":1 " : ":0 ");
    }
    std::string bits;
    for (const auto& final : cascade.finals) bits += verdicts.finals.at(final.name) ? '1' : '0';
    return text + bits + (contains(bits, "0") ? ":0 " : ":1 ");
  }

  Scratch scratch_;
  std::mt19937 random_{1};
  std::vector<std::string> specs_;
  std::string source_;
  std::string calls_;
  std::string expected_;
};

TEST(CHeader, AgreesWithTheEvaluatorOnRandomSpecs) {
  Replay replay;
  for (unsigned seed = 0; seed < 40; ++seed) {
    const bool nonlocal = seed % 2 == 0;
    replay.add(Generator(seed, {.nonlocal = nonlocal}).spec(), {.krohn_rhodes = !nonlocal && seed % 3 == 0});
  }
  replay.add("process p, idle\naction a at p\n", {});
  replay.check();
}

TEST(CHeader, AgreesWithTheEvaluatorOnConstants) {
  Replay replay;
  for (unsigned seed = 0; seed < 12; ++seed) {
    replay.add(Generator(seed, {.constants = true}).spec(), {.gossip = GossipMethod::bounded});
  }
  for (unsigned seed = 0; seed < 4; ++seed) {
    replay.add(Generator(seed, {.constants = true, .processes = 3, .actions = 3, .depth = 2}).spec(),
               {.gossip = GossipMethod::cascade});
  }
  replay.check();
}

TEST(CHeader, AgreesWithTheEvaluatorOnAutomata) {
  Replay replay;
  std::mt19937 random(1);
  for (const Architecture& architecture :
       {Architecture{{0, 1}, {1, 2}, {0}, {2}}, Architecture{{0, 1}, {1, 2}, {0, 2}}}) {
    for (int round = 0; round < 4; ++round) {
      replay.add(automaton_spec(architecture, random_trace_automaton(random, architecture)),
                 {.gossip = GossipMethod::bounded, .krohn_rhodes = round == 0});
    }
  }
  replay.check();
}

/// Compiles and runs the statements, with the header for the spec included twice.
Outcome run_with_header(const std::string& spec, const std::string& statements) {
  const Scratch scratch;
  scratch.write("s.pdl", spec);
  scratch.write(
      "main.c",
      "#include <assert.h>\n#include <stdio.h>\n#include \"m.h\"\n#include \"m.h\"\n#include \"other.h\"\n"
      "int main(void) {\n" +
          statements + "\nreturn 0;\n}\n");
  return scratch.run(
      "hearsay compile s.pdl --emit c --prefix m -o m.h && hearsay compile s.pdl --emit c --prefix '2 */' -o "
      "other.h && "
      "c++ -x c++ -fsyntax-only" +
      warnings + "main.c && cc -std=c99 -O2" + warnings + "main.c && ./a.out");
}

TEST(CHeader, PacksStatesAndRefusesOtherBytes) {
  const Outcome outcome = run_with_header(
      "process p, q\naction a, b at p\naction c at q\nrule r: b -> once@p a\nrule s: c -> !once@q "
      "previously@q c\n",
      R"(
    m_state_p sent, received;
    m_state_q q;
    spec_2_state_p foreign;
    uint8_t bytes[m_packed_p];
    m_init_p(&sent);
    m_init_p(&received);
    m_step_a(&sent);
    assert(m_pack_p(&sent, bytes) == sizeof bytes);
    for (size_t at = 0; at < sizeof bytes; ++at) {
      assert(!m_unpack_p(&received, bytes, at));
      bytes[at] ^= 1;
      assert(!m_unpack_p(&received, bytes, sizeof bytes));
      bytes[at] ^= 1;
    }
    assert((int)m_packed_q == (int)m_packed_p && !m_unpack_q(&q, bytes, sizeof bytes));
    assert(!spec_2_unpack_p(&foreign, bytes, sizeof bytes));
    assert(m_step_b(&received).broken[m_rule_r]);
    assert(m_unpack_p(&received, bytes, sizeof bytes));
    assert(!m_step_b(&received).any);)");
  EXPECT_EQ(outcome.status, 0) << outcome.err;
}

TEST(CHeader, KeepsNamesAsText) {
  const Outcome outcome = run_with_header(R"(process int, _int, result
action "*/ \"%s\\ ??/", "a b", a_b, "é" at int, _int
action class at result
rule static: !a_b
assume !class)",
                                          R"(
    m_system all;
    m_start(&all);
    assert(m_step_a_b(&all.at_int, &all.at_int_2).broken[m_rule_static]);
    assert(!m_step_a_b_2(&all.at_int, &all.at_int_2).any);
    assert(m_step_class(&all.at_result).any);
    assert(!m_replay(&all, -1).any);
    for (int action = -1; action <= m_actions; ++action) printf("%s|", m_name_of_action(action));)");
  EXPECT_EQ(outcome.out, "|*/ \"%s\\ ?\?/|a b|a_b|é|class||") << outcome.err;
}

TEST(CHeader, RefusesWhatIsNotFinite) {
  EXPECT_THROW(emit::c_header(compile("family f\nrule r: once a"), "m"), Error);
  EXPECT_THROW(
      emit::c_header(compile("process p, q\naction a at p, q\naction b at p\nrule r: Y(p) <= Y(q)"), "m"),
      Error);
  EXPECT_THROW(emit::c_header(compile("process p\naction a at p\nautomaton m { start s accept s }"), "m"),
               Error);
}

TEST(ThreadsExample, CatchesTheBugAtTheWorkerAsCheckDoes) {
  const Scratch scratch;
  const std::string check =
      "hearsay check --json " + source_dir() + "/examples/threads/handover.pdl run.jsonl";
  const Outcome sound = scratch.run("handover --log run.jsonl");
  EXPECT_EQ(sound.status, 0);
  EXPECT_EQ(sound.out, "the worker read 42\nfinal nothing_left_held holds\n");
  EXPECT_EQ(scratch.run(check).status, 0);

  const Outcome faulty = scratch.run("handover --bug --log run.jsonl");
  EXPECT_EQ(faulty.status, 1);
  EXPECT_TRUE(faulty.out.starts_with("worker: rule loaded_first is violated at use\nthe worker read"))
      << faulty.out;
  const Outcome checked = scratch.run(check);
  EXPECT_TRUE(contains(checked.out, R"("action":"use")")) << checked.out;
  EXPECT_TRUE(
      contains(checked.out,
               R"("rules":{"loaded_first":1,"released_by_holder":0},"finals":{"nothing_left_held":true})"))
      << checked.out;
}

}  // namespace
}  // namespace hearsay::testing

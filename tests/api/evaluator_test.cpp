// Monitors and nodes against the plain evaluator, on random specs.
#include <gtest/gtest.h>

#include "hearsay/hearsay.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"

namespace hearsay {
namespace {

void note(const Spec& spec, const Verdicts& verdicts, std::size_t event, testing::Verdicts& found) {
  for (std::size_t rule = 0; rule < spec.rules().size(); ++rule) {
    std::vector<std::size_t>& events = found.violations[spec.rules()[rule]];
    if (!verdicts.holds(rule)) events.push_back(event);
  }
}

void note(const std::vector<Final>& finals, testing::Verdicts& found) {
  for (const Final& final : finals) found.finals[final.name] = final.holds;
}

testing::Verdicts with_a_monitor_saved_at_each_event(const Spec& spec, const testing::Trace& trace) {
  testing::Verdicts found;
  Monitor monitor(spec);
  for (const testing::Event& event : trace) {
    std::vector<FieldValue> fields;
    for (const auto& [name, values] : event.fields) {
      for (const std::string& value : values) fields.emplace_back(name, value);
    }
    const std::size_t number = monitor.events();
    note(spec, monitor.step(Event{event.action, fields}), number, found);
    monitor.restore(monitor.save());
  }
  note(monitor.finals(), found);
  return found;
}

testing::Verdicts with_a_node_for_each_process(const Spec& spec, const Alphabet& alphabet,
                                               const testing::Trace& trace) {
  testing::Verdicts found;
  std::vector<Node> nodes;
  std::vector<Token> states;
  const auto state_of = [](Node& node) {
    const TokenView state = node.state();
    return Token(state.begin(), state.end());
  };
  states.reserve(alphabet.processes.size());
  for (const Process& process : alphabet.processes)
    states.push_back(state_of(nodes.emplace_back(spec, process.name)));
  for (std::size_t event = 0; event < trace.size(); ++event) {
    const Action& action = *std::ranges::find(alphabet.actions, trace[event].action, &Action::name);
    for (const std::uint32_t process : action.processes) {
      std::vector<TokenView> others;
      for (const std::uint32_t other : action.processes) {
        if (other != process) others.emplace_back(states[other]);
      }
      const Verdicts verdicts = nodes[process].step(Event{action.name}, others);
      if (process == action.processes[event % action.processes.size()]) note(spec, verdicts, event, found);
    }
    for (const std::uint32_t process : action.processes) states[process] = state_of(nodes[process]);
  }
  note(finals(spec, std::vector<TokenView>(states.begin(), states.end())), found);
  return found;
}

TEST(ApiAgainstEvaluator, RandomSpecs) {
  for (unsigned seed = 0; seed < 300; ++seed) {
    const bool objects = seed % 2 == 0;
    testing::Generator generator(seed, {.objects = objects, .nonlocal = true, .constants = !objects});
    const std::string text = generator.spec();
    const testing::Trace trace = generator.trace(30);
    const spec::Spec syntax = spec::parse("spec", text);
    const Spec spec = Spec::parse(
        text, {.gossip = seed % 4 == 1 ? SpecOptions::Gossip::bounded : SpecOptions::Gossip::clocks});
    ASSERT_EQ(objects ? with_a_monitor_saved_at_each_event(spec, trace)
                      : with_a_node_for_each_process(spec, syntax.alphabet, trace),
              testing::evaluate(syntax, trace))
        << text << to_jsonl(trace);
  }
}

}  // namespace
}  // namespace hearsay

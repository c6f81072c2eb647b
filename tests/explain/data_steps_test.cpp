// The steps that explain rules about values, time and the future, checked against the plain evaluator.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>

#include "check/log_run.h"
#include "explain/explainer.h"
#include "explain/wording.h"
#include "spec/parse.h"
#include "support/data_generator.h"
#include "support/evaluator.h"
#include "support/process.h"

namespace hearsay::explain {
namespace {

using testing::Evaluator;

std::vector<Explanation> explain_log(const check::Job& job, const std::string& file, std::size_t window) {
  std::vector<Explanation> all;
  Explainer explainer(job.spec, {}, window, {[&](Explanation&& made) { all.push_back(std::move(made)); }});
  check::LogRun run(job, {{file}});
  const std::vector<std::uint64_t> wanted(job.claims(), UINT64_MAX);
  run.run({check::Visitor::Wants::all_values, [&](const order::Batch& batch, const BitColumns& values) {
             explainer.add(batch, run.stream(), check::find_violations(batch, values, wanted));
           }});
  explainer.finish(true);
  return all;
}

class DataJudge {
 public:
  DataJudge(const spec::Spec& spec, const testing::Trace& trace)
      : spec_(spec), truth_(spec, trace), trace_(trace) {}

  std::size_t violations() {
    std::size_t count = 0;
    for (const auto& [rule, events] : truth_.verdicts().violations) count += events.size();
    return count;
  }

  /// `own` is the event of the step above.
  bool is_true(const Step& step, EventId own) {
    if (step.cited && step.cited->origin.line != step.cited->id + 1) return false;
    binding_.clear();
    for (std::uint32_t variable = 0; variable < step.binding.size(); ++variable) {
      if (step.binding[variable]) binding_[variable] = number(*step.binding[variable]);
    }
    const StepKind kind = step.kind;
    if (kind == StepKind::part)
      return truth_.truth(step.node, step.at, binding_) ==
             (step.value ? Evaluator::Truth::yes : Evaluator::Truth::no);
    if (kind == StepKind::witness || kind == StepKind::counted)
      return witnesses(step).contains(step.cited->id);
    if (kind == StepKind::no_witness || kind == StepKind::interrupted) return witnesses(step).empty();
    if (kind == StepKind::miss) return is_miss(step);
    if (kind == StepKind::ended) {
      const Evaluator::Lifeline& member = truth_.lifelines().at(number(*step.lifeline));
      return member.ended && member.events.back() == step.cited->id;
    }
    if (kind != StepKind::values && kind != StepKind::aggregate) return true;
    return std::ranges::all_of(
        step.terms, [&](const TermValue& term) { return has_value(term, term.is_own ? own : step.at); });
  }

 private:
  Evaluator::Events witnesses(const Step& step) { return truth_.witnesses(step.modality, step.at, binding_); }

  std::size_t number(const Lifeline& lifeline) const {
    const auto& all = truth_.lifelines();
    return std::ranges::find_if(all,
                                [&](const Evaluator::Lifeline& other) {
                                  std::string id;
                                  for (const std::string& part : other.ids)
                                    id += (id.empty() ? "" : ", ") + part;
                                  return other.carrier == lifeline.carrier && id == lifeline.id &&
                                         other.events.at(0) == lifeline.first;
                                }) -
           all.begin();
  }

  bool is_miss(const Step& step) {
    const bool earlier = truth_.strictly_before(step.cited->id, step.at);
    const bool later = truth_.strictly_before(step.at, step.cited->id);
    if (witnesses(step).contains(step.cited->id)) return false;
    if (step.fault == Fault::concurrent) return !earlier && !later;
    return (step.fault != Fault::earlier || earlier) && (step.fault != Fault::later || later);
  }

  bool has_value(const TermValue& term, std::size_t event) {
    if (term.field) {
      const std::vector<std::string> texts = trace_[event].values(spec_.alphabet.fields[*term.field]);
      if (texts.size() > 1) return term.text && term.text->starts_with('[');
      return texts.empty() ? !term.text : term.text == texts[0];
    }
    const testing::TermValue& value = truth_.value(term.node, event, binding_);
    if (value.elements.empty() || !term.text) return value.elements.empty() && !term.text;
    const std::optional<testing::Fraction> said = testing::TermValue::of_texts({*term.text}).number();
    if (!said || !value.number()) return term.text == value.elements[0].id;
    return std::abs(std::stold((*said - *value.number()).text())) < 1e-6;
  }

  const spec::Spec& spec_;
  Evaluator truth_;
  const testing::Trace& trace_;
  Evaluator::Binding binding_;
};

using StepCounts = std::map<StepKind, std::size_t>;

void compare_data(unsigned seed, std::size_t window, StepCounts& counts) {
  testing::DataGenerator generator(seed, {.untidy = seed % 3 == 0, .skewed = seed % 4 == 0});
  const std::string text = generator.spec();
  testing::Trace trace = generator.trace(1 + seed % 37);
  // A vote that nobody cast waits to the end, and events must be checked in the order of the trace.
  for (testing::Event& event : trace) {
    const auto ballot = event.fields.find("ballot");
    if (ballot != event.fields.end() && ballot->second[0] == "lost") event.fields.erase(ballot);
  }
  SCOPED_TRACE(text + testing::to_jsonl(trace));
  const check::Job job = check::prepare(spec::parse("test.pdl", text), {});
  const testing::Scratch scratch;
  const Wording wording(job.spec, window);
  DataJudge judge(job.spec, trace);
  const std::vector<Explanation> all =
      explain_log(job, scratch.write("log.jsonl", testing::to_jsonl(trace)), window);
  EXPECT_EQ(all.size(), judge.violations());
  for (const Explanation& explanation : all) {
    std::vector<EventId> above{no_event};
    for (const Step& step : explanation.steps) {
      ++counts[step.kind];
      above.resize(step.depth + 1);
      ASSERT_TRUE(judge.is_true(step, above.back()))
          << "step " << &step - explanation.steps.data() << " at event " << step.at << " of\n"
          << wording.text(explanation);
      above.push_back(step.at);
    }
  }
}

TEST(DataSteps, AreTrueAndCompleteWhenTheWindowHoldsTheLog) {
  StepCounts counts;
  for (unsigned seed = 1; seed <= 150 && !HasFailure(); ++seed) compare_data(seed, default_window, counts);
  using enum StepKind;
  for (const StepKind gap : {aggregate_so_far, no_witness_so_far, beyond_window, cut_short, unavailable})
    EXPECT_FALSE(counts.contains(gap)) << static_cast<int>(gap);
  for (const StepKind kind :
       {values, aggregate, counted, witness, no_witness, interrupted, miss, next, ended})
    EXPECT_TRUE(counts.contains(kind)) << static_cast<int>(kind);
}

TEST(DataSteps, AreTrueInAShortWindow) {
  StepCounts counts;
  for (unsigned seed = 1; seed <= 150 && !HasFailure(); ++seed) compare_data(seed, 1 + seed % 13, counts);
  for (const StepKind gap : {StepKind::beyond_window, StepKind::no_witness_so_far, StepKind::unsettled})
    EXPECT_TRUE(counts.contains(gap)) << static_cast<int>(gap);
}

}  // namespace
}  // namespace hearsay::explain

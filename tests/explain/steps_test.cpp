// Every step of every explanation is a statement. Each is checked here against the plain evaluator.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>

#include "explain/explainer.h"
#include "explain/wording.h"
#include "log/open.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/generator.h"
#include "support/process.h"
#include "support/rounds.h"

namespace hearsay::explain {
namespace {

using spec::Form;
using testing::Evaluator;

std::vector<Explanation> explain_all(const check::Job& job, const std::string& file, std::size_t window) {
  std::vector<Explanation> all;
  Explainer explainer(job.spec, {}, window, {[&](Explanation&& made) { all.push_back(std::move(made)); }});
  log::Observations observations;
  const log::ReadOptions options;
  const Alphabet& alphabet = job.cascade.alphabet;
  const auto stream =
      order::open_stream(alphabet, log::open_readers(alphabet, {file}, options, observations), {});
  run::Runner runner(job.cascade, run::EngineKind::block, job.watched(), nullptr);
  const std::vector<std::uint64_t> wanted(job.claims(), UINT64_MAX);
  while (const order::Batch* batch = stream->next())
    explainer.add(*batch, *stream, check::find_violations(*batch, runner.run(*batch), wanted));
  explainer.finish(true);
  all.insert(all.end(), explainer.finals().begin(), explainer.finals().end());
  return all;
}

class Judge {
 public:
  Judge(const spec::Spec& spec, const testing::Trace& trace)
      : spec_(spec), truth_(spec, trace), trace_(trace) {}

  testing::Verdicts verdicts() { return truth_.verdicts(); }

  bool is_true(const Step& step) {
    step_ = &step;
    at_ = step.at == no_event ? 0 : step.at;
    cited_ = step.cited ? std::optional(step.cited->id) : std::nullopt;
    if (step.cited && step.cited->origin.line != step.cited->id + 1) return false;
    binding_.clear();
    for (std::uint32_t variable = 0; variable < step.binding.size(); ++variable) {
      if (step.binding[variable]) binding_[variable] = number(*step.binding[variable]);
    }
    const auto is_any_of = [&](const std::set<StepKind>& kinds) { return kinds.contains(step.kind); };
    using enum StepKind;
    if (step.kind == part) return holds(at_) == step.value;
    if (is_any_of({member, previous, first, off, minimal})) return judge_step_back();
    if (is_any_of({latest, broken, never})) return judge_lifeline();
    if (is_any_of({earlier, concurrent, later, not_earlier, itself, absent, absent_so_far, miss}))
      return judge_before();
    return is_any_of({reached, stopped}) ? judge_route() : judge_ends();
  }

 private:
  bool holds(std::size_t event) { return truth_.holds(step_->node, event, binding_); }

  std::size_t number(const Lifeline& lifeline) const {
    const auto& all = truth_.lifelines();
    const auto found = std::ranges::find_if(all, [&](const Evaluator::Lifeline& other) {
      std::string id;
      for (const std::string& part : other.ids) id += (id.empty() ? "" : ", ") + part;
      return other.carrier == lifeline.carrier && id == lifeline.id && other.events.at(0) == lifeline.first;
    });
    return found - all.begin();
  }

  const std::vector<std::size_t>& own_events() const {
    return truth_.lifelines().at(number(*step_->lifeline)).events;
  }

  /// The events one step back along a carrier, by way of the `back(…)` that the tests' specs have for each.
  Evaluator::Events back(std::optional<Carrier> carrier, std::size_t event) {
    const auto move = std::ranges::find_if(spec_.nodes, [&](const spec::Node& node) {
      return carrier ? node.form == Form::back && node.target.carrier == carrier && !node.target.variable
                     : node.form == Form::back_any;
    });
    return truth_.reach(move - spec_.nodes.begin(), event);
  }

  bool judge_step_back() {
    const bool message = step_->carrier.kind == Carrier::Kind::channel;
    const auto lies_on_line = [&](const Evaluator::Lifeline& lifeline) {
      return lifeline.carrier == step_->carrier && std::ranges::count(lifeline.events, at_) != 0;
    };
    switch (step_->kind) {
      case StepKind::member:
        return step_->carrier == spec_.nodes[step_->node].target.carrier &&
               (step_->at == no_event || std::ranges::count(own_events(), at_) != 0);
      case StepKind::previous:
        return message ? back(step_->carrier, at_).contains(*cited_)
                       : !std::ranges::search(own_events(), std::vector{*cited_, at_}).empty();
      case StepKind::first: return own_events().front() == at_;
      case StepKind::off:
        return message ? back(step_->carrier, at_).empty()
                       : std::ranges::none_of(truth_.lifelines(), lies_on_line);
      default: return back(std::nullopt, at_).empty();
    }
  }

  bool judge_lifeline() {
    std::optional<std::size_t> latest;
    for (const std::size_t event : own_events()) {
      if (event <= at_ && holds(event) == step_->value) latest = event;
      const bool since_cited = step_->kind == StepKind::broken && event >= *cited_ && event <= at_;
      if (since_cited && truth_.holds(step_->trigger, event, binding_)) return false;
    }
    return std::ranges::count(own_events(), at_) != 0 && latest == cited_;
  }

  bool judge_before() {
    if (step_->kind == StepKind::earlier) return holds(*cited_) && truth_.strictly_before(*cited_, at_);
    if (step_->kind == StepKind::miss) {
      return holds(*cited_) && cited_ != at_ && !truth_.strictly_before(*cited_, at_) &&
             truth_.strictly_before(at_, *cited_) == (step_->fault == Fault::later);
    }
    std::size_t first = 0;
    while (first < trace_.size() && !holds(first)) ++first;
    if (step_->kind == StepKind::absent) return first == trace_.size();
    if (step_->kind == StepKind::itself) return first == at_;
    if (first != cited_ || first == at_ || truth_.strictly_before(first, at_)) return false;
    return step_->kind == StepKind::not_earlier ||
           truth_.strictly_before(at_, first) == (step_->kind == StepKind::later);
  }

  bool judge_route() {
    std::vector<std::size_t> route{at_};
    for (const Citation& passed : step_->route) route.push_back(passed.id);
    if (step_->moves != 0) route.push_back(*cited_);
    const bool whole = route.size() == step_->moves + 1;
    for (std::size_t k = 1; k < route.size(); ++k) {
      if (!(whole ? back(std::nullopt, route[k - 1]).contains(route[k])
                  : truth_.strictly_before(route[k], route[k - 1])))
        return false;
    }
    const spec::Node& node = spec_.nodes[step_->node];
    const bool succeeds = holds(at_) == (node.form == Form::diamond);
    if (step_->kind == StepKind::stopped) return route.back() == cited_ && !succeeds;
    return route.back() == cited_ && truth_.reach(node.operands[0], at_, binding_).contains(*cited_) &&
           truth_.holds(node.operands[1], *cited_, binding_) == (node.form == Form::diamond);
  }

  /// The tests' automata count `a` modulo 3 and accept at 0. The partial one has no `a` from 2.
  bool judge_rejection() const {
    std::vector<std::size_t> counted;
    for (std::size_t event = 0; event < trace_.size(); ++event) {
      if (trace_[event].action == "a") counted.push_back(event);
    }
    const spec::Machine& machine = spec_.automata[spec_.nodes[step_->node].index];
    const std::string& state = machine.states[step_->state];
    if (machine.name == "partial" && counted.size() > 2) return cited_ == counted[2] && state == "s2";
    return !cited_ && state == "s" + std::to_string(counted.size() % 3);
  }

  bool judge_ends() {
    if (step_->kind == StepKind::last)
      return cited_ == (step_->lifeline ? own_events().back() : truth_.last(step_->carrier.index));
    if (step_->kind == StepKind::overtaken) {
      return std::ranges::any_of(truth_.lifelines(), [&](const Evaluator::Lifeline& process) {
        return !process.events.empty() && truth_.strictly_before(at_, process.events.back());
      });
    }
    if (step_->kind == StepKind::rejected) return judge_rejection();
    if (step_->kind != StepKind::constant) return true;  // The rest admit to a gap, and claim nothing.
    const spec::Node& node = spec_.nodes[step_->node];
    const auto [first, second, last] = node.precedence;
    const std::uint32_t process = step_->value ? last : first;
    std::optional<std::size_t> event = node.of_traces ? truth_.last(process) : truth_.y(process, at_);
    if (event && second && !step_->value &&
        !(node.of_traces && std::ranges::count(truth_.lifelines()[*second].events, *event) != 0)) {
      event = truth_.y(*second, *event);
    }
    return event == cited_;
  }

  const spec::Spec& spec_;
  Evaluator truth_;
  const testing::Trace& trace_;
  const Step* step_ = nullptr;
  std::size_t at_ = 0;
  std::optional<std::size_t> cited_;
  Evaluator::Binding binding_;
};

/// Adds what the generator leaves out: lets, named paths, nested members, automata, and a `back` for each
/// line.
std::string random_spec(testing::Generator& generator, bool objects) {
  std::string text = generator.spec(5, 3);
  text += "let named = " + generator.formula() + "\npath anywhere = back\n";
  text +=
      "rule r5: named <-> <anywhere{2}> !named\nrule r6: !<(?(!named); anywhere)*> named\nrule r7: before "
      "named\n";
  if (objects) {
    text += "final f3: all x in host: some y in item: end@x put <-> end@y once@y get\n";
    text += "rule r8: all x in item: some y in pair: previously@x put <-> (get since@y ack)\n";
  }
  const Alphabet alphabet = spec::parse("test.pdl", text).alphabet;
  if (!objects) {
    std::string body = "start s0  accept s0  s0 a -> s1  s1 a -> s2";
    for (const Action& action : alphabet.actions) {
      for (const char* state : {" s0 ", " s1 ", " s2 "})
        body += action.name == "a" ? "" : state + action.name + " ->" + state;
    }
    text += "automaton partial { " + body + " }\nautomaton total { " + body + " s2 a -> s0 }\n";
  }
  for (const Carrier carrier : all_carriers(alphabet))
    text += "path along_" + carrier_name(alphabet, carrier) + " = back(" + carrier_name(alphabet, carrier) +
            ")\n";
  return text;
}

using KindCounts = std::map<StepKind, std::size_t>;

/// A modality is explained by steps under it, and those speak of the event that their parent cites.
void expect_sound_tree(const spec::Spec& spec, const Explanation& explanation) {
  std::vector<EventId> subjects{explanation.event ? explanation.event->id : no_event};
  for (const Step& step : explanation.steps) {
    ASSERT_LT(step.depth, subjects.size());
    subjects.resize(step.depth + 1);
    EXPECT_EQ(step.at, subjects.back());
    subjects.push_back(step.cited ? step.cited->id : step.at);
    const Form form = spec.nodes[step.node].form;
    const spec::Category category = spec::category_of(form);
    const bool has_reasons = category == spec::Category::modality ||
                             category == spec::Category::path_modality || form == Form::y_leq ||
                             form == Form::end_at;
    if (step.kind != StepKind::part || !has_reasons) continue;
    ASSERT_NE(&step, &explanation.steps.back());
    EXPECT_EQ((&step)[1].depth, step.depth + 1);
  }
}

void compare(unsigned seed, const testing::Shape& shape, std::size_t window, KindCounts& counts) {
  testing::Generator generator(seed, shape);
  const std::string text = random_spec(generator, shape.objects);
  const testing::Trace trace = generator.trace(1 + generator.below(45));
  SCOPED_TRACE(text + testing::to_jsonl(trace));
  const check::Job job = check::prepare(spec::parse("test.pdl", text), {});
  const testing::Scratch scratch;
  const Wording wording(job.spec, window);
  Judge judge(job.spec, trace);
  testing::Verdicts explained;
  for (const spec::Definition& rule : job.spec.rules) explained.violations[rule.name];
  for (const spec::Definition& final : job.spec.finals) explained.finals[final.name] = true;
  for (const Explanation& explanation :
       explain_all(job, scratch.write("log.jsonl", testing::to_jsonl(trace)), window)) {
    const spec::Definition& claim = (explanation.event ? job.spec.rules : job.spec.finals)[explanation.claim];
    if (explanation.event) {
      explained.violations[claim.name].push_back(explanation.event->id);
    } else {
      explained.finals[claim.name] = false;
    }
    ASSERT_EQ(explanation.steps.at(0).node, claim.body);
    ASSERT_FALSE(explanation.steps[0].value);
    expect_sound_tree(job.spec, explanation);
    for (const Step& step : explanation.steps) {
      ++counts[step.kind];
      ASSERT_TRUE(judge.is_true(step))
          << "step " << &step - explanation.steps.data() << " at event " << step.at << " of\n"
          << wording.text(explanation);
    }
  }
  EXPECT_EQ(explained, judge.verdicts());
}

KindCounts compare_many(unsigned seeds, std::size_t (*window)(unsigned seed)) {
  KindCounts counts;
  for (unsigned seed = 0; seed < seeds && !::testing::Test::HasFailure(); ++seed)
    compare(seed, {.objects = seed % 2 == 0, .nonlocal = true, .constants = seed % 3 != 0}, window(seed),
            counts);
  return counts;
}

TEST(Steps, AreTrueAndCompleteWhenTheWindowHoldsTheLog) {
  KindCounts counts = compare_many(250, [](unsigned) { return default_window; });
  for (const StepKind gap :
       {StepKind::not_earlier, StepKind::absent_so_far, StepKind::beyond_window, StepKind::cut_short})
    EXPECT_FALSE(counts.contains(gap)) << static_cast<int>(gap);
  using enum StepKind;
  for (const StepKind kind :
       {part,  member, previous, first, off,     minimal, latest,   broken, never,     earlier,  concurrent,
        later, itself, absent,   miss,  reached, stopped, constant, last,   overtaken, rejected, more})
    EXPECT_TRUE(counts.contains(kind)) << static_cast<int>(kind);
}

TEST(Steps, AreTrueInAShortWindow) {
  KindCounts counts =
      compare_many(testing::rounds(250), [](unsigned seed) -> std::size_t { return 1 + seed % 13; });
  EXPECT_GT(counts[StepKind::beyond_window], 0U);
  EXPECT_GT(counts[StepKind::not_earlier], 0U);
}

}  // namespace
}  // namespace hearsay::explain

#include "explain/explainer.h"

#include <algorithm>
#include <utility>

#include "check/open_events.h"
#include "explain/reasoner.h"

namespace hearsay::explain {
namespace {

constexpr std::size_t most_waiting = 10'000;
constexpr std::size_t longest_record = 1'000;

void declare_absent(Explanation& explanation) {
  for (Step& step : explanation.steps) {
    if (step.kind == StepKind::absent_so_far) step.kind = StepKind::absent;
  }
}

bool lacks_witness(const Explanation& explanation, EventId witness) {
  const auto is_gap = [](const Step& step) {
    return step.kind == StepKind::beyond_window || step.kind == StepKind::cut_short ||
           step.kind == StepKind::unsettled;
  };
  const auto cites_it = [&](const Step& step) { return step.cited && step.cited->id == witness; };
  return std::ranges::any_of(explanation.steps, is_gap) && std::ranges::none_of(explanation.steps, cites_it);
}

void add_far_witness(Explanation& explanation, Citation witness) {
  explanation.steps.push_back(
      {.kind = StepKind::far_witness, .cited = std::move(witness), .depth = 1, .at = explanation.event->id});
}

std::vector<bool> nodes_that_look_ahead(const spec::Spec& spec) {
  std::vector<bool> ahead;
  ahead.reserve(spec.nodes.size());
  for (const spec::Node& node : spec.nodes) {
    ahead.push_back(node.outward || (node.form == spec::Form::before && node.is_data) ||
                    (node.form == spec::Form::let && ahead[spec.lets[node.index].body]) ||
                    std::ranges::any_of(node.operands, [&](spec::NodeId operand) { return ahead[operand]; }));
  }
  return ahead;
}

}  // namespace

Explainer::Explainer(const spec::Spec& spec, const Limits& limits, std::size_t window, Listener listener,
                     const log::TimeOptions& times)
    : spec_(spec),
      listener_(std::move(listener)),
      window_(spec.alphabet, window),
      recorder_(spec, limits, times),
      readings_(window_, recorder_),
      facts_(spec, window_, recorder_, readings_),
      automata_(spec),
      looks_ahead_(nodes_that_look_ahead(spec)) {}

// The check drops a part that cannot change a verdict, as in `x & false`. An error there must not fail it.
template <class Work>
void Explainer::record(Work work) {
  try {
    if (!has_failed_) work();
  } catch (const Error&) {
    has_failed_ = true;
  } catch (const Overflow&) {
    has_failed_ = true;
  }
}

void Explainer::add(const order::Batch& batch, const order::Stream& stream,
                    std::span<const check::Violation> violations) {
  if (is_at_end_) end_execution();
  window_.start(batch, stream);
  record([&] { recorder_.start(batch); });
  auto violation = violations.begin();
  for (std::uint32_t event = 0; event < batch.count; ++event) {
    RecordedEvent& recorded = window_.add();
    record([&] {
      recorder_.add(recorded);
      readings_.add(event);
    });
    automata_.add(batch, event, window_);
    if (listener_.on_event) listener_.on_event(event);
    if (!has_failed_ && facts_.note_event()) complete_waiting();
    if (awaited_witnesses_.erase(window_.end() - 1) != 0) cite_far_witness();
    for (; violation != violations.end() && violation->event == event; ++violation) {
      if (violation->late != nullptr) {
        add(*violation->late);
      } else {
        explain(violation->claim, {window_.end() - 1, batch.details->origin(event)});
      }
    }
    ripen_older();
  }
  // A batch with no event can still end the trace, and so settle verdicts.
  for (; violation != violations.end(); ++violation) add(*violation->late);
  window_.finish();
  record([&] { recorder_.finish(); });
  is_at_end_ = batch.ends_execution;
}

void Explainer::add(const check::LateViolation& violation) {
  explain(violation.claim, {violation.verdict.event, violation.origin});
}

void Explainer::finish(bool is_complete) {
  if (is_at_end_ && is_complete) end_execution();
  flush();
}

const spec::Definition* Explainer::definition(std::uint32_t claim) const {
  const std::size_t rules = spec_.rules.size();
  if (claim < rules) return &spec_.rules[claim];
  return claim - rules < spec_.assumptions.size() ? &spec_.assumptions[claim - rules] : nullptr;
}

void Explainer::explain(std::uint32_t claim, Citation event) {
  cut(event.origin.text, longest_record);
  Waiting& waiting = waiting_.emplace_back(Waiting{{claim, std::move(event)}});
  if (const spec::Definition* rule = definition(claim); rule == nullptr || !looks_ahead_[rule->body])
    make(waiting);
  deliver(most_waiting);
}

void Explainer::make(Waiting& waiting) {
  Explanation& explanation = waiting.explanation;
  const EventId at = explanation.event->id;
  if (const spec::Definition* rule = definition(explanation.claim)) {
    explanation.steps = has_failed_ ? std::vector<Step>{{.kind = StepKind::unavailable, .at = at}}
                                    : find_reasons(facts_, rule->body, at);
  }
  const std::optional<EventId> witness =
      known_witnesses_ ? known_witnesses_(explanation.claim, at) : std::nullopt;
  if (witness && lacks_witness(explanation, *witness)) {
    if (window_.has(*witness)) add_far_witness(explanation, facts_.cite(*witness));
    if (*witness >= window_.end()) waiting.far_witness = *awaited_witnesses_.insert(*witness).first;
  }
  waiting.is_made = true;
  if (listener_.on_citing) listener_.on_citing(explanation);
}

void Explainer::ripen(Waiting& waiting) {
  if (std::exchange(waiting.is_ripe, true)) return;
  if (!waiting.is_made) make(waiting);
  if (has_failed_) return;
  facts_.begin_explanation();
  bool changed = false;
  for (Step& step : waiting.explanation.steps) changed |= find_first_holding(facts_, step, false);
  if (changed && listener_.on_citing) listener_.on_citing(waiting.explanation);
}

void Explainer::ripen_older() {
  const std::size_t known = ripe_;
  while (ripe_ < waiting_.size() &&
         waiting_[ripe_].explanation.event->id + window_.size() / 2 < window_.end())
    ripen(waiting_[ripe_++]);
  if (ripe_ != known) deliver(most_waiting);
}

void Explainer::complete_waiting() {
  for (Waiting& waiting : waiting_) {
    bool changed = false;
    for (Step& step : waiting.explanation.steps)
      changed |= find_first_holding(facts_, step, !waiting.is_ripe);
    if (changed && listener_.on_citing) listener_.on_citing(waiting.explanation);
  }
  deliver(most_waiting);
}

void Explainer::cite_far_witness() {
  const EventId newest = window_.end() - 1;
  for (Waiting& waiting : waiting_) {
    if (waiting.far_witness != newest) continue;
    add_far_witness(waiting.explanation, facts_.cite(newest));
    waiting.far_witness.reset();
    if (listener_.on_citing) listener_.on_citing(waiting.explanation);
  }
  deliver(most_waiting);
}

void Explainer::deliver(std::size_t most) {
  const auto is_ready = [](const Waiting& waiting) {
    return waiting.is_made && !waiting.far_witness &&
           std::ranges::count(waiting.explanation.steps, StepKind::absent_so_far, &Step::kind) == 0;
  };
  while (!waiting_.empty() && (waiting_.size() > most || is_ready(waiting_.front()))) {
    if (!is_ready(waiting_.front())) ripen(waiting_.front());
    Explanation explanation = std::move(waiting_.front().explanation);
    waiting_.pop_front();
    if (ripe_ != 0) --ripe_;
    if (facts_.is_complete() && !has_failed_) declare_absent(explanation);
    listener_.on_explained(std::move(explanation));
  }
}

void Explainer::end_execution() {
  is_at_end_ = false;
  facts_.note_completion();
  flush();
  record([&] { recorder_.close(); });
  for (std::uint32_t final = 0; final < spec_.finals.size() && !has_failed_; ++final) {
    const spec::NodeId body = spec_.finals[final].body;
    if (recorder_.final_value(body) || std::ranges::count(finals_, final, &Explanation::claim) != 0) continue;
    finals_.push_back({final, std::nullopt, find_reasons(facts_, body, no_event)});
    if (spec_.nodes[body].form == spec::Form::accepts)
      finals_.back().steps.push_back(automata_.rejection(body));
    for (Step& step : finals_.back().steps) find_first_holding(facts_, step, false);
    declare_absent(finals_.back());
    if (listener_.on_citing) listener_.on_citing(finals_.back());
  }
  window_.end_execution();
  recorder_.end_execution();
  readings_.end_execution();
  facts_.end_execution();
  automata_.end_execution();
}

}  // namespace hearsay::explain

#include "explain/explainer.h"

#include <algorithm>
#include <utility>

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

}  // namespace

Explainer::Explainer(const spec::Spec& spec, const Limits& limits, std::size_t window, Listener listener)
    : spec_(spec),
      listener_(std::move(listener)),
      window_(spec.alphabet, window),
      recorder_(spec, limits),
      facts_(spec, window_, recorder_),
      automata_(spec) {}

void Explainer::add(const order::Batch& batch, const order::Stream& stream,
                    std::span<const check::Violation> violations) {
  window_.start(batch, stream);
  recorder_.start(batch);
  auto violation = violations.begin();
  for (std::size_t event = 0; event < batch.count; ++event) {
    recorder_.add(window_.add());
    automata_.add(batch, event, window_);
    if (listener_.on_event) listener_.on_event(event);
    if (facts_.note_event()) complete_waiting();
    for (; violation != violations.end() && violation->event == event; ++violation)
      explain(violation->claim, batch.details->origin(event));
  }
  window_.finish();
  recorder_.finish();
  if (batch.ends_execution) end_execution();
}

void Explainer::explain(std::uint32_t claim, log::Origin origin) {
  const EventId at = window_.end() - 1;
  cut(origin.text, longest_record);
  Explanation explanation{claim, Citation{at, std::move(origin)}};
  if (const std::size_t rules = spec_.rules.size(); claim < rules + spec_.assumptions.size()) {
    explanation.steps = find_reasons(
        facts_, (claim < rules ? spec_.rules[claim] : spec_.assumptions[claim - rules]).body, at);
  }
  if (listener_.on_citing) listener_.on_citing(explanation);
  waiting_.push_back(std::move(explanation));
  deliver(most_waiting);
}

void Explainer::complete_waiting() {
  for (Explanation& explanation : waiting_) {
    bool changed = false;
    for (Step& step : explanation.steps) changed |= find_first_holding(facts_, step);
    if (changed && listener_.on_citing) listener_.on_citing(explanation);
  }
  deliver(most_waiting);
}

void Explainer::deliver(std::size_t most) {
  while (!waiting_.empty() &&
         (waiting_.size() > most ||
          std::ranges::count(waiting_.front().steps, StepKind::absent_so_far, &Step::kind) == 0)) {
    Explanation explanation = std::move(waiting_.front());
    waiting_.pop_front();
    listener_.on_explained(std::move(explanation));
  }
}

void Explainer::end_execution() {
  std::ranges::for_each(waiting_, declare_absent);
  flush();
  recorder_.close();
  for (std::uint32_t final = 0; final < spec_.finals.size(); ++final) {
    const spec::NodeId body = spec_.finals[final].body;
    if (recorder_.final_value(body) || std::ranges::count(finals_, final, &Explanation::claim) != 0) continue;
    finals_.push_back({final, std::nullopt, find_reasons(facts_, body, no_event)});
    if (spec_.nodes[body].form == spec::Form::accepts)
      finals_.back().steps.push_back(automata_.rejection(body));
    declare_absent(finals_.back());
    if (listener_.on_citing) listener_.on_citing(finals_.back());
  }
  window_.end_execution();
  recorder_.end_execution();
  facts_.end_execution();
  automata_.end_execution();
}

}  // namespace hearsay::explain

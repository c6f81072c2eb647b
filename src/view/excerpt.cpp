#include "view/excerpt.h"

#include <algorithm>
#include <set>
#include <utility>

#include "base/text.h"

namespace hearsay::view {
namespace {

using explain::EventId;

/// Events kept on each side of a violation in the order checked, and nearest in its causal past.
constexpr std::size_t neighbours = 25;
constexpr std::size_t ancestors = 50;
constexpr std::size_t longest_field = 400;
constexpr std::size_t most_field_bytes = 4'000;

std::string fields_json(const log::FieldTexts& fields) {
  std::string list = "[";
  for (const auto& [name, text] : fields) {
    if (list.size() > most_field_bytes) return list + R"(,["…",""]])";
    list += list.size() == 1 ? "[" : ",[";
    list += json_string(shortened(name, longest_field));
    list += ',';
    list += json_string(shortened(text, longest_field));
    list += ']';
  }
  return list + "]";
}

}  // namespace

Excerpt::Excerpt(const check::Job& job, const Limits& limits, const ExcerptSizes& sizes)
    : job_(job),
      most_events_(sizes.events),
      explainer_(
          job.spec, limits, std::max(sizes.window, sizes.events),
          {[this](explain::Explanation&& explanation) { violations_.push_back(std::move(explanation)); },
           [this](std::size_t event) { note(event); },
           [this](const explain::Explanation& explanation) { keep_surroundings(explanation); }}),
      wanted_(job.claims(), sizes.explained),
      kept_for_(job.claims() + job.spec.finals.size()) {}

void Excerpt::add(const order::Batch& batch, const order::Stream& stream, const BitColumns& values) {
  batch_ = &batch;
  values_ = &values;
  const std::vector<check::Violation> violations = check::find_violations(batch, values, wanted_);
  for (const check::Violation violation : violations) --wanted_[violation.claim];
  explainer_.add(batch, stream, violations);
}

void Excerpt::note(std::size_t event) {
  const EventId id = total() - 1;
  if (id == explainer_.window().execution_begin()) executions_.push_back(id);
  Notes& notes = notes_.size() < window() ? notes_.emplace_back() : notes_[id % window()];
  notes.values.clear();
  for (std::size_t column = 0; column < values_->columns(); ++column) {
    if (column < job_.claims() || column >= job_.first_let())
      notes.values += values_->get(column, event) ? '1' : '0';
  }
  notes.fields = fields_json(batch_->details->fields(event));
  if (id < keep_until_) keep(id);
}

void Excerpt::keep(EventId event) {
  if (kept_.size() >= most_events_ || !explainer_.window().has(event) || kept_.contains(event)) return;
  const Notes& notes = notes_[event % window()];
  kept_[event] = {explainer_.window()[event], notes.values, notes.fields};
}

void Excerpt::keep_past(EventId event) {
  std::set<EventId> pending{event};
  for (std::size_t count = 0; count <= ancestors && !pending.empty(); ++count) {
    const EventId at = pending.extract(std::prev(pending.end())).value();
    if (!explainer_.window().has(at)) return;
    keep(at);
    for (const explain::Tie& tie : explainer_.window()[at].ties) {
      if (tie.previous != explain::no_event) pending.insert(tie.previous);
    }
  }
}

void Excerpt::keep_surroundings(const explain::Explanation& explanation) {
  std::size_t& used = kept_for_[explanation.claim + (explanation.event ? 0 : job_.claims())];
  const bool has_room = used * kept_for_.size() < most_events_;
  if (!has_room && !(explanation.event && kept_.contains(explanation.event->id))) return;
  const std::size_t before = kept_.size();
  std::vector<EventId> centres;
  if (explanation.event) keep(centres.emplace_back(explanation.event->id));
  for (const explain::Step& step : explanation.steps) {
    if (step.cited) keep(step.cited->id);
    if (step.kind == explain::StepKind::last && step.cited) centres.push_back(step.cited->id);
    for (const explain::Citation& passed : step.route) keep(passed.id);
  }
  for (const EventId centre : has_room ? centres : std::vector<EventId>{}) {
    keep_past(centre);
    for (EventId id = centre - std::min<EventId>(centre, neighbours); id <= centre + neighbours; ++id)
      keep(id);
    if (const EventId promised = std::max(keep_until_, total()); centre + neighbours >= promised) {
      keep_until_ = centre + neighbours + 1;
      used += keep_until_ - promised;
    }
  }
  used += kept_.size() - before;
}

void Excerpt::finish(bool is_complete) {
  explainer_.finish(is_complete);
  if (total() <= most_events_ || kept_.empty()) {
    for (EventId id = total() - std::min<EventId>(total(), most_events_); id < total(); ++id) keep(id);
  }
  std::erase_if(violations_, [&](const explain::Explanation& explanation) {
    return !kept_.contains(explanation.event->id);
  });
}

}  // namespace hearsay::view

#include "view/excerpt.h"

#include <algorithm>
#include <array>
#include <utility>

#include "base/json.h"
#include "spec/lower_records.h"

namespace hearsay::view {
namespace {

using explain::EventId;

/// Events kept on each side of a violation in the order checked, and nearest in its causal past.
constexpr std::size_t neighbours = 25;
constexpr std::size_t ancestors = 50;
constexpr std::size_t longest_field = 400;
constexpr std::size_t most_field_bytes = 4'000;

constexpr std::size_t explained_for_each_rule = 1'000;
constexpr std::size_t explained_in_all = 10'000;

std::string fields_json(const log::FieldTexts& fields, const std::set<std::string>& always_kept) {
  JsonList list;
  std::size_t bytes = 0;
  bool is_cut = false;
  for (const auto& [name, text] : fields) {
    if (bytes > most_field_bytes && !always_kept.contains(name)) {
      is_cut = true;
      continue;
    }
    const std::array pair{shortened(name, longest_field), shortened(text, longest_field)};
    bytes += pair[0].size() + pair[1].size() + sizeof(R"(["",""])");
    list.add(pair);
  }
  if (is_cut) list.add(std::array{"…", ""});
  return list.json();
}

}  // namespace

std::vector<std::string> compared_fields(const check::Job& job) {
  const Alphabet& alphabet = job.cascade.alphabet;
  std::vector<std::string> names;
  for (std::uint32_t field = 0; field < alphabet.fields.size(); ++field) {
    const bool names_lifeline = std::ranges::any_of(
        alphabet.families, [&](const Family& family) { return family.fields == std::vector{field}; });
    if (alphabet.holds_values(field) && !names_lifeline && alphabet.fields[field] != job.spec.time.field)
      names.push_back(alphabet.fields[field].flat());
  }
  return names;
}

Excerpt::Excerpt(const check::Job& job, const Limits& limits, const log::TimeOptions& times,
                 const PageOptions& options)
    : job_(job),
      most_events_(options.events),
      time_field_(job.spec.time.field.flat()),
      first_fields_(spec::made_field_names(job.cascade.alphabet.records)),
      unseen_labels_(options.label.begin(), options.label.end()),
      explainer_(
          job.spec, limits, std::max(options.window, options.events),
          {[this](explain::Explanation&& explanation) { violations_.push_back(std::move(explanation)); },
           [this](std::size_t event) { note(event); },
           [this](const explain::Explanation& explanation) { keep_surroundings(explanation); }},
          times),
      explained_(options.explained.value_or(std::clamp<std::size_t>(
          explained_in_all / std::max<std::size_t>(job.claims(), 1), 1, explained_for_each_rule))),
      wanted_(job.claims(), explained_),
      kept_for_(job.claims() + job.spec.finals.size()) {
  unseen_labels_.erase("action");
  first_fields_.insert(options.label.begin(), options.label.end());
  first_fields_.insert(time_field_);
  for (std::string& name : compared_fields(job)) first_fields_.insert(std::move(name));
}

void Excerpt::add(const order::Batch& batch, const order::Stream& stream, const BitColumns& values,
                  const BitColumns& undecided) {
  undecided_ = &undecided;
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
    if (column >= job_.claims() && column < job_.first_let()) continue;
    const bool is_undecided = column < undecided_->columns() && undecided_->get(column, event);
    notes.values += is_undecided ? '?' : values_->get(column, event) ? '1' : '0';
  }
  const log::FieldTexts fields = batch_->details->fields(event);
  notes.fields = fields_json(fields, first_fields_);
  notes.time.clear();
  for (const auto& [name, text] : fields) {
    if (name == time_field_) notes.time = shortened(text, longest_field);
    if (!unseen_labels_.empty()) unseen_labels_.erase(name);
  }
  if (id < keep_until_) keep(id);
}

void Excerpt::keep(EventId event) {
  if (kept_.size() >= most_events_ || !explainer_.window().has(event) || kept_.contains(event)) return;
  kept_[event] = {explainer_.window()[event], notes_[event % window()]};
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

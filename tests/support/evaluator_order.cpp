// The part of the evaluator that puts events on lifelines, delivers messages and closes the causal order.
#include <algorithm>
#include <stdexcept>
#include <utility>

#include "support/evaluator.h"

namespace hearsay::testing {

Evaluator::Evaluator(const spec::Spec& spec, Trace trace)
    : spec_(spec),
      trace_(std::move(trace)),
      lifelines_of_(trace_.size()),
      channels_(spec.alphabet.channels.size(),
                {{}, {}, std::vector<Events>(trace_.size()), std::vector<Events>(trace_.size())}),
      truths_(spec, trace_.size()),
      values_(spec, trace_.size()) {
  for (std::uint32_t p = 0; p < spec.alphabet.processes.size(); ++p)
    lifelines_.push_back({Carrier::process(p)});
  std::map<std::pair<std::uint32_t, Ids>, std::size_t> live;
  for (std::size_t event = 0; event < trace_.size(); ++event) {
    place(event, live);
    for (std::uint32_t channel = 0; channel < channels_.size(); ++channel) deliver(channel, event);
    std::vector<std::uint64_t>& past = past_.emplace_back(trace_.size() / 64 + 1);
    for (const std::size_t earlier : back_any(event)) {
      past[earlier / 64] |= std::uint64_t{1} << earlier % 64;
      for (std::size_t k = 0; k < past.size(); ++k) past[k] |= past_[earlier][k];
    }
    times_.push_back(TermValue::of_texts(trace_[event].values(spec.time.field)).number());
    greatest_time_ = std::max(greatest_time_, times_.back());
  }
}

std::set<Evaluator::Ids> Evaluator::combinations(const std::vector<std::uint32_t>& fields,
                                                 std::size_t event) const {
  std::set<Ids> found{{}};
  for (const std::uint32_t field : fields) {
    for (Ids ids : std::exchange(found, {})) {
      ids.emplace_back();
      for (const std::string& id : trace_[event].values(spec_.alphabet.fields[field])) {
        ids.back() = id;
        found.insert(ids);
      }
    }
  }
  return found;
}

void Evaluator::place(std::size_t event, std::map<std::pair<std::uint32_t, Ids>, std::size_t>& live) {
  const Alphabet& alphabet = spec_.alphabet;
  for (std::uint32_t p = 0; p < alphabet.processes.size(); ++p) {
    const bool declared = std::ranges::any_of(alphabet.actions, [&](const Action& action) {
      return action.name == trace_[event].action && std::ranges::count(action.processes, p) != 0;
    });
    if (declared || alphabet.implicit_process ||
        (spec_.process_where[p] && holds(*spec_.process_where[p], event))) {
      lifelines_of_[event].push_back(p);
    }
  }
  for (std::uint32_t f = 0; f < alphabet.families.size(); ++f) {
    for (const Ids& ids : combinations(alphabet.families[f].fields, event)) {
      const auto [member, added] = live.try_emplace({f, ids}, lifelines_.size());
      if (added) lifelines_.push_back({Carrier::family(f), ids});
      lifelines_of_[event].push_back(member->second);
      if (!spec_.family_until[f] || !holds(*spec_.family_until[f], event)) continue;
      lifelines_[member->second].ended = true;
      live.erase(member);
    }
  }
  for (const std::size_t lifeline : lifelines_of_[event]) lifelines_[lifeline].events.push_back(event);
}

void Evaluator::deliver(std::uint32_t channel, std::size_t event) {
  const Channel& declared = spec_.alphabet.channels[channel];
  Messages& messages = channels_[channel];
  const auto ids_of = [&](const ChannelEnd& end, const std::optional<spec::NodeId>& where) {
    return !where || holds(*where, event) ? combinations(end.fields, event) : std::set<Ids>();
  };
  for (const Ids& id : ids_of(declared.receive, spec_.channel_where[channel].receive)) {
    const auto message = messages.sender_of.find(id);
    if (message == messages.sender_of.end() && declared.optional) continue;
    if (message == messages.sender_of.end()) throw std::invalid_argument("a message has not been sent");
    messages.senders[event].insert(message->second);
    messages.receivers[message->second].insert(event);
    if (declared.unicast) messages.sender_of.erase(message);
  }
  for (const Ids& id : ids_of(declared.send, spec_.channel_where[channel].send)) {
    messages.sending.insert(event);
    if (!messages.sender_of.emplace(id, event).second && !declared.retried)
      throw std::invalid_argument("a message is sent twice");
  }
}

bool Evaluator::lies_on(std::size_t lifeline, std::size_t event) const {
  return std::ranges::binary_search(lifelines_[lifeline].events, event);
}

std::vector<std::size_t> Evaluator::lifelines_at(const spec::Target& target, std::size_t event,
                                                 const Binding& binding) const {
  std::vector<std::size_t> found;
  for (const std::size_t k : lifelines_of_[event]) {
    if (target.variable ? binding.at(*target.variable) == k : lifelines_[k].carrier == target.carrier)
      found.push_back(k);
  }
  return found;
}

Evaluator::Events Evaluator::back(const spec::Target& target, std::size_t event,
                                  const Binding& binding) const {
  if (target.carrier.kind == Carrier::Kind::channel) return channels_[target.carrier.index].senders[event];
  Events found;
  for (const std::size_t k : lifelines_at(target, event, binding)) {
    const auto at = std::ranges::lower_bound(lifelines_[k].events, event);
    if (at != lifelines_[k].events.begin()) found.insert(*(at - 1));
  }
  return found;
}

Evaluator::Events Evaluator::back_any(std::size_t event) const {
  Events found;
  for (const Carrier carrier : all_carriers(spec_.alphabet)) found.merge(back({carrier}, event, {}));
  return found;
}

std::optional<std::size_t> Evaluator::y(std::uint32_t process, std::size_t event) const {
  std::optional<std::size_t> found;
  for (const std::size_t at : lifelines_[process].events) {
    if (strictly_before(at, event)) found = at;
  }
  return found;
}

std::optional<std::size_t> Evaluator::last(std::uint32_t process) const {
  const std::vector<std::size_t>& events = lifelines_[process].events;
  return events.empty() ? std::nullopt : std::optional(events.back());
}

}  // namespace hearsay::testing

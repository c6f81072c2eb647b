// The part of DataGenerator that chooses the alphabet and makes traces.
#include "support/data_generator.h"

#include <fmt/core.h>

#include <algorithm>

namespace hearsay::testing {

DataGenerator::DataGenerator(unsigned seed, const DataShape& shape)
    : random_(seed), shape_(shape), clock_(static_cast<Clock>(below(3))) {
  declarations_ = clock_ == Clock::milliseconds ? "time .t in ms\n" : "time .t\n";
  if (!shape.hosts_only && below(12) == 0) return;
  const auto declare = [&](bool chosen, const std::string& name, const std::string& statement,
                           std::initializer_list<Names*> lists) {
    if (!chosen) return;
    declarations_ += statement + "\n";
    for (Names* list : lists) list->push_back(name);
  };
  const auto sometimes = [&] { return !shape.hosts_only && below(3) == 0; };
  declare(true, "host", "family host", {&families_, &lifelines_});
  declare(sometimes(), "job", "family job until c", {&families_, &lifelines_});
  declare(sometimes(), "item", "family item until drop", {&families_});
  declare(sometimes(), "p", "process p where .host == \"h0\" | drop", {&lifelines_});
  declare(!sometimes(), "msg", "channel msg from .send to .recv", {&channels_});
  declare(sometimes(), "call", "channel call from .ask to .take unicast", {&channels_});
  declare(sometimes(), "vote",
          "channel vote from .host, .ballot where a to .voter, .ballot where !a optional retried",
          {&channels_});
}

DataGenerator::Names DataGenerator::untidied(const std::string& value, const Names& odd) {
  switch (shape_.untidy ? below(10) : 9) {
    case 0: return {};
    case 1: return {pick(odd)};
    case 2: return {value, pick(odd)};
    default: return {value};
  }
}

std::string DataGenerator::time(std::size_t ticks) {
  if (shape_.skewed) ticks += below(6);
  if (clock_ != Clock::dates) return std::to_string(ticks);
  return fmt::format("2026-03-02T{:02}:{:02}:{:02}.{}Z", ticks / 36000, ticks / 600 % 60, ticks / 10 % 60,
                     ticks % 10);
}

void DataGenerator::add_values(Event& event) {
  for (const char* name : {"k", "j"})
    event.fields[name] =
        untidied(std::to_string(below(shape_.keys)), {"0", "1", "u", "01", "1e0", "longer than 8 bytes"});
  const std::string number =
      below(4) == 0 ? pick({"0.1", "0.2", "0.3", "-1", "-2.5"}) : std::to_string(below(6));
  event.fields["n"] = untidied(number, {"1", "2", "u", "2.0.0", "02", "1e0", "0.10"});
  event.fields["m"] = untidied(pick({"0", "1", "2", "-2", "4", "0.5"}), {"u", "1"});
}

void DataGenerator::add_messages(Event& event, Messages& messages) {
  while (messages.sent > 0 && below(4) == 0)
    event.fields["recv"].push_back(
        fmt::format("m{}", messages.sent - 1 - below(std::min(messages.sent, shape_.hosts))));
  while (below(4) == 0) event.fields["send"].push_back(fmt::format("m{}", messages.sent++));
  if (shape_.hosts_only) return;
  for (const char* call : {"c0", "c1", "c2"}) {
    if (below(6) != 0) continue;
    const bool is_open = messages.open_calls.erase(call) != 0;
    if (!is_open) messages.open_calls.insert(call);
    event.fields[is_open ? "take" : "ask"].emplace_back(call);
  }
  if (below(2) == 0 || !event.fields.contains("host")) return;
  if (event.action == "a") {
    event.fields["ballot"] = {std::to_string(below(3))};
    messages.ballots.push_back({event.fields["host"][0], event.fields["ballot"][0]});
    return;
  }
  const bool is_lost = messages.ballots.empty() || below(8) == 0;
  const Names ballot = is_lost ? Names{"h0", "lost"} : messages.ballots[below(messages.ballots.size())];
  event.fields["voter"] = {ballot[0]};
  event.fields["ballot"] = {ballot[1]};
}

Trace DataGenerator::trace(std::size_t events) {
  Trace trace;
  Messages messages;
  for (std::size_t ticks = 0; trace.size() < events; ticks += below(3)) {
    const bool only_a = shape_.stretch != 0 && trace.size() / shape_.stretch % 2 == 0;
    Event& event = trace.emplace_back(Event{only_a ? "a" : pick({"a", "a", "b", "b", "c", "drop"})});
    event.fields["t"] = {time(ticks)};
    if (trace.size() == 1 || below(12) != 0) event.fields["host"] = {fmt::format("h{}", below(shape_.hosts))};
    if (below(3) == 0) event.fields["job"] = {std::to_string(below(shape_.hosts))};
    while (below(3) == 0) event.fields["item"].push_back(std::to_string(below(shape_.hosts)));
    add_values(event);
    add_messages(event, messages);
    std::erase_if(event.fields, [](const auto& field) { return field.second.empty(); });
  }
  return trace;
}

}  // namespace hearsay::testing

#include "support/run.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "log/fields/event_columns.h"
#include "order/stream.h"
#include "run/data/machine.h"
#include "run/runner.h"
#include "spec/lower.h"
#include "spec/parse.h"

namespace hearsay::testing {
namespace {

class Positions final : public log::Details {
 public:
  explicit Positions(std::size_t first) : first_(first) {}
  log::Origin origin(std::size_t event) const override {
    return {"trace", first_ + event + 1, first_ + event + 1};
  }
  log::Position position(std::size_t event) const override { return {"trace", first_ + event + 1}; }
  log::FieldTexts fields(std::size_t /*event*/) const override { return {}; }

 private:
  std::size_t first_;
};

class TraceReader final : public log::Reader {
 public:
  TraceReader(const Alphabet& alphabet, const Trace& trace, std::size_t batch)
      : columns_(alphabet), trace_(trace), batch_(batch) {}

  bool read(log::Records& records) override {
    const std::size_t first = done_;
    for (; done_ < std::min(first + batch_, trace_.size()); ++done_) {
      for (const auto& [name, values] : trace_[done_].fields) {
        for (const std::string& value : values) columns_.add_field(name, std::string_view(value));
      }
      columns_.end_event(trace_[done_].action);
    }
    columns_.take(records);
    records.details = std::make_shared<Positions>(first);
    return records.count != 0;
  }

  const std::string& name() const override { return name_; }

 private:
  log::EventColumns columns_;
  const Trace& trace_;
  std::size_t batch_;
  std::size_t done_ = 0;
  std::string name_ = "trace";
};

/// Ends the trace. `positions` has each event's place in the trace, in the order checked.
void add_late_verdicts(run::data::Machine& machine, const std::vector<std::string>& rules,
                       const std::vector<std::size_t>& positions, Verdicts& verdicts) {
  machine.close(true);
  for (const run::data::LateVerdict& late : machine.verdicts()) {
    if (late.value == run::data::Truth::yes) continue;
    auto& by_rule = late.value == run::data::Truth::no ? verdicts.violations : verdicts.undecided;
    by_rule[rules[late.output]].push_back(positions[late.event]);
  }
}

}  // namespace

cascade::Cascade compile(const std::string& spec_text, const translate::BuildOptions& options) {
  return translate::build_cascade(
      spec::lower(spec::parse("test.pdl", spec_text, options.limits), options.limits), options);
}

Verdicts run_cascade(const cascade::Cascade& cascade, const Trace& trace, run::EngineKind engine,
                     std::size_t batch) {
  std::vector<std::unique_ptr<log::Reader>> readers;
  readers.push_back(std::make_unique<TraceReader>(cascade.alphabet, trace, batch));
  const std::unique_ptr<order::Stream> stream = order::open_stream(cascade.alphabet, std::move(readers), {});
  run::data::MachineOptions options;
  std::vector<std::string> outward_rules;
  for (const cascade::Output& rule : cascade.rules) {
    if (!rule.outward) continue;
    options.outputs.push_back(*rule.outward);
    outward_rules.push_back(rule.name);
  }
  const auto machine = cascade.has_data() ? std::make_unique<run::data::Machine>(cascade, options) : nullptr;
  run::Runner runner(cascade, engine, run::signals_of(cascade.rules), nullptr, machine.get());
  Verdicts verdicts;
  std::vector<std::size_t> positions;
  while (const order::Batch* events = stream->next()) {
    const BitColumns& values = runner.run(*events);
    const std::size_t first = positions.size();
    for (std::size_t event = 0; event < events->count; ++event)
      positions.push_back(events->details->origin(event).ordinal - 1);
    for (std::size_t rule = 0; rule < cascade.rules.size(); ++rule) {
      std::vector<std::size_t>& violations = verdicts.violations[cascade.rules[rule].name];
      for (std::size_t event = 0; event < events->count; ++event) {
        if (!values.get(rule, event)) violations.push_back(positions[first + event]);
      }
    }
  }
  if (machine) add_late_verdicts(*machine, outward_rules, positions, verdicts);
  verdicts.sort();
  const std::vector<run::FinalVerdict> finals = runner.finals();
  for (std::size_t k = 0; k < finals.size(); ++k) verdicts.finals[cascade.finals[k].name] = finals[k].holds;
  return verdicts;
}

}  // namespace hearsay::testing

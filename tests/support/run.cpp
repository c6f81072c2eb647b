#include "support/run.h"

#include <algorithm>
#include <memory>
#include <utility>

#include "order/stream.h"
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
      : alphabet_(alphabet), trace_(trace), batch_(batch) {}

  bool read(log::Records& records) override {
    records = {.count = std::min(batch_, trace_.size() - done_),
               .details = std::make_shared<Positions>(done_)};
    records.tests.reset(alphabet_.tests.size(), records.count);
    records.ids.resize(alphabet_.fields.size());
    for (std::uint32_t at = 0; at < records.count; ++at) {
      const Event& event = trace_[done_++];
      for (std::size_t t = 0; t < alphabet_.tests.size(); ++t) {
        records.tests.set(t, at, event.passes(alphabet_, alphabet_.tests[t]));
      }
      for (std::uint32_t f = 0; f < alphabet_.fields.size(); ++f) {
        if (!alphabet_.holds_ids(f)) continue;
        for (const std::string& id : event.values(alphabet_.fields[f])) records.ids[f].add(at, id);
      }
    }
    return records.count != 0;
  }

  const std::string& name() const override { return name_; }

 private:
  const Alphabet& alphabet_;
  const Trace& trace_;
  std::size_t batch_;
  std::size_t done_ = 0;
  std::string name_ = "trace";
};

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
  run::Runner runner(cascade, engine, run::signals_of(cascade.rules), nullptr);
  Verdicts verdicts;
  while (const order::Batch* events = stream->next()) {
    const BitColumns& values = runner.run(*events);
    for (std::size_t rule = 0; rule < cascade.rules.size(); ++rule) {
      std::vector<std::size_t>& violations = verdicts.violations[cascade.rules[rule].name];
      for (std::size_t event = 0; event < events->count; ++event) {
        if (!values.get(rule, event)) violations.push_back(events->details->origin(event).ordinal - 1);
      }
    }
  }
  for (auto& rule : verdicts.violations) std::ranges::sort(rule.second);
  const std::vector<run::FinalVerdict> finals = runner.finals();
  for (std::size_t k = 0; k < finals.size(); ++k) verdicts.finals[cascade.finals[k].name] = finals[k].holds;
  return verdicts;
}

}  // namespace hearsay::testing

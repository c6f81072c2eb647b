#include "run/agreement.h"

#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>
#include <sstream>

#include "check/log_run.h"
#include "hearsay/monitor.h"
#include "spec/parse.h"
#include "support/evaluator.h"
#include "support/process.h"
#include "support/shuffle.h"

namespace hearsay::testing {
namespace {

hearsay::Verdicts feed(Monitor& monitor, std::span<const Event> events) {
  std::vector<std::vector<FieldValue>> fields(events.size());
  std::vector<hearsay::Event> fed;
  for (const Event& event : events) {
    std::vector<FieldValue>& own = fields[fed.size()];
    for (const auto& [name, values] : event.fields) {
      for (const std::string& value : values) own.emplace_back(name, value);
    }
    fed.push_back({event.action, own});
  }
  return monitor.feed(fed);
}

/// Drops ever shorter runs of items for as long as `still_fails` says so.
template <class Item, class Fails>
void shrink(std::vector<Item>& items, const Fails& still_fails) {
  constexpr std::size_t most_tries = 300;
  std::size_t tries = 0;
  for (std::size_t run = (items.size() + 1) / 2; run > 0; run /= 2) {
    for (std::size_t end = items.size(); end >= run && tries < most_tries; end -= run, ++tries) {
      std::vector<Item> fewer = items;
      fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(end - run),
                  fewer.begin() + static_cast<std::ptrdiff_t>(end));
      if (!fewer.empty() && still_fails(fewer)) items = std::move(fewer);
    }
  }
}

}  // namespace

Agreement::Agreement(const std::string& spec_text)
    : text_(spec_text),
      syntax_(spec::parse("test.pdl", spec_text)),
      cascade_(compile(spec_text)),
      library_spec_(Spec::parse(spec_text)) {}

Verdicts Agreement::expected(const Trace& trace) const { return evaluate(syntax_, trace); }

Verdicts Agreement::run(const Trace& trace, const Way& way) const {
  switch (way.kind) {
    case Way::Kind::step_engine: return run_cascade(cascade_, trace, run::EngineKind::step, way.batch);
    case Way::Kind::block_engine: return run_cascade(cascade_, trace, run::EngineKind::block, way.batch);
    case Way::Kind::monitor:
    case Way::Kind::punctual: return run_monitor(trace, way);
    case Way::Kind::log_file: return run_log_file(trace);
    case Way::Kind::shuffled: break;
  }
  Trace shuffled = trace;
  const std::vector<std::size_t> origins = shuffle_independent(syntax_, shuffled, way.seed);
  Verdicts verdicts = run_cascade(cascade_, shuffled, run::EngineKind::block, way.batch);
  verdicts.renumber(origins);
  return verdicts;
}

Verdicts Agreement::run_monitor(const Trace& trace, const Way& way) const {
  MonitorOptions options;
  if (way.kind == Way::Kind::punctual) options.lateness = "0";
  const std::vector<std::string>& rules = library_spec_.rules();
  Verdicts found;
  for (const std::string& rule : rules) found.violations[rule] = {};
  const auto note = [&](std::span<const LateVerdict> verdicts) {
    for (const LateVerdict& late : verdicts)
      (late.undecided ? found.undecided : found.violations)[rules[late.rule]].push_back(late.event);
  };
  Monitor monitor(library_spec_, options);
  const std::size_t saved_at = std::mt19937(way.seed)() % trace.size();
  for (std::size_t first = 0; first < trace.size(); first += way.batch) {
    const std::span<const Event> events =
        std::span(trace).subspan(first, std::min(way.batch, trace.size() - first));
    for (const hearsay::Violation& violation : feed(monitor, events).violations())
      found.violations[rules[violation.rule]].push_back(first + violation.event);
    note(monitor.late());
    if (saved_at / way.batch != first / way.batch) continue;
    const std::vector<std::byte> saved = monitor.save();
    monitor = Monitor(library_spec_, options);
    monitor.restore(saved);
  }
  note(monitor.finish());
  for (const Final& final : monitor.finals()) found.finals[final.name] = final.holds;
  found.sort();
  return found;
}

Verdicts Agreement::run_log_file(const Trace& trace) const {
  const Scratch scratch;
  const check::Job job = check::prepare(spec::parse("test.pdl", text_), {});
  check::LogRun log_run(job, {.files = {scratch.write("trace.jsonl", to_jsonl(trace, Numbers::bare))}});
  Verdicts found;
  const auto note = [&](const order::Batch& batch, const BitColumns& values) {
    for (std::size_t rule = 0; rule < job.cascade.rules.size(); ++rule) {
      std::vector<std::size_t>& violations = found.violations[job.claim_name(rule)];
      for (std::size_t event = 0; event < batch.count; ++event) {
        const std::size_t position = batch.details->origin(event).ordinal - 1;
        if (!values.get(rule, event)) violations.push_back(position);
        if (job.cascade.rules[rule].outward && log_run.undecided().get(rule, event))
          found.undecided[job.claim_name(rule)].push_back(position);
      }
    }
  };
  const check::Verdicts& totals = log_run.run({check::Visitor::Wants::all_values, note});
  for (std::size_t k = 0; k < totals.finals.size(); ++k)
    found.finals[job.cascade.finals[k].name] = totals.finals[k].holds;
  found.sort();
  return found;
}

std::optional<std::string> Agreement::difference(const Trace& trace, const Way& way,
                                                 const Verdicts& expected) const {
  try {
    const Verdicts found = run(trace, way);
    return found == expected ? std::nullopt : std::optional(::testing::PrintToString(found));
  } catch (const Error& error) {
    return error.what();
  }
}

std::string Agreement::smallest_case(Trace trace, const Way& way) const {
  using Lines = std::vector<std::string>;
  const auto joined = [](const Lines& lines) { return fmt::format("{}\n", fmt::join(lines, "\n")); };
  const auto differs = [&](const Lines& lines, const Trace& events) {
    try {
      const Agreement smaller(joined(lines));
      return smaller.difference(events, way, smaller.expected(events)).has_value();
    } catch (const std::exception&) {
      return false;  // It lacks a declaration or a send.
    }
  };
  Lines lines;
  std::istringstream in(text_);
  for (std::string line; std::getline(in, line);) lines.push_back(line);
  // The first line stays, since it may name the time field. So does some rule.
  for (int round = 0; round < 2; ++round) {
    shrink(lines, [&](const Lines& fewer) {
      return fewer[0] == lines[0] && contains(joined(fewer), ": ") && differs(fewer, trace);
    });
    shrink(trace, [&](const Trace& fewer) { return differs(lines, fewer); });
  }
  const Agreement smallest(joined(lines));
  const Verdicts expected = smallest.expected(trace);
  return fmt::format("{}{}the evaluator says:{}\nthe product says:{}", joined(lines), to_jsonl(trace),
                     ::testing::PrintToString(expected),
                     smallest.difference(trace, way, expected).value_or(" the same"));
}

Verdicts Agreement::expect(const Trace& trace, const std::vector<Way>& ways) const {
  Verdicts verdicts = expected(trace);
  for (const Way& way : ways) {
    if (!difference(trace, way, verdicts)) continue;
    ADD_FAILURE() << "way " << static_cast<int>(way.kind) << ", batch " << way.batch << ", seed " << way.seed
                  << "\n"
                  << smallest_case(trace, way);
    break;
  }
  return verdicts;
}

}  // namespace hearsay::testing

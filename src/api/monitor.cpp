#include "hearsay/monitor.h"

#include "api/trace.h"
#include "base/error.h"
#include "log/fields/event_columns.h"
#include "serial/envelope.h"

namespace hearsay {

struct Columns::State {
  std::uint32_t fingerprint = 0;
  log::Records records;
};

Columns::Columns(const Spec& spec, std::size_t events) : state_(std::make_unique<State>()) {
  const Alphabet& alphabet = spec.compiled().cascade.alphabet;
  if (!alphabet.families.empty() || !alphabet.channels.empty()) {
    throw Error("columns of bits cannot hold the ids of a family or a channel", "feed this spec Events");
  }
  if (!order::ValueFields(alphabet).empty())
    throw Error("columns of bits cannot hold the values that terms and bounds read", "feed this spec Events");
  if (events > UINT32_MAX) throw Error("columns hold fewer than 2^32 events", "feed the events in parts");
  state_->fingerprint = spec.fingerprint();
  state_->records.count = events;
  state_->records.tests.reset(alphabet.tests.size(), events);
}

Columns::Columns(Columns&&) noexcept = default;
Columns& Columns::operator=(Columns&&) noexcept = default;
Columns::~Columns() = default;

std::size_t Columns::events() const { return state_->records.count; }

std::span<Word> Columns::column(std::size_t test) {
  BitColumns& tests = state_->records.tests;
  api::check_position(test, tests.columns(), "test");
  return {tests.column(test), tests.stride()};
}

struct Monitor::State {
  State(const Spec& given, MonitorOptions its_options)
      : spec(given),
        options(std::move(its_options)),
        events(spec.compiled().cascade.alphabet),
        trace(std::make_unique<api::Trace>(spec.compiled(), options)) {}

  /// Verdicts number the events as they were fed, and the trace leaves out those that are ignored.
  const BitColumns& with_gaps(const BitColumns& values, std::size_t fed) {
    spread.reset(values.columns(), fed);
    for (std::size_t column = 0; column < values.columns(); ++column) {
      for_each_bit(values.column(column), kept.size(),
                   [&](std::size_t event) { spread.set(column, kept[event]); });
    }
    return spread;
  }

  Spec spec;
  MonitorOptions options;
  log::EventColumns events;
  log::Records records;
  std::unique_ptr<api::Trace> trace;
  std::vector<std::size_t> kept;  ///< If the spec has record statements: the positions that were not ignored.
  BitColumns spread;
};

Monitor::Monitor(const Spec& spec) : Monitor(spec, {}) {}
Monitor::Monitor(const Spec& spec, const MonitorOptions& options)
    : state_(std::make_unique<State>(spec, options)) {}
Monitor::Monitor(Monitor&&) noexcept = default;
Monitor& Monitor::operator=(Monitor&&) noexcept = default;
Monitor::~Monitor() = default;

Verdicts Monitor::feed(std::span<const Event> events) {
  State& state = *state_;
  const api::Compiled& spec = state.spec.compiled();
  const bool may_ignore = !spec.cascade.alphabet.records.statements.empty();
  state.kept.clear();
  try {
    for (const Event& event : events) {
      for (const FieldValue& field : event.fields) state.events.add_field(field.name, field.value);
      state.events.end_event(event.action);
      if (may_ignore && state.events.count() > state.kept.size())
        state.kept.push_back(&event - events.data());
    }
  } catch (...) {
    state.events.take(state.records);  // None of them has been fed.
    throw;
  }
  state.events.take(state.records);
  const BitColumns& values = state.trace->run(state.records);
  return spec.verdicts(state.records.count == events.size() ? values : state.with_gaps(values, events.size()),
                       events.size());
}

Verdicts Monitor::feed(Columns& columns) {
  if (columns.state_->fingerprint != state_->spec.fingerprint()) {
    throw Error("the columns belong to another spec", "make them from the monitor's spec");
  }
  log::Records& records = columns.state_->records;
  if (const std::size_t tail = records.count % word_bits; tail != 0) {
    for (std::size_t test = 0; test < records.tests.columns(); ++test)
      columns.column(test).back() &= low_bits(tail);
  }
  return state_->spec.compiled().verdicts(state_->trace->run(records), records.count);
}

std::span<const LateVerdict> Monitor::late() const { return state_->trace->late(); }

std::span<const LateVerdict> Monitor::finish() {
  state_->trace->finish();
  return late();
}

std::vector<std::string> Monitor::warnings() const {
  std::vector<std::string> texts;
  for (const auto& [location, cause, remedy] : state_->trace->warnings())
    texts.push_back(render_diagnostic("warning", location, cause, remedy));
  return texts;
}

std::vector<Final> Monitor::finals() { return state_->trace->finals(); }
std::uint64_t Monitor::events() const { return state_->trace->events(); }
void Monitor::reset() { state_->trace->reset(); }

std::vector<std::byte> Monitor::save() const {
  serial::ByteWriter out;
  out.extend(serial::Envelope::front);
  state_->trace->save(out);
  out.extend(serial::Envelope::back);
  std::vector<std::byte> saved(out.bytes().begin(), out.bytes().end());
  serial::save_envelope.seal(saved, state_->spec.fingerprint());
  return saved;
}

void Monitor::restore(std::span<const std::byte> saved) {
  serial::ByteReader in(serial::save_envelope.open(saved, state_->spec.fingerprint()));
  auto trace = std::make_unique<api::Trace>(state_->spec.compiled(), state_->options);
  trace->load(in);
  state_->trace = std::move(trace);
}

}  // namespace hearsay

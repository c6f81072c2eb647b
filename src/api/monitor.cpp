#include "hearsay/monitor.h"

#include "api/trace.h"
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
  explicit State(const Spec& given)
      : spec(given),
        events(spec.compiled().cascade.alphabet),
        trace(std::make_unique<api::Trace>(spec.compiled())) {}

  Spec spec;
  log::EventColumns events;
  log::Records records;
  std::unique_ptr<api::Trace> trace;
};

Monitor::Monitor(const Spec& spec) : state_(std::make_unique<State>(spec)) {}
Monitor::Monitor(Monitor&&) noexcept = default;
Monitor& Monitor::operator=(Monitor&&) noexcept = default;
Monitor::~Monitor() = default;

Verdicts Monitor::feed(std::span<const Event> events) {
  for (const Event& event : events) {
    for (const FieldValue& field : event.fields) state_->events.add_field(field.name, field.value);
    state_->events.end_event(event.action);
  }
  state_->events.take(state_->records);
  return state_->trace->run(state_->records);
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
  return state_->trace->run(records);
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
  auto trace = std::make_unique<api::Trace>(state_->spec.compiled());
  trace->load(in);
  state_->trace = std::move(trace);
}

}  // namespace hearsay

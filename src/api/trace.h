// One trace that arrives in causal order: its members, its messages and their rows. A Monitor's whole memory.
#pragma once

#include <cstdint>
#include <memory>

#include "api/compiled.h"
#include "hearsay/monitor.h"
#include "order/chunk.h"
#include "order/lifelines.h"
#include "order/messages.h"
#include "order/values.h"
#include "run/data/machine.h"
#include "run/runner.h"
#include "serial/bytes.h"

namespace hearsay::api {

class Trace {
 public:
  /// The spec must outlive the trace.
  Trace(const Compiled& spec, const MonitorOptions& options);
  Trace(const Trace&) = delete;
  Trace& operator=(const Trace&) = delete;

  /// A column for each of Compiled::watched. Borrows the records' columns for the length of the call.
  const BitColumns& run(log::Records& records);
  void finish();
  std::span<const LateVerdict> late() const { return late_; }
  std::vector<Warning> warnings() const { return machine_ ? machine_->warnings() : std::vector<Warning>(); }
  std::vector<Final> finals();
  std::uint64_t events() const { return events_; }
  void reset();

  void save(serial::ByteWriter& out);
  /// For a new trace, which is of no use if this throws.
  void load(serial::ByteReader& in);

 private:
  class Numbering;

  void check_intact() const;
  std::unique_ptr<run::data::Machine> make_machine(const MonitorOptions& options);
  void note_ignored(const log::IdColumn& times);
  void take_verdicts(std::uint64_t first);
  order::IdTable& ids(Carrier carrier);
  void load_row(serial::ByteReader& in, Carrier carrier, std::uint32_t slot);

  const Compiled& spec_;
  order::Lifelines lifelines_;
  order::Messages messages_;
  order::ValueFields value_fields_;
  std::vector<std::size_t> outward_rules_;  ///< By the machine's output.
  std::optional<Decimal> lateness_;
  std::unique_ptr<run::data::Machine> machine_;  ///< Null if the spec is finite.
  run::Runner runner_;
  BitColumns values_;
  std::vector<LateVerdict> late_;
  order::Chunk chunk_;
  std::uint64_t events_ = 0;
  bool broken_ = false;
  bool is_finished_ = false;
};

}  // namespace hearsay::api

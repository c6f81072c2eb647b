// The way into run/data/: all of a cascade's data stages, and the verdicts that wait. A Runner drives it.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "base/error.h"
#include "hearsay/limits.h"
#include "log/fields/time_reader.h"
#include "run/data/gates.h"
#include "run/data_stages.h"

namespace hearsay::run::data {

class Terms;
struct Digest;

struct MachineOptions {
  Limits limits;
  log::TimeOptions times;
  /// The outward formulas to judge, as nodes of Data::outward. Their positions here number the outputs.
  std::vector<std::uint32_t> outputs;
  /// Lists every verdict that waits, and every one that comes. Otherwise only those that fail or stay
  /// undecided.
  bool live = false;
  /// If live: a deadline has passed once an event's time is more than this beyond it.
  std::optional<Decimal> lateness;
};

/// An operator whose witnesses may lie off its event's lifelines. If it is null, lifelines can be run apart.
const logic::DataOperator* operator_across_lifelines(const cascade::Cascade& cascade);

/// What a machine has noticed for warnings, in a form that adds up over machines that ran apart.
struct Remarks {
  std::map<std::string, Warning> warnings;  ///< The first of each topic.
  /// For each operator: how often it was asked, and how often the event was its own witness.
  std::vector<std::pair<std::uint64_t, std::uint64_t>> own_witnesses;
};

class Machine final : public DataStages {
 public:
  /// The cascade must outlive it.
  Machine(const cascade::Cascade& cascade, MachineOptions options);
  ~Machine() override;

  void start(const order::Batch& batch) override;
  void run(const cascade::Stage& stage, std::size_t events, std::span<const Column> inputs,
           std::span<Word* const> outputs) override;
  void finish() override;
  /// Events are still numbered on, and warnings stay.
  void reset() override;

  /// The number that the next event will have.
  EventNumber events() const { return events_; }
  /// Those that were settled since the caller last cleared the list, by the event that settled them, then by
  /// event and output.
  std::vector<LateVerdict>& verdicts();
  /// If live: the outputs that did not simply hold at their event. Each gets one verdict. The caller clears
  /// it.
  std::vector<Ticket>& opened() { return opened_; }

  /// The time of an event of the current batch, if the spec has a bound.
  Decimal time(std::uint32_t event) const;
  /// Takes note of the time of a record that is no event, and returns it if it can be read.
  std::optional<Decimal> note_time(std::string_view text, std::string_view file);
  /// The greatest time of the trace. Machines that run parts of one trace must agree on it before close().
  Decimal& greatest_time();
  /// If live: fails the deadlines that lie before the time.
  void expire(Decimal time);
  /// Settles all that wait. Unless the trace is complete, they are undecided.
  void close(bool is_complete);

  /// About values that terms could not use, and witnesses that came too late.
  std::vector<Warning> warnings() const;
  /// Whether the outward operator was asked, and each time the event was its own witness.
  bool was_always_own_witness(std::uint32_t data_operator) const;
  Remarks remarks() const;
  void set_remarks(const Remarks& remarks);

  // For explanations. Both last until reset().
  /// The values at the events of the latest batch.
  Terms& terms();
  /// An aggregate over `anywhere`, over the events so far. `key` is null for an event that lacks its key.
  std::optional<Decimal> trace_total(std::uint32_t aggregate, const Digest* key);

  /// Loading replaces the trace.
  void serialize(Archive& archive);

 private:
  struct Totals;
  struct Trace;

  void judge_outward();
  void order_verdicts(std::size_t from);

  const cascade::Cascade& cascade_;
  MachineOptions options_;
  std::uint64_t seed_;
  EventNumber events_ = 0;
  std::vector<Ticket> opened_;
  std::unique_ptr<Totals> totals_;
  std::unique_ptr<Trace> trace_;
};

}  // namespace hearsay::run::data

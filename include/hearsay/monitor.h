// Checks a whole trace in one place. Feed the events in any order that respects causality: each lifeline's in
// their own order, and a send before its receives. One thread at a time may use a monitor.
#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "hearsay/event.h"
#include "hearsay/spec.h"
#include "hearsay/verdicts.h"

namespace hearsay {

/// Events given as a column of bits for each of Spec::tests(), which a monitor reads in place.
class Columns {
 public:
  /// Every bit starts as 0. Throws Error for a spec with a family or a channel, as bits cannot hold ids.
  Columns(const Spec& spec, std::size_t events);
  Columns(Columns&&) noexcept;
  Columns& operator=(Columns&&) noexcept;
  ~Columns();

  std::size_t events() const;
  /// Bit e % 64 of word e / 64 tells whether the test holds at event e. Bits past the last event are ignored.
  std::span<std::uint64_t> column(std::size_t test);

 private:
  friend class Monitor;
  struct State;
  std::unique_ptr<State> state_;
};

struct MonitorOptions {
  /// If set, a deadline has passed once an event's time is more than this beyond it: "0", "2s" or "3",
  /// written as the spec's bounds are. If not, a missed deadline is known only at finish(), and no skewed
  /// clock can cause one.
  std::optional<std::string> lateness;
  std::string date_order;   ///< As for `--date-order`.
  std::string time_format;  ///< As for `--time-format`.
};

class Monitor {
 public:
  explicit Monitor(const Spec& spec);
  Monitor(const Spec& spec, const MonitorOptions& options);
  Monitor(Monitor&&) noexcept;
  Monitor& operator=(Monitor&&) noexcept;
  ~Monitor();

  /// These throw Error for a message that is sent twice or has not been sent, and at a limit. The monitor
  /// then refuses all else until reset() or restore(). Finite rules allocate only to hold more than ever
  /// before.
  Verdicts step(const Event& event) { return feed({&event, 1}); }
  Verdicts step(std::string_view action, std::initializer_list<FieldValue> fields = {}) {
    return step(Event{action, {fields.begin(), fields.size()}});
  }
  Verdicts feed(std::span<const Event> events);
  /// The columns keep their bits, and can be fed again.
  Verdicts feed(Columns& columns);

  /// The violations that the last step(), feed() or finish() made certain at events fed earlier, in the order
  /// in which that happened. Valid until the next of those calls.
  std::span<const LateVerdict> late() const;
  /// Ends the trace, settles every verdict that still waits, and returns late(). No event can follow until
  /// reset().
  std::span<const LateVerdict> finish();
  /// About values that terms could not use, and deadlines that were failed too soon.
  std::vector<std::string> warnings() const;

  /// The finals of the trace so far, which may go on.
  std::vector<Final> finals();
  /// Events in the trace so far, without those that the spec ignores.
  std::uint64_t events() const;

  /// Back to the empty trace.
  void reset();
  std::vector<std::byte> save() const;
  /// Throws Error, and changes nothing, unless the bytes are a save of this spec.
  void restore(std::span<const std::byte> saved);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hearsay

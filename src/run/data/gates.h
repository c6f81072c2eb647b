// The verdicts that wait. Where a rule at an event comes down to one modality, the waiting entry names the
// rule and needs nothing here. Otherwise what is left of the rule is a small tree of gates, which the entries
// settle from below.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "base/decimal.h"
#include "run/data/archive.h"

namespace hearsay::run::data {

/// Kleene's three values.
enum class Truth : std::uint8_t { no = 0, yes = 1, undecided = 2 };

inline Truth truth_of(bool value) { return value ? Truth::yes : Truth::no; }
inline Truth negated_if(Truth value, bool negate) {
  return value == Truth::undecided ? value : truth_of((value == Truth::yes) != negate);
}

/// Events are numbered from 0 in the order checked, across executions.
using EventNumber = std::uint64_t;
inline constexpr EventNumber no_event = UINT64_MAX;

/// The value of an outward rule or let at an event.
struct LateVerdict {
  EventNumber event = 0;
  std::uint32_t output = 0;
  Truth value = Truth::no;
  EventNumber settled_at = 0;      ///< The event that made it certain; at the end of a trace, its last.
  EventNumber witness = no_event;  ///< The other event, if a witness decided it.
};

/// Where a value goes, perhaps negated: to a gate, or to an output as its verdict.
struct Target {
  static constexpr std::uint32_t gate_bit = 1U << 31;
  std::uint32_t code = 0;

  static Target output(std::uint32_t index) { return {index << 1}; }
  static Target gate(std::uint32_t index) { return {index << 1 | gate_bit}; }
  bool is_gate() const { return (code & gate_bit) != 0; }
  bool is_negated() const { return (code & 1) != 0; }
  std::uint32_t index() const { return (code & ~gate_bit) >> 1; }
  Target negated_if(bool negate) const { return {code ^ static_cast<std::uint32_t>(negate)}; }

  bool operator==(const Target&) const = default;
  void serialize(Archive& archive) { archive(code); }
};

/// An event's claim on one value.
struct Ticket {
  EventNumber event = 0;
  Target target;
};

class Gates {
 public:
  enum class Kind : std::uint8_t { all = 0, any = 1, same = 2 };

  /// With `live`, deadlines can pass before the end, and verdicts that hold are listed too.
  explicit Gates(bool live) : live_(live) {}

  void set_current(EventNumber event) { current_ = event; }
  EventNumber current() const { return current_; }
  std::size_t size() const { return gates_.size() - free_.size(); }

  /// A gate that gives its value to `ticket`, and expects `inputs` values at the ticket returned.
  Ticket add(Kind kind, std::uint32_t inputs, Ticket ticket);
  /// The ticket for a modality that is filed in `places` places, any of which may find its witness.
  Ticket enlist(Ticket ticket, std::size_t places, const std::optional<Decimal>& deadline) {
    return places == 1 && !(live_ && deadline) ? ticket : add_modality(ticket, places, deadline);
  }
  /// Each ticket that was handed out gets exactly one value.
  [[gnu::noinline]] void deliver(Ticket ticket, Truth value, EventNumber witness = no_event);
  /// Whether the verdict above the target is known, so that its entry can go. It must still be given a value.
  bool is_moot(Target target);

  /// Fails the modalities whose deadlines lie before `time`.
  void expire(Decimal time);
  /// Whether a witness has come for a deadline that was failed, since the last call.
  bool take_late_witness() { return std::exchange(has_late_witness_, false); }

  std::vector<LateVerdict>& verdicts() { return verdicts_; }

  void serialize(Archive& archive) { archive(gates_, free_, deadlines_, serial_); }

 private:
  struct Gate {
    Ticket ticket;
    std::uint32_t inputs = 0;  ///< Still to come.
    std::uint32_t serial = 0;  ///< Tells a gate from a later one in its place.
    Kind kind = Kind::all;
    Truth so_far = Truth::yes;
    bool is_decided = false;
    bool watches_for_witness =
        false;  ///< It expired lately, and its entry stays a while in case that was rash.
    bool has_expired = false;

    void serialize(Archive& archive) {
      archive(ticket.event, ticket.target, inputs, serial, kind, so_far, is_decided, watches_for_witness,
              has_expired);
    }
  };
  struct Deadline {
    Decimal time;
    std::uint32_t gate = 0;
    std::uint32_t serial = 0;

    bool operator<(const Deadline& other) const { return time > other.time; }  // The earliest tops the heap.
    void serialize(Archive& archive) { archive(time, gate, serial); }
  };

  Ticket add_modality(Ticket ticket, std::size_t places, const std::optional<Decimal>& deadline);
  bool is_open(const Deadline& deadline) const {
    return gates_[deadline.gate].serial == deadline.serial && !gates_[deadline.gate].is_decided;
  }

  bool live_;
  EventNumber current_ = 0;
  std::vector<Gate> gates_;
  std::vector<std::uint32_t> free_;
  std::vector<Deadline> deadlines_;
  std::uint32_t serial_ = 0;
  bool has_late_witness_ = false;
  std::vector<LateVerdict> verdicts_;
};

}  // namespace hearsay::run::data

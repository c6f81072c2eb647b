// What held at some events. A view into the monitor that made it, valid until that monitor's next step.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

namespace hearsay {

struct Violation {
  std::size_t rule = 0;   ///< A position in Spec::rules().
  std::size_t event = 0;  ///< Among the events just fed, from 0.
  bool operator==(const Violation&) const = default;
};

/// A rule that looks outward, at an event that was fed before the call that settled it.
struct LateVerdict {
  std::size_t rule = 0;
  std::uint64_t event = 0;  ///< What Monitor::events() was just before that event.
  bool undecided = false;   ///< The trace ended before its deadline. Otherwise it is violated.

  bool operator==(const LateVerdict&) const = default;
};

/// A rule that looks outward counts as holding until its violation is certain; see Monitor::late(). At an
/// event that the spec ignores, every rule holds and no let does. Positions out of range throw Error.
class Verdicts {
 public:
  /// `words` holds a column for each rule, set where it is broken, and then one for each let.
  Verdicts(const std::uint64_t* words, std::size_t events, std::size_t rules, std::size_t lets)
      : words_(words), events_(events), rules_(rules), lets_(lets) {}

  std::size_t events() const { return events_; }
  /// Whether every rule held at every event.
  bool ok() const;
  bool holds(std::size_t rule, std::size_t event = 0) const;
  bool let(std::size_t let, std::size_t event = 0) const;

  /// By event, then by rule. This alone allocates, and only if there are some.
  std::vector<Violation> violations() const;
  std::size_t count_violations(std::size_t rule) const;
  /// Bit e % 64 of word e / 64 is set if the rule is broken at event e.
  std::span<const std::uint64_t> broken(std::size_t rule) const;

 private:
  std::span<const std::uint64_t> column(std::size_t index) const;

  const std::uint64_t* words_;
  std::size_t events_;
  std::size_t rules_;
  std::size_t lets_;
};

struct Final {
  std::string name;
  bool holds = false;
  /// The first few members that break an `all` in it. Only a Monitor knows their ids.
  std::vector<std::string> failing_members;
};

}  // namespace hearsay

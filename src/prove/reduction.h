// Partial-order reduction by strong stubborn sets, which keep a shortest witness from every state.
//
// Take a set Q of processes such that every witness from here has an event on Q, and such that each action
// offered by a process of Q either lies wholly within Q, or is refused by the model of a process of Q.
// Look at a witness's first event on Q. Until then Q's models have not moved, so it is offered now and not
// refused, hence wholly within Q, hence independent of all before it. Moving it to the front gives the same
// trace. So it is enough to try the actions within Q.
//
// Suppose that a rule can fail only at an action of p, so Q starts as {p}. p offers `a`, which is its own,
// and `s`, which it shares with q. q refuses `s` for now, and so joins Q, since it could move and then
// accept. q offers its own `b`. The search tries `a` and `b`, and leaves out whatever a third process could
// do.
#pragma once

#include <span>
#include <vector>

#include "cascade/cascade.h"
#include "prove/models.h"

namespace hearsay::prove {

/// For the cascade's one rule, processes that meet every action at which it could fail. For its one final,
/// the processes without an event on which it cannot change.
std::vector<std::uint32_t> deciding_processes(const cascade::Cascade& cascade);

class Reduction {
 public:
  Reduction(const Alphabet& alphabet, const Models& models);

  /// `seed` must meet every witness. Replaces the enabled actions by those worth trying.
  void restrict(const Word* state, std::span<const std::uint32_t> seed, std::vector<Word>& enabled);

 private:
  void include(std::uint32_t process);
  void include_a_refuser(const Word* state, std::uint32_t action);
  bool is_stubborn(const Word* state) const;

  const Alphabet& alphabet_;
  const Models& models_;
  std::vector<std::uint32_t> members_;
  std::vector<std::uint8_t> is_member_;
  std::vector<Word> chosen_;
};

}  // namespace hearsay::prove

// Closed alphabets by their shape, specs that ask every constant, and a quick way through many traces.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "run/stepper.h"

namespace hearsay::testing {

/// Numbers of declared actions.
using Actions = std::vector<std::uint32_t>;

/// Declarations from locations: "0 01 12" has the action a0 at p0, a01 at p0 and p1, and a12 at p1 and p2.
std::string architecture(const std::string& locations);
/// The same, with a rule for each Y constant and a final for each L constant.
std::string with_all_constants(const std::string& locations);
/// Up to `count` locations of one to three of the processes.
std::string random_locations(unsigned seed, std::size_t processes, std::size_t count);

/// In phases that each leave some actions out, so that news grows old and takes long ways round.
Actions uneven_word(const Alphabet& alphabet, unsigned seed, std::size_t length);
std::string spelled(const Alphabet& alphabet, const Actions& word);

/// A word for every trace of 1 to `longest` events, then each prefix of `samples` uneven words of 60 events.
/// A word less its last action is the last word of that length visited. Stops once the test has failed.
void for_each_trace(const Alphabet& alphabet, std::size_t longest, unsigned samples,
                    const std::function<void(const Actions&)>& visit);

/// Runs a cascade on the words of for_each_trace, one step for each.
class Replay {
 public:
  explicit Replay(cascade::Cascade cascade);

  /// Returns the rules' values at the word's last event.
  std::vector<bool> step(const Actions& word);
  /// Of the word last stepped to, or before any of the empty trace.
  std::vector<bool> finals();

 private:
  using Rows = std::vector<std::vector<Word>>;

  std::vector<bool> values(const std::vector<cascade::Output>& outputs) const;

  cascade::Cascade cascade_;
  run::Layout layout_;
  run::Stepper stepper_;
  std::vector<Rows> history_;  ///< After each prefix of the word.
};

}  // namespace hearsay::testing

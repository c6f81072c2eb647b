// Holds each way of running a spec to the plain evaluator.
#pragma once

#include <optional>
#include <string>

#include "hearsay/spec.h"
#include "spec/syntax.h"
#include "support/run.h"

namespace hearsay::testing {

struct Way {
  enum class Kind {
    step_engine,
    block_engine,
    shuffled,  ///< The block engine, after concurrent events have been swapped.
    monitor,   ///< The library. At a random event its save moves to a new monitor.
    punctual,  ///< The same with a lateness of 0, which suits only times that never fall.
    log_file,  ///< What `label` does with a file of JSON Lines, in which numbers are not quoted.
  };

  Kind kind = Kind::block_engine;
  std::size_t batch = 4096;
  unsigned seed = 0;
};

class Agreement {
 public:
  explicit Agreement(const std::string& spec_text);

  Verdicts expected(const Trace& trace) const;
  Verdicts run(const Trace& trace, const Way& way) const;
  /// Fails the test at the first way that differs, and shows as few of the spec's lines and of the events as
  /// still differ. Returns the evaluator's verdicts.
  Verdicts expect(const Trace& trace, const std::vector<Way>& ways) const;

 private:
  /// What the product said, unless that is `expected`.
  std::optional<std::string> difference(const Trace& trace, const Way& way, const Verdicts& expected) const;
  std::string smallest_case(Trace trace, const Way& way) const;
  Verdicts run_monitor(const Trace& trace, const Way& way) const;
  Verdicts run_log_file(const Trace& trace) const;

  std::string text_;
  spec::Spec syntax_;
  cascade::Cascade cascade_;
  Spec library_spec_;
};

}  // namespace hearsay::testing

// Decides a spec's rules and finals over all traces, as `hearsay prove` does.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "hearsay/document.h"
#include "hearsay/limits.h"

namespace hearsay {

struct ProveOptions {
  bool deadlock = false;  ///< Adds the claim `deadlock-free`.
  std::string only;       ///< If not empty, the one rule or final to decide.
  bool reduce = true;     ///< False is `--no-reduction`.
  bool strict = false;    ///< The first warning is thrown as an Error.
  Limits limits;
  /// Called now and then with the states that one search has stored. May throw to end it.
  std::function<void(std::uint64_t states)> progress;
};

struct ProofReport {
  struct Claim {
    std::string name;
    std::optional<bool> holds;  ///< Empty if the search reached Limits::states.
    std::vector<std::string>
        witness;  ///< If it does not hold, the actions of a shortest trace that shows so.
    std::uint64_t states = 0;
  };

  bool ok = false;  ///< Every claim was proved.
  std::vector<Claim> claims;
  std::vector<Diagnostic> warnings;
  std::string text;  ///< What the command prints on standard output.
};

/// Throws Error for a bad spec or option, or a spec whose alphabet is not closed.
ProofReport prove_spec(const Document& spec, const ProveOptions& options = {});

}  // namespace hearsay

// The claims that `prove` decides for a spec, and the text of its answers.
#pragma once

#include <string>
#include <vector>

#include "base/error.h"
#include "prove/prove.h"
#include "spec/syntax.h"

namespace hearsay::report {

struct Question {
  std::string name;
  prove::Claim claim;
};

/// Each rule and final, or just the one named `only`. Throws Error if that leaves nothing to prove.
std::vector<Question> questions(const std::string& file, const logic::Theory& theory, bool deadlock,
                                const std::string& only);

/// Of what would make claims hold for no reason.
std::vector<Warning> vacuity_warnings(const spec::Spec& spec, const logic::Theory& theory,
                                      const Limits& limits);

std::string result_text(const Alphabet& alphabet, const std::string& name, const prove::Result& result);
std::string result_json(const Alphabet& alphabet, const std::string& name, const prove::Result& result);

struct ProofTotals {
  std::size_t proved = 0;
  std::size_t refuted = 0;
  std::size_t unknown = 0;
  std::uint64_t states = 0;

  void add(const prove::Result& result);
  std::string text() const;
};

}  // namespace hearsay::report

// A spec made ready for checking logs.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "check/probes.h"
#include "translate/pipeline.h"

namespace hearsay::check {

struct Job {
  spec::Spec spec;
  std::vector<Probe> probes;
  cascade::Cascade cascade;
  std::vector<Warning> advice;  ///< About the spec alone. `--strict` does not count it.

  /// The rules, then the assumptions. They are the first of the watched signals.
  std::size_t claims() const { return cascade.rules.size() + cascade.assumptions.size(); }
  const std::string& claim_name(std::size_t claim) const;
  /// The claims, then the probes, then the lets. One that looks outward is high.
  std::vector<cascade::Signal> watched() const;
  std::size_t first_let() const { return claims() + probes.size(); }

  /// A rule or let that looks outward.
  struct OutwardColumn {
    std::uint32_t column;  ///< Among the watched signals.
    std::uint32_t root;    ///< In Data::outward.
  };
  std::vector<OutwardColumn> outward_columns() const;
};

Job prepare(spec::Spec spec, translate::BuildOptions options);

}  // namespace hearsay::check

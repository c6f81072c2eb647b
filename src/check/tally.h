// The counts that a check gathers, and the violations in a batch.
#pragma once

#include <bit>
#include <cstdint>
#include <string>
#include <vector>

#include "check/file_order.h"
#include "check/job.h"
#include "order/batch.h"

namespace hearsay::check {

/// How often something happened, and where first.
struct Sighting {
  std::uint64_t count = 0;
  std::string file;
  std::uint64_t line = 0;
  Spot spot;  ///< Known only with a FileOrder.
};

/// Tallies of parts of a log add up.
struct Tally {
  explicit Tally(const Job& job);

  /// `values` has a column for each watched signal. With `files`, a sighting's first event is the first in
  /// their order, and not the first to be added.
  void add(const Job& job, const order::Batch& batch, const BitColumns& values,
           const FileOrder* files = nullptr);

  std::uint64_t events = 0;
  std::vector<std::uint64_t> violations;  ///< By claim.
  std::vector<std::uint64_t> undecided;   ///< Likewise.
  std::vector<Sighting> probes;
  Sighting strays;  ///< Events on no lifeline.
  // Whether any event passed each test, and lay on each process and on each family.
  std::vector<bool> test_held;
  std::vector<bool> process_met;
  std::vector<bool> family_met;
};

struct LateViolation;

/// A violation of a claim, at an event of the batch.
struct Violation {
  std::uint32_t event;
  std::uint32_t claim;
  const LateViolation* late = nullptr;  ///< If set, this is the violation, and `event` only made it certain.
  auto operator<=>(const Violation&) const = default;
};

/// Calls visit(event) for each event at which the claim is violated, for as long as it returns true.
template <class Visit>
void for_each_violation(const order::Batch& batch, const BitColumns& values, std::uint32_t claim,
                        Visit&& visit) {
  for (std::size_t base = 0; base < batch.count; base += word_bits) {
    Word broken = ~values.column(claim)[base / word_bits] & low_bits(batch.count - base);
    for (; broken != 0; broken &= broken - 1) {
      if (!visit(static_cast<std::uint32_t>(base + std::countr_zero(broken)))) return;
    }
  }
}

/// By event, then claim: of claim k, the first wanted[k].
std::vector<Violation> find_violations(const order::Batch& batch, const BitColumns& values,
                                       const std::vector<std::uint64_t>& wanted);

}  // namespace hearsay::check

// Chooses the violations that `check` prints, and prints them: at once, or at the end from a check::Listing
// where the order of checking is an accident of how several files were merged.
#pragma once

#include <deque>
#include <optional>
#include <vector>

#include "base/output.h"
#include "check/listing.h"
#include "cli/commands/check.h"
#include "cli/log_run.h"

namespace hearsay::cli {

class ViolationPrinter {
 public:
  ViolationPrinter(const check::Job& job, const CheckOptions& options, LogRun& run, Output& out);

  /// Takes each batch in turn. The violations to print, by event and then claim.
  std::vector<check::Violation> choose(const order::Batch& batch, const BitColumns& values);
  /// False once no violation of a later batch will be chosen.
  bool wants_more() const;
  /// Takes the text of each chosen violation in turn.
  void print(std::string_view text);
  /// Prints what was held back.
  void finish();

 private:
  std::vector<check::Violation> choose_for_listing(const order::Batch& batch, const BitColumns& values);

  LogRun& run_;
  Output& out_;
  bool fail_fast_;
  bool may_hold_;
  std::vector<std::uint64_t> wanted_;
  order::Stamps stamps_;
  check::Listing listing_;
  std::deque<check::ListingKey> unprinted_;
};

}  // namespace hearsay::cli

// Runs a cascade over one trace after another: the engine, the states, the members that ended, and the
// finals.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "run/engine.h"
#include "run/stepper.h"

namespace hearsay::run {

using MemberNames = std::function<std::string(std::uint32_t family, std::uint32_t slot)>;

/// The members at whose last event a formula held.
struct MemberCount {
  static constexpr std::size_t most_names = 10;

  std::uint32_t wire = 0;
  std::uint32_t family = 0;
  std::uint64_t members = 0;
  std::vector<std::string> names;  ///< Of the first few, or of those with the least ids.

  void add(const MemberCount& other);
  /// Keeps the least names. Shorter ones come first, so that numbers are in order.
  void offer(std::string name);
};

struct FinalVerdict {
  bool holds = true;
  std::vector<MemberCount>
      failing;  ///< For each `all x in F` that the final requires and some member breaks.
};

class Runner {
 public:
  /// `data` is for a cascade with data stages. It and the cascade must outlive the runner.
  Runner(const cascade::Cascade& cascade, EngineKind engine, const std::vector<cascade::Signal>& watched,
         MemberNames names, DataStages* data = nullptr);

  /// A column for each watched signal, valid until the next call. Ignores `ends_execution`.
  const BitColumns& run(const order::Batch& batch);
  /// The finals of the trace so far. Changes no state.
  std::vector<FinalVerdict> finals();
  /// Member counts name the members with the least ids, however the events were merged.
  void name_least_members() { least_names_ = true; }
  /// Back to the empty trace.
  void reset();

  const Layout& layout() const { return layout_; }
  States& states() { return states_; }
  /// One for each member count wire, over the members that have ended. With states(), all that a trace
  /// leaves.
  std::vector<MemberCount>& ended() { return ended_; }
  /// The same, with the live members counted in.
  std::vector<MemberCount> member_counts() const;
  /// The finals from the processes' rows and the given member counts.
  std::vector<FinalVerdict> finals(const std::vector<MemberCount>& member_counts);

 private:
  void count(MemberCount& member_count, std::uint32_t slot) const;
  std::vector<MemberCount> failing(cascade::Signal final,
                                   const std::vector<MemberCount>& member_counts) const;

  const cascade::Cascade& cascade_;
  DataStages* data_;
  Layout layout_;
  States states_;
  std::unique_ptr<Engine> engine_;
  Stepper closer_;
  MemberNames names_;
  bool least_names_ = false;
  std::vector<MemberCount> ended_;
  BitColumns values_;
};

std::vector<cascade::Signal> signals_of(const std::vector<cascade::Output>& outputs);

}  // namespace hearsay::run

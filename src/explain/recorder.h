// Writes down, at each event of the window, the value of every part of the spec.
// The values come from cascades that have seen the whole log, so they are exact however short the window is.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "explain/window.h"
#include "run/runner.h"
#include "spec/syntax.h"

namespace hearsay::explain {

class Recorder {
 public:
  Recorder(const spec::Spec& spec, const Limits& limits);
  ~Recorder();
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;

  // In step with the window's functions of the same names.
  void start(const order::Batch& batch);
  void add(RecordedEvent& event);
  void finish();
  void end_execution();

  /// Of an event formula in use that has no free variable.
  bool value(spec::NodeId node, const RecordedEvent& event) const {
    return get_bit(event.values.data(), places_[node].column) != places_[node].negated;
  }
  /// Of one with a single free variable, which stands for the member of the event's tie.
  bool value(spec::NodeId node, const RecordedEvent& event, std::size_t tie) const {
    return get_bit(event.values.data(), open_bit(tie, places_[node].column)) != places_[node].negated;
  }
  /// Works out the trace formulas with no free variable, for final_value().
  void close();
  bool final_value(spec::NodeId node) const {
    return finals_[places_[node].column].holds != places_[node].negated;
  }

  /// The `before` formulas in use.
  const std::vector<spec::NodeId>& befores() const { return befores_; }

 private:
  struct Place {
    std::uint32_t column = 0;
    bool negated = false;
  };
  struct MemberRun;

  std::size_t open_bit(std::size_t tie, std::size_t column) const {
    return closed_.probes.size() + tie * open_.probes.size() + column;
  }
  void add_member_values(RecordedEvent& event);

  std::vector<Place> places_;  ///< By node.
  std::vector<spec::NodeId> befores_;
  cascade::Cascade closed_;
  cascade::Cascade open_;
  std::optional<run::Runner> runner_;
  std::unique_ptr<MemberRun> members_;  ///< Null if no part has a free variable.
  std::vector<run::FinalVerdict> finals_;

  const order::Batch* batch_ = nullptr;
  const BitColumns* columns_ = nullptr;
  std::size_t next_ = 0;
};

}  // namespace hearsay::explain

// Writes down, at each event of the window, the value of every part of the spec.
// The values come from cascades that have seen the whole log, so they are exact however short the window is.
// As in the check, a data operator is worked out only where the parts to its left leave the answer open. That
// is enough, since an explanation follows the first operand that decides, and it raises no error of its own.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "explain/window.h"
#include "log/fields/time_reader.h"
#include "run/runner.h"
#include "spec/syntax.h"

namespace hearsay::run::data {
class Machine;
}

namespace hearsay::explain {

class Recorder {
 public:
  Recorder(const spec::Spec& spec, const Limits& limits, const log::TimeOptions& times);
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

  /// As lowered, with its expressions and time field.
  const Alphabet& alphabet() const { return closed_.alphabet; }
  const logic::Data& data() const { return closed_.data; }
  /// Null for a finite spec. It has run the whole of the current batch.
  run::data::Machine* machine() { return machine_.get(); }
  /// Those of the data modalities in use, and of the relations that do not look outward.
  const std::vector<std::uint32_t>& operators() const { return operators_; }
  std::uint32_t operator_of(spec::NodeId node) const { return operator_numbers_[node].value_or(0); }
  // The inputs of one of operators(). The tie matters only if it has a family.
  bool is_needed(std::uint32_t data, const RecordedEvent& event, std::size_t tie) const {
    return input(inputs_[data].needed, inputs_[data].is_open, event, tie);
  }
  bool is_candidate(std::uint32_t data, const RecordedEvent& event, std::size_t tie) const {
    return input(inputs_[data].candidate, inputs_[data].is_open, event, tie);
  }

  /// The `before` formulas in use that have neither `this` nor a bound.
  const std::vector<spec::NodeId>& befores() const { return befores_; }

 private:
  struct Place {
    std::uint32_t column = 0;
    bool negated = false;
  };
  struct Inputs {
    Place needed;
    Place candidate;
    bool is_open = false;  ///< They have a free variable.
  };
  struct Columns;
  struct MemberRun;

  void watch_operator(const spec::Node& node, std::uint32_t data, logic::Formulas& formulas, Columns& closed,
                      Columns& open);
  bool input(Place place, bool is_open, const RecordedEvent& event, std::size_t tie) const {
    return get_bit(event.values.data(), is_open ? open_bit(tie, place.column) : place.column) !=
           place.negated;
  }

  std::size_t open_bit(std::size_t tie, std::size_t column) const {
    return closed_.probes.size() + tie * open_.probes.size() + column;
  }
  void add_member_values(RecordedEvent& event);

  std::vector<Place> places_;  ///< By node.
  std::vector<spec::NodeId> befores_;
  std::vector<std::optional<std::uint32_t>> operator_numbers_;  ///< By node.
  std::vector<std::uint32_t> operators_;
  std::vector<Inputs> inputs_;  ///< By operator.
  cascade::Cascade closed_;
  cascade::Cascade open_;
  std::unique_ptr<run::data::Machine> machine_;
  std::optional<run::Runner> runner_;
  std::unique_ptr<MemberRun> members_;  ///< Null if no part has a free variable.
  std::vector<run::FinalVerdict> finals_;

  const order::Batch* batch_ = nullptr;
  const BitColumns* columns_ = nullptr;
  std::size_t next_ = 0;
};

}  // namespace hearsay::explain

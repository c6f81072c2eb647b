// From comparisons of terms, aggregates and modalities that are not finite to data operators.
#pragma once

#include <map>
#include <optional>
#include <vector>

#include "spec/lower.h"

namespace hearsay::spec {

class DataLowering {
 public:
  DataLowering(const Spec& spec, logic::Theory& theory, Meanings& meanings, Evaluation evaluation);

  /// For a node that `is_data` or an aggregate, once all earlier nodes are lowered. Notes its operator in the
  /// meanings, and returns its formula.
  logic::Formula lower(NodeId id);

 private:
  /// An operator in the making.
  struct Draft {
    logic::DataOperator data;
    std::vector<logic::Formula> inputs;
  };

  Draft draft(NodeId id, logic::DataFunction::Kind kind) const;
  logic::Formula needed(NodeId id) const;
  std::uint32_t finish(Draft draft);

  logic::Formula relation(NodeId id);
  Draft modality(NodeId id);
  void split(NodeId id, bool negated, Draft& draft);
  void add_match(NodeId id, bool negated, Draft& draft);
  logic::Bound bound(const TimeBound& written);

  bool has_time_field(NodeId term) const;
  /// Durations in it are counted in the time field's unit if the comparison `within` has that field.
  std::uint32_t expression(NodeId term, NodeId within);
  std::uint32_t intern(Expression expression);

  const Spec& spec_;
  logic::Theory& theory_;
  logic::Formulas& f_;
  Meanings& meanings_;
  Evaluation evaluation_;
  std::vector<std::optional<NodeId>> parents_;
  std::map<NodeId, const Definition*> definitions_;  ///< By their bodies.
  std::map<Expression, std::uint32_t> expressions_;
};

}  // namespace hearsay::spec

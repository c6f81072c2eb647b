// Judges the formulas that look outward. At each event a formula is worked out as far as it can be, and only
// the modalities on which its value still depends are made to wait.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "run/data/outward.h"

namespace hearsay::run::data {

/// How often a modality was asked for its value, and how often the event was its own witness.
struct OwnWitnesses {
  std::uint64_t asked = 0;
  std::uint64_t own = 0;
};

class Obligations {
 public:
  /// `taps` has an element for each operator. `roots` are nodes of Data::outward, and their positions number
  /// the outputs.
  Obligations(Terms& terms, Gates& gates, const std::vector<Tap*>& taps,
              const std::vector<std::uint32_t>& roots, std::vector<OwnWitnesses>& own_witnesses);

  /// Once the stages have run on a batch.
  void start();
  /// Takes each of its events in turn. Adds the outputs that begin to wait, if asked.
  void step(std::uint32_t event, std::vector<Ticket>* waiting);
  void finish();
  void close(const Closing& closing);

 private:
  /// What is left of a formula: a position in `residues_`, doubled, plus one if it is negated.
  using Residual = std::uint32_t;
  static constexpr Residual always = 0;
  static constexpr Residual never = 1;
  static constexpr Residual end_of_list = UINT32_MAX;

  struct Residue {
    OutwardOperator* awaited = nullptr;  ///< Null for a gate.
    At at;
    Gates::Kind kind = Gates::Kind::all;
    std::uint32_t inputs = 0;
    Residual first = end_of_list;
    Residual next = end_of_list;  ///< Among the inputs of its gate.
  };

  /// What a formula comes down to when its known parts have certain values. In `r -> !concurrent w` that is
  /// `always` without r, and with r one modality, negated.
  struct Shortcut {
    enum class Kind : std::uint8_t { unknown, constant, modality, none };
    Kind kind = Kind::unknown;
    Residual value = always;  ///< The constant; or `never` for a modality that is negated.
    std::uint32_t node = 0;
  };
  struct Output {
    std::uint32_t root = 0;
    std::vector<const Tap*> known_parts;
    std::vector<Shortcut> shortcuts;  ///< By the bits of the known parts.
  };
  struct Listener {
    OutwardOperator* outward = nullptr;
    Word events = 0;  ///< Those of the current 64 that concern it.
  };

  bool find_known_parts(std::uint32_t node, std::vector<const Tap*>& parts) const;
  Residual reduce(Output& output);
  [[gnu::noinline]] Residual learn(Shortcut& shortcut, std::uint32_t root);
  Residual reduce(std::uint32_t node);
  Residual reduce_operand(std::uint32_t node);
  Residual known(const logic::OutwardNode& node) const {
    return taps_[node.data]->input(0, at(node).lane) ? always : never;
  }
  Residual ask(const logic::OutwardNode& node);
  Residual equivalence(const logic::OutwardNode& node);
  template <class Operand>
  Residual combine(bool is_any, std::uint32_t begin, std::uint32_t end, Operand&& operand);
  At at(const logic::OutwardNode& node) const {
    return {event_, taps_[node.data]->data().family ? members_[node.variable] : event_};
  }
  Residual add(const Residue& residue);
  void await(Residual residual, Ticket ticket);
  void drop_moot();

  Terms& terms_;
  Gates& gates_;
  const std::vector<logic::OutwardNode>& nodes_;
  const std::vector<Tap*>& taps_;
  std::vector<Output> outputs_;
  std::vector<OwnWitnesses>& own_witnesses_;
  std::vector<Listener> operators_;
  std::vector<ChainClocks*> clocks_;
  std::size_t next_sweep_ = 0;

  std::uint32_t event_ = 0;
  std::array<std::uint32_t, logic::OutwardNode::implied_variable + 1> members_{};  ///< By variable: its link.
  std::vector<Residue> residues_;
  std::uint32_t used_residues_ = 1;  ///< Position 0 stands for the constants.
  EventNumber witness_ = no_event;
  std::uint64_t asks_ = 0;
  std::uint32_t last_asked_ = 0;  ///< A node.
};

}  // namespace hearsay::run::data

// A checked spec as the user wrote it: syntax trees with source spans, names resolved.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "automata/machine.h"
#include "logic/theory.h"
#include "spec/source.h"

namespace hearsay::spec {

/// An index into Spec::nodes. Operands come before the node that uses them.
using NodeId = std::uint32_t;

/// What stands after `@`, or inside `on(…)`, `back(…)` and `prev(…)`.
struct Target {
  Carrier carrier;
  /// Set for a variable over the family `carrier`: how many quantifiers enclose the one that binds it.
  std::optional<std::uint32_t> variable;
};

enum class Form {
  // Of events and of traces.
  truth,
  falsity,
  let,          ///< Spec::lets[index]
  negation,     ///< !0
  conjunction,  ///< 0 & 1 & …
  disjunction,  ///< 0 | 1 | …
  implication,  ///< 0 -> 1
  equivalence,  ///< 0 <-> 1 <-> …
  some,         ///< some target: 0
  all,          ///< all target: 0
  // Of events.
  test,          ///< The alphabet's test `index`.
  on,            ///< on(target)
  diamond,       ///< <0> 1
  box,           ///< [0] 1
  since,         ///< 0 since@target 1
  previously,    ///< previously@target 0
  once,          ///< once@target 0
  historically,  ///< historically@target 0
  before,        ///< before 0
  y_leq,         ///< precedence
  // Of traces.
  end_at,       ///< end@target 0
  end_maximal,  ///< end 0
  l_leq,        ///< precedence
  accepts,      ///< Spec::automata[index]
  // Paths.
  path,      ///< Spec::paths[index]
  back,      ///< back(target)
  back_any,  ///< back
  guard,     ///< ?0
  prev,      ///< prev(target, 0)
  sequence,  ///< 0; 1; …
  choice,    ///< 0 + 1 + …
  star,      ///< 0*
  repeat,    ///< 0{least,most}
};

struct Node {
  Form form = Form::truth;
  Span span;
  std::vector<NodeId> operands;
  Target target;
  std::uint32_t index = 0;
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  logic::Precedence precedence;
  std::uint64_t free_variables = 0;  ///< A bit for each Target::variable.
  bool of_traces = false;

  bool is_path() const { return form >= Form::path; }
};

/// A `let`, `path`, `rule`, `final` or `assume`. An assumption is named after its carrier.
struct Definition {
  std::string name;
  Span span;  ///< Of the name.
  NodeId body = 0;
};

/// The body of an `automaton` or a `model`. Letters are declared actions.
struct Machine {
  std::string name;
  Span span;
  std::uint32_t process = 0;  ///< Of a model.
  std::vector<std::string> states;
  automata::TransitionSystem system;
  std::vector<std::uint32_t> accepting;
};

struct Spec {
  Source source;
  Alphabet alphabet;  ///< Without its conditions, which lowering makes from the next two.
  std::vector<std::optional<NodeId>> process_where;
  std::vector<std::optional<NodeId>> family_until;
  std::vector<Node> nodes;
  std::vector<Definition> lets;
  std::vector<Definition> paths;
  std::vector<Definition> rules;
  std::vector<Definition> finals;
  std::vector<Definition> assumptions;
  std::vector<Machine> automata;
  std::vector<Machine> models;
  std::optional<logic::Opening> opening;
  /// The first mention of each of the alphabet's tests, fields and families.
  std::vector<Span> test_spans;
  std::vector<Span> field_spans;
  std::vector<Span> family_spans;
};

}  // namespace hearsay::spec

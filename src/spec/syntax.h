// A checked spec as the user wrote it: syntax trees with source spans, names resolved.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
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
  earlier,       ///< earlier@target 0
  next,          ///< next@target 0
  eventually,    ///< eventually@target 0
  later,         ///< later@target 0
  always,        ///< always@target 0
  until,         ///< 0 until@target 1
  after,         ///< after 0
  concurrent,    ///< concurrent 0
  anywhere,      ///< anywhere 0
  relation,      ///< 0 comparison 1, of two terms. `same(.a)` is `.a == this.a`.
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
  // Terms.
  field,       ///< The alphabet's field `index`.
  own_field,   ///< The same after `this`.
  expression,  ///< A literal in `text`, or `operation` on the operands.
  aggregate,   ///< aggregate(0, 1), or count(0). The last operand is a modality.
};

/// What kind of thing a form is, for the passes that treat a whole kind alike.
enum class Category {
  constant,
  let,
  connective,
  quantifier,
  atom,
  modality,
  path_modality,
  of_trace,
  path,
  term
};

Category category_of(Form form);

/// The forms of the category `path`, so that a switch over them can be complete.
enum class PathForm { named, back, back_any, guard, prev, sequence, choice, star, repeat };

PathForm path_form(Form form);

/// How a modality of the category `modality` finds its witnesses.
struct ModalityTraits {
  Form form = Form::once;
  const char* word = "";
  logic::Reach reach = logic::Reach::lifeline;
  bool outward = false;
  bool reflexive = false;
  bool universal = false;  ///< `historically` and `always`: it holds if its operand fails at no witness.
  bool infix = false;

  bool has_target() const { return reach == logic::Reach::step || reach == logic::Reach::lifeline; }
};

std::span<const ModalityTraits> all_modalities();

/// Nothing for a form of another category.
std::optional<ModalityTraits> modality_traits(Form form);

/// A time bound as written.
struct TimeBound {
  Decimal least;
  std::optional<Decimal> most;
  enum class Unit { either, seconds, plain } unit = Unit::either;  ///< `either` if no limit but 0 is written.
  Span span;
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

  std::optional<TimeBound> bound;
  Comparison comparison = Comparison::equal;
  ExpressionKind operation = ExpressionKind::number;
  logic::Aggregate aggregate = logic::Aggregate::none;  ///< Of an aggregate, and of the modality in it.
  std::string text;
  bool of_records = false;  ///< In a record statement, so `index` is among RecordStatements' tests or fields.
  bool has_this = false;    ///< It has a `this` that belongs to an enclosing modality.
  bool outward = false;     ///< It has an outward modality, perhaps through a `let`.
  bool is_data = false;     ///< A relation, or a modality that is not finite.

  Category category() const { return category_of(form); }
  bool is_path() const { return category() == Category::path; }
  bool is_term() const { return category() == Category::term; }
  /// Whether its operands are judged at its own event, and only combined.
  bool is_boolean() const { return category() == Category::connective || category() == Category::quantifier; }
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

/// The formulas of a record statement, or of the two ends of a channel.
struct StatementParts {
  std::optional<NodeId> value;
  std::optional<NodeId> condition;
};
struct ChannelConditions {
  std::optional<NodeId> send;
  std::optional<NodeId> receive;
};

/// `time .ts in ms`, or the default.
struct TimeDeclaration {
  Field field{{"time"}};
  std::optional<std::int64_t> per_second;  ///< Units in a second, if a unit is given.
  std::optional<Span> span;
};

struct Spec {
  Source source;
  Alphabet alphabet;  ///< Without its conditions and expressions, which lowering makes.
  std::vector<std::optional<NodeId>> process_where;
  std::vector<std::optional<NodeId>> family_until;
  std::vector<ChannelConditions> channel_where;
  std::vector<StatementParts> record_parts;  ///< For each of the alphabet's record statements.
  TimeDeclaration time;
  std::vector<Node> nodes;
  std::vector<Definition> lets;
  std::vector<Definition> paths;
  std::vector<Definition> rules;
  std::vector<Definition> finals;
  std::vector<Definition> assumptions;
  std::vector<Machine> automata;
  std::vector<Machine> models;
  std::optional<logic::Opening> opening;
  std::optional<logic::Opening> infinite;
  /// The first mention of each of the alphabet's tests, fields and families.
  std::vector<Span> test_spans;
  std::vector<Span> field_spans;
  std::vector<Span> family_spans;
};

/// The family of the node's one free variable, if it has one.
std::optional<std::uint32_t> free_family(const Spec& spec, NodeId id);

}  // namespace hearsay::spec

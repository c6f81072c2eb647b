// Recursive descent over formulas, paths and terms. Its methods are in formula_parser.cpp (connectives and
// atoms), modality_parser.cpp, path_parser.cpp and term_parser.cpp.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include "hearsay/limits.h"
#include "spec/cursor.h"
#include "spec/scope.h"

namespace hearsay::spec {

class FormulaParser {
 public:
  FormulaParser(Spec& spec, Cursor& cursor, Scope& scope, const Limits& limits)
      : spec_(spec), cursor_(cursor), scope_(scope), limits_(limits) {}

  NodeId event_formula() { return formula_of(false); }
  NodeId trace_formula() { return formula_of(true); }
  /// The body of a `let`: a trace formula if it has `end` or `L`, else an event formula.
  NodeId any_formula();
  /// After `where` or `until`.
  NodeId condition();
  /// What follows `=` in a `field` statement.
  NodeId record_term() { return term(); }
  /// Refuses a `this` that is left over, and unless `where` is empty, an outward modality there.
  NodeId whole(NodeId formula, std::string_view where = "") const;
  NodeId path();
  NodeId add(Node node);

  /// Where the word was first taken for an action.
  std::optional<Span> use_as_action(const std::string& word) const;
  /// Settles what depends on all the lifelines: a missing `@x`, and bare `end`.
  void finish();

 private:
  struct Traits {
    bool plain = true;           ///< Only actions, fields and connectives.
    bool leaves_member = false;  ///< A path with a move that is on no variable.
    bool has_relation = false;
    // The first of each kind that the node has, for messages.
    std::optional<NodeId> own_field;   ///< One that no modality inside the node has taken.
    std::optional<NodeId> binds_this;  ///< A modality that has taken one, unless through a `let`.
    std::optional<NodeId> outward;
    bool has_plain_field = false;  ///< A term with a field of the witness, or an aggregate.
  };

  class Nested {
   public:
    explicit Nested(FormulaParser& parser) : depth_(parser.depth_) { parser.check_depth(++depth_); }
    ~Nested() { --depth_; }

   private:
    std::size_t& depth_;
  };

  /// Gives a variable a value until the end of the scope.
  template <class T>
  class Scoped {
   public:
    Scoped(T& variable, T value) : variable_(variable), outer_(std::exchange(variable, value)) {}
    ~Scoped() { variable_ = outer_; }

   private:
    T& variable_;
    T outer_;
  };

  NodeId formula_of(bool traces);
  NodeId chain(Form form, std::string_view separator, NodeId (FormulaParser::*operand)());
  NodeId equivalence() { return chain(Form::equivalence, "<->", &FormulaParser::implication); }
  NodeId implication();
  NodeId disjunction() { return chain(Form::disjunction, "|", &FormulaParser::conjunction); }
  NodeId conjunction() { return chain(Form::conjunction, "&", &FormulaParser::since); }
  NodeId since();
  NodeId prefixed();
  NodeId quantifier();
  NodeId path_modality();
  std::optional<Form> modality_word() const;
  NodeId modality(Form form, std::vector<NodeId> operands);
  std::optional<TimeBound> bound();
  Decimal bound_limit(TimeBound& bound);
  void check_operands(const Node& node) const;
  void check_bound(const Node& node, bool aggregated) const;
  NodeId end();
  NodeId atom();
  NodeId named();
  NodeId field_test(bool compared);
  NodeId precedence();

  bool at_term() const;
  bool continues_term(std::size_t ahead) const;
  bool at_field_test() const;
  std::optional<Comparison> comparison_at(std::size_t ahead) const;
  std::optional<Decimal> unit_at(std::size_t ahead) const;
  std::optional<Literal> take_literal();
  NodeId relation();
  NodeId add_relation(Span start, NodeId left, Comparison comparison, NodeId right);
  NodeId same();
  NodeId term();
  NodeId product();
  NodeId factor();
  struct Quantity {
    Decimal value;  ///< In seconds if it has a unit.
    bool has_unit = false;
  };
  Quantity take_number();
  NodeId aggregate(logic::Aggregate kind);
  NodeId concat();
  NodeId operation(ExpressionKind kind, Span start, std::vector<NodeId> operands);

  NodeId sequence() { return chain(Form::sequence, ";", &FormulaParser::repeated); }
  NodeId repeated();
  NodeId step();
  std::uint32_t count();

  Target lifeline(bool channel_allowed);
  std::uint32_t field();
  std::uint32_t process();
  void check_depth(std::size_t depth) const;
  void require_sort(bool traces) const;
  NodeId add_modality(Node node, bool leaves_member);

  Spec& spec_;
  Cursor& cursor_;
  Scope& scope_;
  const Limits& limits_;
  bool of_traces_ = false;
  bool in_bare_test_ =
      false;  ///< After `?` and outside parentheses, where `>`, `+` and `*` belong to the path.
  bool in_condition_ = false;
  std::size_t depth_ = 0;
  std::vector<Traits> traits_;
  std::vector<std::pair<NodeId, Span>> untargeted_;
  std::optional<Span> bare_end_;
  std::unordered_map<std::string, Span> action_words_;
};

}  // namespace hearsay::spec

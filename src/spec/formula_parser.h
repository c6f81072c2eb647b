// Recursive descent over event formulas, trace formulas and paths, with the rule that keeps variables finite.
#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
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
  };

  class Nested {
   public:
    explicit Nested(FormulaParser& parser) : depth_(parser.depth_) { parser.check_depth(++depth_); }
    ~Nested() { --depth_; }

   private:
    std::size_t& depth_;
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
  NodeId modality();
  NodeId shorthand(Form form, std::vector<NodeId> operands);
  NodeId end();
  NodeId atom();
  NodeId named();
  NodeId field_test(bool compared);
  NodeId precedence();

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
  std::size_t depth_ = 0;
  std::vector<Traits> traits_;
  std::vector<std::pair<NodeId, Span>> untargeted_;
  std::optional<Span> bare_end_;
  std::unordered_map<std::string, Span> action_words_;
};

}  // namespace hearsay::spec

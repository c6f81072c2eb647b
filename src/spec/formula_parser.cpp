#include "spec/formula_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace hearsay::spec {
namespace {

// In the order of Comparison.
constexpr std::array<std::string_view, 6> comparisons{"==", "!=", "<", "<=", ">", ">="};

}  // namespace

void FormulaParser::check_depth(std::size_t depth) const {
  if (depth <= limits_.nesting) return;
  spec_.source.fail(cursor_.peek().span,
                    fmt::format("this formula is nested more than {} deep", limits_.nesting),
                    "name its parts with `let`, or raise --max-nesting");
}

NodeId FormulaParser::add(Node node) {
  Traits traits;
  traits.plain = node.form <= Form::equivalence || node.form == Form::test;
  traits.leaves_member = node.form == Form::back_any ||
                         ((node.form == Form::back || node.form == Form::prev) && !node.target.variable);
  if (node.form == Form::let) traits = traits_[spec_.lets[node.index].body];
  if (node.form == Form::path) traits = traits_[spec_.paths[node.index].body];
  for (const NodeId operand : node.operands) {
    node.free_variables |= spec_.nodes[operand].free_variables;
    traits.plain &= traits_[operand].plain;
    traits.leaves_member |= node.is_path() && traits_[operand].leaves_member;
  }
  if (node.target.variable) {
    put_bit(&node.free_variables, *node.target.variable, node.form != Form::some && node.form != Form::all);
  }
  node.of_traces = of_traces_;
  node.span = cursor_.since(node.span);
  spec_.nodes.push_back(std::move(node));
  traits_.push_back(traits);
  return static_cast<NodeId>(spec_.nodes.size() - 1);
}

NodeId FormulaParser::add_modality(Node node, bool leaves_member) {
  const NodeId id = add(std::move(node));
  const Node& added = spec_.nodes[id];
  if (added.free_variables == 0) return id;
  const std::string& variable = scope_.variable_name(std::countr_zero(added.free_variables));
  const std::string remedy = fmt::format(
      "to keep monitors finite, a modality in which `{0}` is free has no other free variable and moves only "
      "by "
      "`back({0})`; to follow pairs, declare a family `by` both fields",
      variable);
  if (!std::has_single_bit(added.free_variables)) {
    spec_.source.fail(added.span,
                      fmt::format("this modality has two free variables, `{}` and `{}`", variable,
                                  scope_.variable_name(std::bit_width(added.free_variables) - 1)),
                      remedy);
  }
  if (leaves_member) {
    spec_.source.fail(added.span,
                      fmt::format("this modality mentions `{}` but leaves its lifeline", variable), remedy);
  }
  return id;
}

NodeId FormulaParser::formula_of(bool traces) {
  const bool outer = std::exchange(of_traces_, traces);
  const NodeId formula = equivalence();
  of_traces_ = outer;
  return formula;
}

NodeId FormulaParser::any_formula() {
  // The first atom or modality tells which.
  std::size_t ahead = 0;
  while (true) {
    if (cursor_.at("some", ahead) || cursor_.at("all", ahead)) {
      ahead += 5;
    } else if (std::ranges::count(
                   std::array<std::string_view, 8>{"(", "!", "true", "false", "&", "|", "->", "<->"},
                   cursor_.text(ahead)) != 0) {
      ++ahead;
    } else {
      break;
    }
  }
  const std::optional<std::uint32_t> let = scope_.lets.find(std::string(cursor_.text(ahead)));
  return formula_of(cursor_.at("end", ahead) || (cursor_.at("L", ahead) && cursor_.at("(", ahead + 1)) ||
                    (let && spec_.nodes[spec_.lets[*let].body].of_traces));
}

NodeId FormulaParser::condition() {
  const NodeId formula = event_formula();
  if (!traits_[formula].plain) {
    spec_.source.fail(spec_.nodes[formula].span, "a lifeline's condition must look at one event alone",
                      "use only actions, fields and connectives after `where` and `until`");
  }
  return formula;
}

NodeId FormulaParser::chain(Form form, std::string_view separator, NodeId (FormulaParser::*operand)()) {
  const Span start = cursor_.peek().span;
  const NodeId first = (this->*operand)();
  if (!cursor_.at(separator)) return first;
  std::vector<NodeId> operands{first};
  while (cursor_.take(separator)) operands.push_back((this->*operand)());
  return add({form, start, std::move(operands)});
}

NodeId FormulaParser::implication() {
  const Span start = cursor_.peek().span;
  const NodeId premise = disjunction();
  if (!cursor_.take("->")) return premise;
  const Nested nested(*this);
  return add({Form::implication, start, {premise, implication()}});
}

NodeId FormulaParser::since() {
  const Span start = cursor_.peek().span;
  const NodeId held = prefixed();
  if (!cursor_.at("since")) return held;
  const NodeId whole = shorthand(Form::since, {held});
  spec_.nodes[whole].span.begin = start.begin;
  if (cursor_.at("since")) {
    spec_.source.fail(cursor_.peek().span, "`since` does not chain", "group it with parentheses");
  }
  return whole;
}

NodeId FormulaParser::prefixed() {
  const Nested nested(*this);
  const Span start = cursor_.peek().span;
  if (cursor_.take("!")) return add({Form::negation, start, {prefixed()}});
  if (cursor_.at("some") || cursor_.at("all")) return quantifier();
  if (cursor_.at("<") || cursor_.at("[")) return modality();
  if (cursor_.at("previously")) return shorthand(Form::previously, {});
  if (cursor_.at("once")) return shorthand(Form::once, {});
  if (cursor_.at("historically")) return shorthand(Form::historically, {});
  if (cursor_.at("end")) return end();
  if (!cursor_.at("before")) return atom();
  require_sort(false);
  cursor_.take();
  return add_modality({Form::before, start, {prefixed()}}, true);
}

NodeId FormulaParser::quantifier() {
  const Form form = cursor_.at("some") ? Form::some : Form::all;
  const Span start = cursor_.take();
  const Span name = cursor_.expect_name("a variable");
  cursor_.expect("in");
  const std::uint32_t family = scope_.carrier_of_kind(cursor_.expect_name("a family"), Carrier::Kind::family);
  cursor_.expect(":");
  const Target variable = scope_.bind(name, family);
  const NodeId body = equivalence();
  scope_.unbind();
  return add({form, start, {body}, variable});
}

NodeId FormulaParser::modality() {
  require_sort(false);
  const bool diamond = cursor_.at("<");
  const Span start = cursor_.take();
  const NodeId moves = path();
  cursor_.expect(diamond ? ">" : "]");
  const NodeId body = prefixed();
  return add_modality({diamond ? Form::diamond : Form::box, start, {moves, body}},
                      traits_[moves].leaves_member);
}

NodeId FormulaParser::shorthand(Form form, std::vector<NodeId> operands) {
  require_sort(false);
  const Span keyword = cursor_.take();
  const bool targeted = cursor_.take("@");
  const Target target = targeted ? lifeline(form == Form::previously) : Target{};
  operands.push_back(prefixed());
  const NodeId id = add_modality({form, keyword, std::move(operands), target}, !target.variable);
  if (!targeted) untargeted_.emplace_back(id, keyword);
  return id;
}

NodeId FormulaParser::end() {
  require_sort(true);
  const Span keyword = cursor_.take();
  const bool targeted = cursor_.take("@");
  const Span name = cursor_.peek().span;
  const Target target = targeted ? lifeline(false) : Target{};
  if (target.carrier.kind == Carrier::Kind::family && !target.variable) {
    spec_.source.fail(name, "a family has a last event for each member",
                      fmt::format("write `all x in {}: end@x …`, or `some`", spec_.source.text(name)));
  }
  if (!targeted && !bare_end_) bare_end_ = keyword;
  of_traces_ = false;
  const NodeId body = prefixed();
  of_traces_ = true;
  return add_modality({targeted ? Form::end_at : Form::end_maximal, keyword, {body}, target},
                      !target.variable);
}

NodeId FormulaParser::atom() {
  const Span start = cursor_.peek().span;
  if (cursor_.take("(")) {
    const NodeId inner = equivalence();
    cursor_.expect(")");
    return inner;
  }
  if (cursor_.at(TokenKind::field)) return field_test(true);
  const bool call = cursor_.at("(", 1);
  if (call && (cursor_.at("Y") || cursor_.at("L"))) return precedence();
  if (call && (cursor_.at("on") || cursor_.at("has"))) {
    require_sort(false);
    Node node{cursor_.at("on") ? Form::on : Form::test, cursor_.take()};
    cursor_.take();
    if (node.form == Form::on) {
      node.target = lifeline(false);
    } else {
      node.index = scope_.test({TestKind::has, "", field()}, start);
    }
    cursor_.expect(")");
    return add(std::move(node));
  }
  // An operand after a word shows that the word was meant as an operator.
  const bool operand_follows =
      call || cursor_.at("@", 1) || cursor_.at("!", 1) || cursor_.at("<", 1) || cursor_.at("[", 1) ||
      cursor_.at(TokenKind::field, 1) || cursor_.at(TokenKind::string, 1) ||
      (cursor_.at(TokenKind::word, 1) && !cursor_.at_statement_end(1) && !cursor_.at("since", 1));
  if (operand_follows) cursor_.refuse_unknown_operator();
  return named();
}

NodeId FormulaParser::named() {
  const Span span = cursor_.peek().span;
  if (cursor_.take("true")) return add({Form::truth, span});
  if (cursor_.take("false")) return add({Form::falsity, span});
  const std::string word(cursor_.text());
  if (const std::optional<std::uint32_t> let = scope_.lets.find(word)) {
    require_sort(spec_.nodes[spec_.lets[*let].body].of_traces);
    return add({.form = Form::let, .span = cursor_.take(), .index = *let});
  }
  if (cursor_.at(TokenKind::word) || cursor_.at(TokenKind::string)) require_sort(false);
  if (cursor_.at(TokenKind::string)) {
    cursor_.take();
  } else {
    action_words_.try_emplace(word, cursor_.expect_name("a formula"));
  }
  return add({.form = Form::test, .span = span, .index = scope_.action_test(span)});
}

NodeId FormulaParser::field_test(bool compared) {
  require_sort(false);
  const Span start = cursor_.peek().span;
  Test test{TestKind::truth, "", field()};
  const auto* const comparison = std::ranges::find(comparisons, cursor_.text());
  if (compared && cursor_.take("=~")) {
    test.kind = TestKind::match;
    test.text = pattern_value(spec_.source, cursor_.expect(TokenKind::pattern, "a pattern such as /^GET /"));
  } else if (compared && comparison != comparisons.end()) {
    cursor_.take();
    test.kind = TestKind::compare;
    test.comparison = static_cast<Comparison>(comparison - comparisons.begin());
    if (cursor_.at("true") || cursor_.at("false")) {
      test.literal = spec_.source.text(cursor_.take()) == "true";
    } else if (cursor_.at(TokenKind::number)) {
      test.literal = number_value(spec_.source, cursor_.take());
    } else if (cursor_.at(TokenKind::string)) {
      test.literal = string_value(spec_.source, cursor_.take());
    } else {
      spec_.source.fail(cursor_.peek().span, "a field is compared with a fixed value",
                        "write a number, a string in double quotes, `true` or `false`");
    }
  }
  return add(
      {.form = Form::test, .span = start, .index = scope_.test(std::move(test), cursor_.since(start))});
}

NodeId FormulaParser::precedence() {
  const std::string_view letter = cursor_.text();
  require_sort(letter == "L");
  Node node{letter == "L" ? Form::l_leq : Form::y_leq, cursor_.take()};
  cursor_.expect("(");
  node.precedence.first = process();
  if (cursor_.take(",")) node.precedence.second = process();
  for (const std::string_view token : std::array<std::string_view, 4>{")", "<=", letter, "("})
    cursor_.expect(token);
  node.precedence.last = process();
  cursor_.expect(")");
  return add(std::move(node));
}

Target FormulaParser::lifeline(bool channel_allowed) {
  const Span name = cursor_.expect_name("a process, a family or a variable");
  const Target target = scope_.target(name);
  if (target.carrier.kind == Carrier::Kind::channel && !channel_allowed) {
    spec_.source.fail(
        name, fmt::format("`{}` is a channel, and no event lies on one", spec_.source.text(name)),
        fmt::format("reach the sender with `previously@{0}` or `back({0})`", spec_.source.text(name)));
  }
  return target;
}

std::uint32_t FormulaParser::field() {
  const Span span = cursor_.expect(TokenKind::field, "a field such as .name");
  scope_.open_alphabet(span, "this tests a field");
  return scope_.field(field_value(spec_.source, span), span);
}

std::uint32_t FormulaParser::process() {
  return scope_.carrier_of_kind(cursor_.expect_name("a process"), Carrier::Kind::process);
}

void FormulaParser::require_sort(bool traces) const {
  if (traces == of_traces_ || cursor_.at_statement_end()) return;
  const std::string_view what = cursor_.text();
  if (traces) {
    spec_.source.fail(cursor_.peek().span,
                      fmt::format("`{}` speaks of the whole trace, not of an event", what),
                      fmt::format("use it in a `final`; an action of that name is written \"{}\"", what));
  }
  spec_.source.fail(cursor_.peek().span, fmt::format("`{}` speaks of an event, not of the whole trace", what),
                    "say which event, as in `end@p (…)`, or make this a `rule`");
}

std::optional<Span> FormulaParser::use_as_action(const std::string& word) const {
  const auto use = action_words_.find(word);
  return use == action_words_.end() ? std::nullopt : std::optional(use->second);
}

void FormulaParser::finish() {
  const Alphabet& alphabet = spec_.alphabet;
  for (const auto& [id, keyword] : untargeted_) {
    if (alphabet.processes.size() + alphabet.families.size() != 1) {
      const std::string_view word = spec_.source.text(keyword);
      spec_.source.fail(keyword, fmt::format("`{}` needs a lifeline unless the spec has just one", word),
                        fmt::format("write, for one, `{}@{}`", word,
                                    alphabet.processes.empty() && alphabet.families.empty()
                                        ? "p"
                                        : carrier_name(alphabet, all_carriers(alphabet).front())));
    }
    spec_.nodes[id].target.carrier = all_carriers(alphabet).front();
  }
  if (bare_end_ && !(alphabet.families.empty() && alphabet.channels.empty())) {
    spec_.source.fail(*bare_end_, "bare `end` cannot be used with families or channels",
                      "write `end@p` for a process, or `all x in F: end@x …` for members");
  }
}

}  // namespace hearsay::spec

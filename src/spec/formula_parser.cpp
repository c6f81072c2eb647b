#include "spec/formula_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <utility>

namespace hearsay::spec {

void FormulaParser::check_depth(std::size_t depth) const {
  if (depth <= limits_.nesting) return;
  spec_.source.fail(cursor_.peek().span,
                    fmt::format("this formula is nested more than {} deep", limits_.nesting),
                    "name its parts with `let`, or raise --max-nesting");
}

NodeId FormulaParser::add(Node node) {
  const auto id = static_cast<NodeId>(spec_.nodes.size());
  const Category category = node.category();
  const std::optional<ModalityTraits> modality = modality_traits(node.form);
  Traits traits;
  traits.plain = category == Category::constant || category == Category::connective ||
                 node.form == Form::test || node.form == Form::relation || category == Category::term;
  traits.leaves_member = node.form == Form::back_any ||
                         ((node.form == Form::back || node.form == Form::prev) && !node.target.variable);
  if (node.form == Form::let) traits = traits_[spec_.lets[node.index].body];
  if (node.form == Form::path) traits = traits_[spec_.paths[node.index].body];
  traits.binds_this.reset();
  traits.has_relation |= node.form == Form::relation;
  traits.has_plain_field = node.form == Form::field || node.form == Form::aggregate;
  if (node.form == Form::own_field) traits.own_field = id;
  for (const NodeId operand : node.operands) {
    if (node.is_path()) whole(operand, "in a path");
    const Traits& below = traits_[operand];
    node.free_variables |= spec_.nodes[operand].free_variables;
    traits.plain &= below.plain;
    traits.leaves_member |= node.is_path() && below.leaves_member;
    traits.has_relation |= below.has_relation;
    traits.has_plain_field |= below.has_plain_field;
    if (!traits.own_field) traits.own_field = below.own_field;
    if (!traits.binds_this) traits.binds_this = below.binds_this;
    if (!traits.outward) traits.outward = below.outward;
  }
  if (modality && std::exchange(traits.own_field, std::nullopt)) traits.binds_this = id;
  if (modality && modality->outward) traits.outward = id;
  node.has_this = traits.own_field.has_value();
  node.outward = traits.outward.has_value();
  node.of_records = scope_.in_record_statement;
  if (node.target.variable) {
    put_bit(&node.free_variables, *node.target.variable, node.form != Form::some && node.form != Form::all);
  }
  node.of_traces = of_traces_;
  node.span = cursor_.since(node.span);
  spec_.nodes.push_back(std::move(node));
  traits_.push_back(traits);
  return id;
}

NodeId FormulaParser::whole(NodeId formula, std::string_view where) const {
  const Traits& traits = traits_[formula];
  if (traits.own_field) {
    spec_.source.fail(
        spec_.nodes[*traits.own_field].span, "`this` and `same` stand only in the operand of a modality",
        "they mean the event that a modality such as `once` looks from; elsewhere write the plain field");
  }
  if (traits.outward && !where.empty()) {
    spec_.source.fail(spec_.nodes[*traits.outward].span,
                      fmt::format("this looks outward, so it cannot stand {}", where),
                      "its value is not known when its event is read; use it in a `rule`, under connectives, "
                      "`some` and `all` alone");
  }
  return formula;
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
  const Scoped<bool> inside(in_condition_, true);
  const NodeId formula = whole(event_formula());
  if (!traits_[formula].plain) {
    spec_.source.fail(spec_.nodes[formula].span, "this condition must look at one event alone",
                      "use only actions, fields and connectives after `where`, `until` and `ignore`");
  }
  if (traits_[formula].has_relation && !scope_.in_record_statement) {
    spec_.source.fail(
        spec_.nodes[formula].span,
        "the condition of a lifeline or a channel compares a field only with a fixed value",
        "compute the answer first, as in `field mine = true where .a == .b`, and test `.mine` here");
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
  const auto at_infix = [&] { return cursor_.at("since") || cursor_.at("until"); };
  if (!at_infix()) return held;
  const NodeId both = modality(cursor_.at("since") ? Form::since : Form::until, {held});
  spec_.nodes[both].span.begin = start.begin;
  if (at_infix()) {
    spec_.source.fail(cursor_.peek().span, fmt::format("`{}` does not chain", cursor_.text()),
                      "group it with parentheses");
  }
  return both;
}

NodeId FormulaParser::prefixed() {
  const Nested nested(*this);
  const Span start = cursor_.peek().span;
  if (cursor_.take("!")) return add({Form::negation, start, {prefixed()}});
  if (cursor_.at("some") || cursor_.at("all")) return quantifier();
  if (cursor_.at("<") || cursor_.at("[")) return path_modality();
  if (const std::optional<Form> form = modality_word()) return modality(*form, {});
  return cursor_.at("end") ? end() : atom();
}

NodeId FormulaParser::quantifier() {
  const Form form = cursor_.at("some") ? Form::some : Form::all;
  const Span start = cursor_.take();
  const Span name = cursor_.expect_name("a variable");
  cursor_.expect("in");
  const std::uint32_t family =
      scope_.carrier_of_kind(cursor_.expect_lifeline("a family"), Carrier::Kind::family);
  cursor_.expect(":");
  const Target variable = scope_.bind(name, family);
  const NodeId body = equivalence();
  scope_.unbind();
  return add({form, start, {body}, variable});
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
  const NodeId body = whole(prefixed(), "in a final");
  of_traces_ = true;
  return add_modality({targeted ? Form::end_at : Form::end_maximal, keyword, {body}, target},
                      !target.variable);
}

NodeId FormulaParser::atom() {
  const Span start = cursor_.peek().span;
  if (at_field_test()) return field_test(true);
  if (at_term()) return relation();
  if (cursor_.take("(")) {
    const Scoped<bool> enclosed(in_bare_test_, false);
    const NodeId inner = equivalence();
    cursor_.expect(")");
    return inner;
  }
  const bool call = cursor_.at("(", 1);
  if (call && (cursor_.at("Y") || cursor_.at("L"))) return precedence();
  if (call && cursor_.at("same")) return same();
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
  if (cursor_.begins_operand(1) && !(in_condition_ && cursor_.at(TokenKind::word, 1)))
    cursor_.refuse_unknown_operator();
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
  const std::optional<Comparison> comparison = comparison_at(0);
  if (compared && cursor_.take("=~")) {
    test.kind = TestKind::match;
    test.text = pattern_value(spec_.source, cursor_.expect(TokenKind::pattern, "a pattern such as /^GET /"));
  } else if (compared && comparison) {
    cursor_.take();
    const std::optional<Literal> literal = take_literal();
    if (!literal) {
      spec_.source.fail(cursor_.peek().span, "here a field is compared with a fixed value",
                        "write a number, a string, `true` or `false`; or put the test in parentheses");
    }
    test = {TestKind::compare, "", test.field, *comparison, *literal};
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
  const Span name = cursor_.expect_lifeline("a process, a family or a variable");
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
  const auto bounded =
      std::ranges::find_if(spec_.nodes, [](const Node& node) { return node.bound.has_value(); });
  if (bounded != spec_.nodes.end()) {
    spec_.alphabet.time_field =
        scope_.field(spec_.time.field, spec_.time.span.value_or(bounded->bound->span));
  }
  if (bare_end_ && !(alphabet.families.empty() && alphabet.channels.empty())) {
    spec_.source.fail(*bare_end_, "bare `end` cannot be used with families or channels",
                      "write `end@p` for a process, or `all x in F: end@x …` for members");
  }
}

}  // namespace hearsay::spec

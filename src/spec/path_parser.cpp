// The part of FormulaParser that reads paths.
#include <fmt/core.h>

#include <charconv>

#include "spec/formula_parser.h"

namespace hearsay::spec {

NodeId FormulaParser::path() { return chain(Form::choice, "+", &FormulaParser::sequence); }

NodeId FormulaParser::repeated() {
  const Span start = cursor_.peek().span;
  NodeId inner = step();
  for (std::size_t levels = 0; cursor_.at("*") || cursor_.at("{"); ++levels) {
    check_depth(depth_ + levels);
    if (cursor_.take("*")) {
      inner = add({Form::star, start, {inner}});
      continue;
    }
    const Span brace = cursor_.take();
    Node node{Form::repeat, start, {inner}};
    node.least = count();
    node.most = cursor_.take(",") ? count() : node.least;
    cursor_.expect("}");
    if (node.most < node.least) {
      spec_.source.fail(cursor_.since(brace), "this range is empty", "put the smaller count first");
    }
    inner = add(std::move(node));
  }
  return inner;
}

NodeId FormulaParser::step() {
  const Nested nested(*this);
  const Span start = cursor_.peek().span;
  if (cursor_.take("(")) {
    const NodeId inner = path();
    cursor_.expect(")");
    return inner;
  }
  if (cursor_.take("?")) {
    // A comparison needs its parentheses: `>` may close the path.
    const Scoped<bool> bare(in_bare_test_, true);
    return add({Form::guard, start, {cursor_.at(TokenKind::field) ? field_test(false) : prefixed()}});
  }
  if (cursor_.take("back")) {
    if (!cursor_.take("(")) return add({Form::back_any, start});
    const Target target = lifeline(true);
    cursor_.expect(")");
    return add({Form::back, start, {}, target});
  }
  if (cursor_.take("prev")) {
    cursor_.expect("(");
    const Target target = lifeline(true);
    cursor_.expect(",");
    const NodeId test = event_formula();
    cursor_.expect(")");
    return add({Form::prev, start, {test}, target});
  }
  const std::string name(cursor_.text());
  if (!scope_.paths.find(name) && cursor_.at(TokenKind::word)) {
    const std::string move = suggestion(name, {"back", "prev"}, "");
    if (!move.empty()) spec_.source.fail(start, fmt::format("unknown path `{}`", name), move);
    if (name == "next" || name == "forward") {
      spec_.source.fail(start, "a path only leads backwards",
                        "look ahead with `next`, `eventually` or `after`, outside any path");
    }
  }
  cursor_.expect_name("a path");
  const std::uint32_t index = scope_.paths.get(spec_.source, start, name, "path",
                                               fmt::format("`path`; a test is written `?{}`", name));
  return add({.form = Form::path, .span = start, .index = index});
}

std::uint32_t FormulaParser::count() {
  const Span span = cursor_.expect(TokenKind::number, "a count");
  const std::string_view text = spec_.source.text(span);
  std::uint32_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (end != text.data() + text.size()) {
    spec_.source.fail(span, "a count is a whole number, 0 or more",
                      "write it as in `back{2}` or `back{1,3}`");
  }
  if (error != std::errc() || value > limits_.repeat) {
    spec_.source.fail(span, fmt::format("this count is above the limit of {}", limits_.repeat),
                      "each repetition costs a bit of state; use `*`, or raise --max-repeat");
  }
  return value;
}

}  // namespace hearsay::spec

#include "emit/dot.h"

#include <fmt/core.h>

#include <array>
#include <map>

#include "base/text.h"

namespace hearsay::emit {
namespace {

using cascade::WireKind;

// Graphviz reads backslash escapes and HTML entities inside quotes.
std::string quoted(const std::string& text) {
  std::string result = "\"";
  for (const char c : printable(shortened(text, 80))) {
    if (c == '"' || c == '\\') result += '\\';
    result += c;
    if (c == '&') result += "amp;";
  }
  return result + "\"";
}

std::string test_text(const Alphabet& alphabet, const Test& test) {
  if (test.kind == TestKind::action) return test.text;
  std::string field = "." + alphabet.fields[test.field].flat();
  if (test.kind == TestKind::truth) return field;
  if (test.kind == TestKind::has) return "has(" + field + ")";
  if (test.kind == TestKind::match) return field + " =~ /" + test.text + "/";
  constexpr std::array comparisons{" == ", " != ", " < ", " <= ", " > ", " >= "};
  field += comparisons[static_cast<std::size_t>(test.comparison)];
  if (const auto* text = std::get_if<std::string>(&test.literal)) return field + json_string(*text);
  if (const auto* truth = std::get_if<bool>(&test.literal)) return field + (*truth ? "true" : "false");
  return field + fmt::format("{}", static_cast<double>(std::get<Number>(test.literal)));
}

std::string wire_text(const cascade::Cascade& cascade, const cascade::Wire& wire) {
  const Alphabet& alphabet = cascade.alphabet;
  switch (wire.kind) {
    case WireKind::constant: return "true";
    case WireKind::test: return test_text(alphabet, alphabet.tests[wire.a]);
    case WireKind::on_process: return "on(" + alphabet.processes[wire.a].name + ")";
    case WireKind::conjunction: return "and";
    case WireKind::difference: return "xor";
    case WireKind::some_member: return "some " + alphabet.families[wire.a].name;
    case WireKind::member_count: return "some end " + alphabet.families[wire.a].name;
    case WireKind::gossip: {
      const auto& [first, second, last] = cascade.queries[wire.a];
      return fmt::format("Y({}{}) <= Y({})", alphabet.processes[first].name,
                         second ? ", " + alphabet.processes[*second].name : "",
                         alphabet.processes[last].name);
    }
    case WireKind::output: break;
  }
  const cascade::Stage& stage = cascade.stages[wire.a];
  return fmt::format("{}: {}{}{}", wire.a, cascade::kind_name(stage),
                     stage.bits() > 1 ? fmt::format(", {} bits", stage.bits()) : "",
                     stage.group_order.empty() ? "" : ", order " + stage.group_order);
}

std::string edge(const cascade::Cascade& cascade, cascade::Signal from, const std::string& to,
                 const char* port) {
  const cascade::Wire& wire = cascade.wires[from.wire()];
  const bool wide = wire.kind == WireKind::output && cascade.stages[wire.a].outputs > 1;
  return fmt::format("  w{} -> {} [style={}, label=\"{}\"{}];\n", from.wire() - (wide ? wire.b : 0), to,
                     from.inverted() ? "dashed" : "solid", port,
                     wide ? fmt::format(", taillabel={}", wire.b) : "");
}

/// Empty for what no single box holds.
std::string box_of(const cascade::Cascade& cascade, const cascade::Wire& wire) {
  if (wire.kind != WireKind::output || cascade.stages[wire.a].bits() == 0) return "";
  const cascade::Stage& stage = cascade.stages[wire.a];
  const Carrier carrier = stage.carrier_of(0);
  return carrier == stage.carrier_of(stage.bits() - 1) ? carrier_name(cascade.alphabet, carrier) : "";
}

std::string input_edges(const cascade::Cascade& cascade, std::uint32_t index) {
  const cascade::Wire& wire = cascade.wires[index];
  const bool reset =
      wire.kind == WireKind::output && cascade.stages[wire.a].kind == cascade::StageKind::reset;
  const std::vector<cascade::Signal> inputs = cascade::sources(cascade, wire);
  std::string edges;
  for (std::size_t k = 0; k < inputs.size(); ++k) {
    if (inputs[k] != cascade::low)
      edges += edge(cascade, inputs[k], fmt::format("w{}", index), !reset ? "" : k == 0 ? "set" : "keep");
  }
  return edges;
}

}  // namespace

std::string cascade_dot(const cascade::Cascade& cascade) {
  std::map<std::string, std::string> boxes;
  std::string edges;
  for (std::uint32_t index = 0; index < cascade.wires.size(); ++index) {
    const cascade::Wire& wire = cascade.wires[index];
    if (wire.kind == WireKind::output && wire.b != 0) continue;
    const char* shape = wire.kind == WireKind::output   ? "box"
                        : wire.kind <= WireKind::gossip ? "plaintext"
                                                        : "oval";
    boxes[box_of(cascade, wire)] +=
        fmt::format("  w{} [shape={}, label={}];\n", index, shape, quoted(wire_text(cascade, wire)));
    edges += input_edges(cascade, index);
  }
  std::size_t results = 0;
  for (const auto* list : {&cascade.rules, &cascade.assumptions, &cascade.finals}) {
    for (const auto& [name, signal, outward] : *list) {
      const std::string node = fmt::format("result{}", results++);
      boxes[""] += fmt::format("  {} [shape=note, label={}];\n", node, quoted(name));
      edges += edge(cascade, signal, node, "");
    }
  }
  std::string text =
      "digraph cascade {\n  rankdir=LR;\n  node [fontname=sans];\n  edge [fontname=sans, fontsize=10];\n";
  for (const auto& [name, nodes] : boxes) {
    text += name.empty() ? nodes
                         : fmt::format("subgraph {} {{\n  label={};\n{}}}\n", quoted("cluster_" + name),
                                       quoted(name), nodes);
  }
  return text + edges + "}\n";
}

}  // namespace hearsay::emit

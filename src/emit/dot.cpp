#include "emit/dot.h"

#include <fmt/core.h>

#include <array>
#include <map>
#include <set>

#include "base/text.h"
#include "emit/names.h"
#include "spec/print_records.h"

namespace hearsay::emit {
namespace {

using cascade::WireKind;

// Graphviz reads backslash escapes and HTML entities inside quotes.
std::string dot_string(const std::string& text) {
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
  field += fmt::format(" {} ", comparison_symbol(test.comparison));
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
  if (stage.kind == cascade::StageKind::data) {
    const logic::DataOperator& data = cascade.data.operators[stage.data];
    return fmt::format("{}: {}", wire.a, data.kind == logic::DataFunction::Kind::tap ? "tap" : data.text);
  }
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

const char* shape_of(WireKind kind) {
  switch (kind) {
    case WireKind::constant:
    case WireKind::test:
    case WireKind::on_process:
    case WireKind::gossip: return "plaintext";
    case WireKind::conjunction:
    case WireKind::difference:
    case WireKind::some_member:
    case WireKind::member_count: return "oval";
    case WireKind::output: break;
  }
  return "box";
}

/// An input that is always true is left out, except that of a tap.
std::string data_edges(const cascade::Cascade& cascade, const cascade::Stage& stage) {
  using Kind = logic::DataFunction::Kind;
  constexpr std::array ports{"needed", "candidate", "held"};
  const Kind kind = cascade.data.operators[stage.data].kind;
  const std::size_t named = kind == Kind::modality ? ports.size() : kind == Kind::relation ? 1 : 0;
  std::string edges;
  for (std::size_t k = 0; k < stage.inputs.size(); ++k) {
    if (stage.inputs[k] == cascade::high && kind != Kind::tap) continue;
    edges +=
        edge(cascade, stage.inputs[k], fmt::format("w{}", stage.first_output), k < named ? ports[k] : "");
  }
  return edges;
}

/// The gates of the rules that look outward, each with the edges into it.
class OutwardGates {
 public:
  explicit OutwardGates(const cascade::Cascade& cascade) : cascade_(cascade) {
    for (const cascade::Stage& stage : cascade.stages) {
      if (stage.kind == cascade::StageKind::data) wires_[stage.data] = stage.first_output;
    }
  }

  void connect(std::uint32_t index, const std::string& to, bool inverted = false) {
    using Kind = logic::OutwardNode::Kind;
    const logic::OutwardNode& node = cascade_.data.outward[index];
    if (node.kind == Kind::negation) return connect(node.operands[0], to, !inverted);
    const std::string name =
        node.operands.empty() ? fmt::format("w{}", wires_.at(node.data)) : fmt::format("outward{}", index);
    text_ += fmt::format("  {} -> {} [style={}];\n", name, to, inverted ? "dashed" : "solid");
    if (node.operands.empty() || !drawn_.insert(index).second) return;
    std::string label = outward_kind_name(node.kind);
    if (node.kind == Kind::some || node.kind == Kind::all)
      label += " " + cascade_.alphabet.families[node.family].name;
    text_ += fmt::format("  {} [shape=hexagon, label={}];\n", name, dot_string(label));
    for (const std::uint32_t operand : node.operands) connect(operand, name);
  }

  const std::string& text() const { return text_; }

 private:
  const cascade::Cascade& cascade_;
  std::map<std::uint32_t, std::uint32_t> wires_;  ///< By operator.
  std::set<std::uint32_t> drawn_;
  std::string text_;
};

/// The record statements and the channels that say more than two fields, in one list.
std::string declarations(const Alphabet& alphabet) {
  std::string lines;
  const auto add = [&](const std::string& line) {
    const std::string string = dot_string(line);
    lines += string.substr(1, string.size() - 2) + "\\l";
  };
  for (const RecordStatement& statement : alphabet.records.statements)
    add(spec::print_statement(alphabet.records, statement));
  for (const Channel& channel : alphabet.channels) {
    if (!is_plain(channel)) add(channel_text(alphabet, channel));
  }
  return lines.empty() ? "" : fmt::format("  declarations [shape=tab, label=\"{}\"];\n", lines);
}

std::string input_edges(const cascade::Cascade& cascade, std::uint32_t index) {
  const cascade::Wire& wire = cascade.wires[index];
  if (wire.kind == WireKind::output && cascade.stages[wire.a].kind == cascade::StageKind::data)
    return data_edges(cascade, cascade.stages[wire.a]);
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
    boxes[box_of(cascade, wire)] += fmt::format("  w{} [shape={}, label={}];\n", index, shape_of(wire.kind),
                                                dot_string(wire_text(cascade, wire)));
    edges += input_edges(cascade, index);
  }
  boxes[""] += declarations(cascade.alphabet);
  OutwardGates outward_gates(cascade);
  std::size_t results = 0;
  for (const auto* list : {&cascade.rules, &cascade.assumptions, &cascade.finals}) {
    for (const auto& [name, signal, outward] : *list) {
      const std::string node = fmt::format("result{}", results++);
      boxes[""] += fmt::format("  {} [shape=note, label={}];\n", node, dot_string(name));
      if (outward) {
        outward_gates.connect(*outward, node);
      } else {
        edges += edge(cascade, signal, node, "");
      }
    }
  }
  std::string text =
      "digraph cascade {\n  rankdir=LR;\n  node [fontname=sans];\n  edge [fontname=sans, fontsize=10];\n";
  for (const auto& [name, nodes] : boxes) {
    text += name.empty() ? nodes
                         : fmt::format("subgraph {} {{\n  label={};\n{}}}\n", dot_string("cluster_" + name),
                                       dot_string(name), nodes);
  }
  return text + edges + outward_gates.text() + "}\n";
}

}  // namespace hearsay::emit

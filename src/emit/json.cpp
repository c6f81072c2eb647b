#include "emit/json.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <nlohmann/json.hpp>

#include "emit/data_json.h"
#include "emit/names.h"

namespace hearsay::emit {
namespace {

using Json = nlohmann::ordered_json;
using cascade::WireKind;

template <class Enum, std::size_t size>
const char* name(Enum value, const std::array<const char*, size>& names) {
  return names[static_cast<std::size_t>(value)];
}

Json literal_json(const Literal& literal) {
  if (const auto* text = std::get_if<std::string>(&literal)) return *text;
  if (const auto* truth = std::get_if<bool>(&literal)) return *truth;
  const Number number = std::get<Number>(literal);
  if (number != std::floor(number) || number < INT64_MIN || number > UINT64_MAX)
    return static_cast<double>(number);
  return number < 0 ? Json(static_cast<std::int64_t>(number)) : Json(static_cast<std::uint64_t>(number));
}

Json to_json(const Field& field) {
  Json json = Json::array();
  for (std::uint32_t key = 0; key < field.keys.size(); ++key) {
    json.push_back(field.keys[key]);
    for (const Field::Position position : field.positions) {
      if (position.key == key) json.push_back(position.element);
    }
  }
  return json;
}

Json to_json(const Test& test) {
  if (test.kind == TestKind::action) return {{"kind", "action"}, {"action", test.text}};
  Json json{{"kind", name(test.kind, std::array{"action", "true", "has", "compare", "match"})}};
  json["field"] = test.field;
  if (test.kind == TestKind::match) json["pattern"] = test.text;
  if (test.kind == TestKind::compare) {
    json["operator"] = comparison_symbol(test.comparison);
    json["value"] = literal_json(test.literal);
  }
  return json;
}

Json to_json(const Condition& condition) {
  Json json{{"kind", name(condition.kind, std::array{"true", "test", "not", "and", "or"})}};
  switch (condition.kind) {
    case Condition::Kind::always: break;
    case Condition::Kind::test: json["test"] = condition.left; break;
    case Condition::Kind::negation: json["of"] = Json::array({condition.left}); break;
    case Condition::Kind::conjunction:
    case Condition::Kind::disjunction: json["of"] = Json::array({condition.left, condition.right}); break;
  }
  return json;
}

Json to_json(const Process& process) { return {{"name", process.name}, {"condition", process.condition}}; }

Json to_json(const Family& family) {
  return {{"name", family.name},
          {"fields", family.fields},
          {"until", family.until ? Json(*family.until) : Json()}};
}

Json to_json(const Channel& channel) {
  return {{"name", channel.name},
          {"send", channel.send.fields[0]},
          {"receive", channel.receive.fields[0]},
          {"unicast", channel.unicast}};
}

Json to_json(const Action& action) {
  return {{"name", action.name}, {"test", action.test}, {"processes", action.processes}};
}

Json to_json(const logic::Precedence& query) {
  return {
      {"first", query.first}, {"second", query.second ? Json(*query.second) : Json()}, {"last", query.last}};
}

Json to_json(const cascade::Wire& wire) {
  Json json{{"kind", name(wire.kind, std::array{"true", "test", "on", "query", "and", "xor", "some", "output",
                                                "census"})}};
  switch (wire.kind) {
    case WireKind::constant: break;
    case WireKind::test: json["test"] = wire.a; break;
    case WireKind::on_process: json["process"] = wire.a; break;
    case WireKind::gossip: json["query"] = wire.a; break;
    case WireKind::conjunction:
    case WireKind::difference: json["of"] = {wire.a, wire.b}; break;
    case WireKind::some_member:
    case WireKind::member_count: json.update({{"family", wire.a}, {"of", Json::array({wire.b})}}); break;
    case WireKind::output: json.update({{"stage", wire.a}, {"bit", wire.b}}); break;
  }
  if (wire.family != cascade::no_family) json["per_member"] = wire.family;
  return json;
}

Json to_json(const cascade::Stage& stage) {
  Json json{{"kind", cascade::kind_name(stage)},
            {"localized", stage.localized()},
            {"inputs", Json::array()},
            {"outputs", stage.outputs},
            {"lines", Json::array()}};
  for (const cascade::Signal input : stage.inputs) json["inputs"].push_back(input.code);
  for (std::uint32_t bit = 0; bit < stage.bits(); ++bit) {
    const Carrier carrier = stage.carrier_of(bit);
    json["lines"].push_back(Json::array({carrier_kind_name(carrier.kind), carrier.index}));
  }
  if (stage.family != cascade::no_family) json["per_member"] = stage.family;
  if (stage.kind == cascade::StageKind::data) json["operator"] = stage.data;
  if (stage.kind == cascade::StageKind::path) json["terms"] = Json::array();
  for (const auto& [guard, from, to] : stage.terms)
    json["terms"].push_back({{"guard", guard}, {"from", from}, {"to", to}});
  if (stage.kind == cascade::StageKind::table) json["states"] = stage.states;
  if (!stage.table.empty()) json["table"] = stage.table;
  if (const std::string order = cascade::group_order(stage); !order.empty()) json["group_order"] = order;
  return json;
}

Json to_json(const cascade::Output& output) {
  if (output.outward) return {{"name", output.name}, {"outward", *output.outward}};
  return {{"name", output.name}, {"signal", output.signal.code}};
}

// The library leaves characters raw that steer a terminal.
std::string dumped(const Json& json) {
  const std::string raw = json.dump(-1, ' ', false, Json::error_handler_t::replace);
  std::string text;
  for (std::string_view rest = raw; !rest.empty();) {
    const std::string_view character = rest.substr(0, std::max<std::size_t>(utf8_length(rest), 1));
    if (character.size() == 1 && character != "\x7f") {
      text += character;
    } else {
      const std::string string = json_string(character);
      text.append(string, 1, string.size() - 2);
    }
    rest.remove_prefix(character.size());
  }
  return text;
}

// An element a line: a large cascade never exists as one JSON tree, and two cascades diff well.
template <class Item, class Write>
void add_list(std::string& text, const char* key, const std::vector<Item>& items, Write write) {
  text += ",\n\"" + std::string(key) + "\": [";
  for (const Item& item : items) text += (&item == items.data() ? "\n  " : ",\n  ") + write(item);
  text += "]";
}

template <class Item>
void add_list(std::string& text, const char* key, const std::vector<Item>& items) {
  add_list(text, key, items, [](const Item& item) { return dumped(to_json(item)); });
}

template <class Item>
void add_second_version_list(std::string& text, const char* key, const std::vector<Item>& items) {
  add_list(text, key, items, [](const Item& item) { return element_json(item).json(); });
}

bool fits_first_version(const cascade::Cascade& cascade) {
  const Alphabet& alphabet = cascade.alphabet;
  return cascade.data.operators.empty() && alphabet.records.statements.empty() &&
         std::ranges::all_of(alphabet.channels, is_plain) &&
         std::ranges::all_of(alphabet.fields, [](const Field& field) { return field.positions.empty(); });
}

void add_second_version(std::string& text, const cascade::Cascade& cascade) {
  const Alphabet& alphabet = cascade.alphabet;
  add_list(text, "record_fields", alphabet.records.fields);
  add_list(text, "record_tests", alphabet.records.tests);
  add_second_version_list(text, "record_expressions", alphabet.records.expressions);
  add_second_version_list(text, "record_statements", alphabet.records.statements);
  add_second_version_list(text, "expressions", alphabet.expressions);
  add_second_version_list(text, "operators", cascade.data.operators);
  add_second_version_list(text, "outward", cascade.data.outward);
  text += ",\n\"time\": " +
          JsonObject().add("field", alphabet.time_field).add("per_second", cascade.data.per_second).json();
}

}  // namespace

std::string cascade_json(const cascade::Cascade& cascade) {
  const bool is_first_version = fits_first_version(cascade);
  std::string text = R"({"format": "hearsay-cascade", "version": )" +
                     std::to_string(is_first_version ? 1 : 2) + R"(, "gossip": ")" +
                     cascade::method_name(cascade.gossip) + "\"";
  const Alphabet& alphabet = cascade.alphabet;
  add_list(text, "fields", alphabet.fields);
  add_list(text, "tests", alphabet.tests);
  add_list(text, "conditions", alphabet.conditions);
  add_list(text, "processes", alphabet.processes);
  add_list(text, "families", alphabet.families);
  if (is_first_version) {
    add_list(text, "channels", alphabet.channels);
  } else {
    add_second_version_list(text, "channels", alphabet.channels);
  }
  add_list(text, "actions", alphabet.actions);
  if (!is_first_version) add_second_version(text, cascade);
  add_list(text, "queries", cascade.queries);
  add_list(text, "wires", cascade.wires);
  add_list(text, "stages", cascade.stages);
  add_list(text, "rules", cascade.rules);
  add_list(text, "assumptions", cascade.assumptions);
  add_list(text, "finals", cascade.finals);
  add_list(text, "lets", cascade.lets);
  return text + "}\n";
}

}  // namespace hearsay::emit

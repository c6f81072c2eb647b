#include "support/trace.h"

#include <re2/re2.h>

#include <algorithm>
#include <cstdlib>
#include <sstream>

#include "base/text.h"

namespace hearsay::testing {
namespace {

template <class Value>
bool compare(const Value& a, Comparison comparison, const Value& b) {
  switch (comparison) {
    case Comparison::equal: return a == b;
    case Comparison::unequal: return a != b;
    case Comparison::less: return a < b;
    case Comparison::less_equal: return a <= b;
    case Comparison::greater: return a > b;
    case Comparison::greater_equal: break;
  }
  return a >= b;
}

bool value_passes(const std::string& value, const Test& test) {
  if (test.kind == TestKind::truth) return value == "true" || value == "1";
  if (test.kind == TestKind::has) return !value.empty();
  if (test.kind == TestKind::match) return RE2::PartialMatch(value, test.text);
  if (const auto* text = std::get_if<std::string>(&test.literal))
    return compare(value, test.comparison, *text);
  if (const auto* truth = std::get_if<bool>(&test.literal)) {
    return (value == "true" || value == "false") && compare(value == "true", test.comparison, *truth);
  }
  char* end = nullptr;
  const Number number = std::strtod(value.c_str(), &end);
  return !value.empty() && *end == '\0' && compare(number, test.comparison, std::get<Number>(test.literal));
}

}  // namespace

std::vector<std::string> Event::values(const Field& field) const {
  if (field.flat() == "action") return {action};
  const auto found = fields.find(field.flat());
  return found == fields.end() ? std::vector<std::string>{} : found->second;
}

bool Event::passes(const Alphabet& alphabet, const Test& test) const {
  if (test.kind == TestKind::action) return action == test.text;
  return std::ranges::any_of(values(alphabet.fields[test.field]),
                             [&](const std::string& value) { return value_passes(value, test); });
}

Trace word(const std::string& actions) {
  Trace trace;
  std::istringstream in(actions);
  for (std::string action; in >> action;) trace.push_back({action});
  return trace;
}

std::string to_jsonl(const Trace& trace) {
  std::string text;
  for (const Event& event : trace) {
    text += "{\"action\":" + json_string(event.action);
    for (const auto& [name, values] : event.fields) {
      std::string list;
      for (const std::string& value : values) list += (list.empty() ? "" : ",") + json_string(value);
      text += "," + json_string(name) + ":" + (values.size() == 1 ? list : "[" + list + "]");
    }
    text += "}\n";
  }
  return text;
}

void for_each_word(const Alphabet& alphabet, std::size_t longest,
                   const std::function<void(const Trace&)>& visit) {
  Trace trace;
  const std::function<void(std::size_t)> extend = [&](std::size_t more) {
    if (more == 0) return visit(trace);
    for (const Action& action : alphabet.actions) {
      trace.push_back({action.name});
      extend(more - 1);
      trace.pop_back();
    }
  };
  for (std::size_t length = 0; length <= longest; ++length) extend(length);
}

std::ostream& operator<<(std::ostream& out, const Verdicts& verdicts) {
  for (const auto& [rule, events] : verdicts.violations) {
    out << "\n  " << rule << " violated at";
    for (const std::size_t event : events) out << ' ' << event;
  }
  for (const auto& [name, holds] : verdicts.finals) out << "\n  " << name << (holds ? " holds" : " fails");
  return out;
}

}  // namespace hearsay::testing

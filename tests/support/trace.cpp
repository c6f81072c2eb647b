#include "support/trace.h"

#include <re2/re2.h>

#include <algorithm>
#include <cctype>
#include <sstream>

#include "base/text.h"
#include "support/fraction.h"

namespace hearsay::testing {
namespace {

std::optional<bool> boolean_in(std::string text) {
  for (char& letter : text) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  return text == "true" || text == "false" ? std::optional(text == "true") : std::nullopt;
}

bool value_passes(const std::string& value, const Test& test) {
  if (test.kind == TestKind::truth)
    return boolean_in(value) == true || Fraction::of_number(value) == Fraction(1);
  if (test.kind == TestKind::has) return !value.empty();
  if (test.kind == TestKind::match) return RE2::PartialMatch(value, test.text);
  if (const auto* text = std::get_if<std::string>(&test.literal))
    return stands_in(value, test.comparison, *text);
  if (const auto* truth = std::get_if<bool>(&test.literal))
    return boolean_in(value) && stands_in(*boolean_in(value), test.comparison, *truth);
  if (!Fraction::of_number(value)) return false;
  const bool is_integer = value.find_first_of(".eE") == std::string::npos;
  return stands_in(is_integer ? std::stold(value) : Number{std::stod(value)}, test.comparison,
                   std::get<Number>(test.literal));
}

std::string json_value(const std::string& text, Numbers numbers) {
  const std::optional<Fraction> number = numbers == Numbers::bare ? Fraction::of_number(text) : std::nullopt;
  return number && number->text() == text ? text : json_string(text);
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

std::string to_jsonl(const Trace& trace, Numbers numbers) {
  std::string text;
  for (const Event& event : trace) {
    text += "{\"action\":" + json_string(event.action);
    for (const auto& [name, values] : event.fields) {
      std::string list;
      for (const std::string& value : values) list += (list.empty() ? "" : ",") + json_value(value, numbers);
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

void Verdicts::sort() {
  for (auto* by_rule : {&violations, &undecided}) {
    for (auto& rule : *by_rule) std::ranges::sort(rule.second);
  }
}

void Verdicts::renumber(const std::vector<std::size_t>& origins) {
  for (auto* by_rule : {&violations, &undecided}) {
    for (auto& rule : *by_rule) {
      for (std::size_t& event : rule.second) event = origins[event];
    }
  }
  sort();
}

std::ostream& operator<<(std::ostream& out, const Verdicts& verdicts) {
  for (const auto& [rule, events] : verdicts.violations) {
    out << "\n  " << rule << " violated at";
    for (const std::size_t event : events) out << ' ' << event;
  }
  for (const auto& [rule, events] : verdicts.undecided) {
    out << "\n  " << rule << " undecided at";
    for (const std::size_t event : events) out << ' ' << event;
  }
  for (const auto& [name, holds] : verdicts.finals) out << "\n  " << name << (holds ? " holds" : " fails");
  return out;
}

}  // namespace hearsay::testing

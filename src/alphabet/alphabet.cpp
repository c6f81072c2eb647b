#include "alphabet/alphabet.h"

#include <algorithm>

namespace hearsay {

std::string Field::flat() const {
  std::string joined;
  for (std::size_t key = 0; key < keys.size(); ++key) {
    joined += key == 0 ? keys[key] : "." + keys[key];
    for (const Position position : positions) {
      if (position.key == key) joined += "[" + std::to_string(position.element) + "]";
    }
  }
  return joined;
}

Comparison mirrored(Comparison comparison) {
  switch (comparison) {
    case Comparison::less: return Comparison::greater;
    case Comparison::less_equal: return Comparison::greater_equal;
    case Comparison::greater: return Comparison::less;
    case Comparison::greater_equal: return Comparison::less_equal;
    case Comparison::equal:
    case Comparison::unequal: break;
  }
  return comparison;
}

Comparison opposite(Comparison comparison) {
  switch (comparison) {
    case Comparison::equal: return Comparison::unequal;
    case Comparison::unequal: return Comparison::equal;
    case Comparison::less: return Comparison::greater_equal;
    case Comparison::less_equal: return Comparison::greater;
    case Comparison::greater: return Comparison::less_equal;
    case Comparison::greater_equal: break;
  }
  return Comparison::less;
}

const char* comparison_symbol(Comparison comparison) {
  switch (comparison) {
    case Comparison::equal: return "==";
    case Comparison::unequal: return "!=";
    case Comparison::less: return "<";
    case Comparison::less_equal: return "<=";
    case Comparison::greater: return ">";
    case Comparison::greater_equal: break;
  }
  return ">=";
}

bool Alphabet::holds_ids(std::uint32_t field) const {
  return std::ranges::any_of(families,
                             [&](const Family& f) { return std::ranges::count(f.fields, field); }) ||
         std::ranges::any_of(channels, [&](const Channel& c) {
           return std::ranges::count(c.send.fields, field) + std::ranges::count(c.receive.fields, field) != 0;
         });
}

bool Alphabet::holds_values(std::uint32_t field) const {
  return time_field == field || std::ranges::any_of(expressions, [&](const Expression& expression) {
           return expression.kind == ExpressionKind::field && expression.index == field;
         });
}

bool Alphabet::independent(std::uint32_t action, std::uint32_t other) const {
  const std::vector<std::uint32_t>& location = actions[action].processes;
  return std::ranges::find_first_of(location, actions[other].processes) == location.end();
}

bool Alphabet::closed() const {
  return families.empty() && channels.empty() && fields.empty() &&
         std::ranges::all_of(processes, &Process::by_actions);
}

void evaluate_conditions(const Alphabet& alphabet, const BitColumns& tests, std::size_t count,
                         BitColumns& conditions) {
  conditions.reset(alphabet.conditions.size(), count);
  const std::size_t words = words_for(count);
  for (std::size_t index = 0; index < alphabet.conditions.size() && count != 0; ++index) {
    const auto [kind, left, right] = alphabet.conditions[index];
    Word* out = conditions.column(index);
    const Word* a = kind == Condition::Kind::test ? tests.column(left) : conditions.column(left);
    const Word* b = conditions.column(right);
    switch (kind) {
      case Condition::Kind::always: std::fill_n(out, words, ~Word{0}); break;
      case Condition::Kind::test: std::copy_n(a, words, out); break;
      case Condition::Kind::negation: std::transform(a, a + words, out, [](Word x) { return ~x; }); break;
      case Condition::Kind::conjunction:
        std::transform(a, a + words, b, out, [](Word x, Word y) { return x & y; });
        break;
      case Condition::Kind::disjunction:
        std::transform(a, a + words, b, out, [](Word x, Word y) { return x | y; });
        break;
    }
    out[words - 1] &= low_bits(count - (words - 1) * word_bits);
  }
}

std::vector<Carrier> all_carriers(const Alphabet& alphabet) {
  std::vector<Carrier> carriers;
  carriers.reserve(alphabet.processes.size() + alphabet.families.size() + alphabet.channels.size());
  for (std::uint32_t p = 0; p < alphabet.processes.size(); ++p) carriers.push_back(Carrier::process(p));
  for (std::uint32_t f = 0; f < alphabet.families.size(); ++f) carriers.push_back(Carrier::family(f));
  for (std::uint32_t c = 0; c < alphabet.channels.size(); ++c) carriers.push_back(Carrier::channel(c));
  return carriers;
}

const std::string& carrier_name(const Alphabet& alphabet, Carrier carrier) {
  static const std::string whole_log = "(log)";
  switch (carrier.kind) {
    case Carrier::Kind::process: return alphabet.processes[carrier.index].name;
    case Carrier::Kind::family: return alphabet.families[carrier.index].name;
    case Carrier::Kind::channel: return alphabet.channels[carrier.index].name;
    case Carrier::Kind::log: break;
  }
  return whole_log;
}

}  // namespace hearsay

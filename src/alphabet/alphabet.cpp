#include "alphabet/alphabet.h"

#include <algorithm>

namespace hearsay {

std::string Field::flat() const {
  std::string joined = keys.front();
  for (std::size_t key = 1; key < keys.size(); ++key) joined += "." + keys[key];
  return joined;
}

bool Alphabet::holds_ids(std::uint32_t field) const {
  return std::ranges::any_of(families,
                             [&](const Family& f) { return std::ranges::count(f.fields, field); }) ||
         std::ranges::any_of(
             channels, [&](const Channel& c) { return c.send_field == field || c.receive_field == field; });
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

std::vector<Line> all_lines(const Alphabet& alphabet) {
  std::vector<Line> lines;
  lines.reserve(alphabet.processes.size() + alphabet.families.size() + alphabet.channels.size());
  for (std::uint32_t p = 0; p < alphabet.processes.size(); ++p) lines.push_back(Line::process(p));
  for (std::uint32_t f = 0; f < alphabet.families.size(); ++f) lines.push_back(Line::family(f));
  for (std::uint32_t c = 0; c < alphabet.channels.size(); ++c) lines.push_back(Line::channel(c));
  return lines;
}

const std::string& line_name(const Alphabet& alphabet, Line line) {
  static const std::string whole_log = "(log)";
  switch (line.kind) {
    case Line::Kind::process: return alphabet.processes[line.index].name;
    case Line::Kind::family: return alphabet.families[line.index].name;
    case Line::Kind::channel: return alphabet.channels[line.index].name;
    case Line::Kind::log: break;
  }
  return whole_log;
}

}  // namespace hearsay

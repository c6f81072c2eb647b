#include "emit/diagram.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "base/text.h"

namespace hearsay::emit {

std::string word_diagram(const Alphabet& alphabet, const std::vector<std::uint32_t>& word) {
  if (word.empty()) return "";
  std::set<std::uint32_t> drawn;
  for (const std::uint32_t action : word) {
    drawn.insert(alphabet.actions[action].processes.begin(), alphabet.actions[action].processes.end());
  }
  const std::size_t margin = std::to_string(word.size()).size() + 2;
  std::string text(margin, ' ');
  for (const std::uint32_t process : drawn) text += "  " + alphabet.processes[process].name;
  for (std::size_t event = 0; event < word.size(); ++event) {
    const Action& action = alphabet.actions[word[event]];
    text += fmt::format("\n{:>{}}  ", event + 1, margin);
    for (const std::uint32_t process : drawn) {
      const bool joins_next = process >= action.processes.front() && process < action.processes.back();
      text += std::ranges::binary_search(action.processes, process) ? "●" : joins_next ? "┼" : "│";
      for (std::size_t k = 0; k <= alphabet.processes[process].name.size(); ++k)
        text += joins_next ? "─" : " ";
    }
    text += printable(action.name);
  }
  return text + "\n";
}

}  // namespace hearsay::emit

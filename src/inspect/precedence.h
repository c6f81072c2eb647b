// Finds two actions of which one always comes first, as material for a first rule.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace hearsay::inspect {

struct Step {
  std::string action;                ///< Empty for none.
  std::vector<std::string> members;  ///< The lifelines that it lies on.
};

struct Precedence {
  std::string first;
  std::string then;
};

/// Each `then` has an earlier `first` on all its members, of which it has some. Of such pairs, this is the
/// one that most often stands side by side.
std::optional<Precedence> find_precedence(std::span<const Step> steps);

}  // namespace hearsay::inspect

// Seeded random specs and traces. Specs are text, so that a failure can be pasted into a file.
#pragma once

#include <random>
#include <string>
#include <vector>

#include "support/trace.h"

namespace hearsay::testing {

struct Shape {
  bool objects = false;       ///< Families, a channel, fields and variables. Else a closed alphabet.
  bool nonlocal = false;      ///< Paths that change lifelines, and `before`.
  bool constants = false;     ///< Y, L and bare `end`.
  std::size_t processes = 4;  ///< At most, for a closed alphabet; likewise the actions.
  std::size_t actions = 5;
  std::size_t depth = 3;
};

class Generator {
 public:
  /// Chooses the alphabet.
  Generator(unsigned seed, const Shape& shape);

  std::string declarations() const { return declarations_; }
  std::string formula() { return formula(shape_.depth, {}); }
  std::string trace_formula() { return trace_formula(2); }
  /// The declarations, rules r0… and finals f0….
  std::string spec(std::size_t rules = 4, std::size_t finals = 2);
  Trace trace(std::size_t events);

  std::size_t below(std::size_t bound) { return random_() % bound; }

 private:
  using Names = std::vector<std::string>;

  std::string pick(const Names& names) { return names[below(names.size())]; }
  std::string connective(const std::string& left, const std::string& right);
  std::string atom(const Names& variables);
  std::string constant(char letter);
  std::string formula(std::size_t depth, const Names& variables);
  std::string modality(std::size_t depth, const Names& variables);
  std::string path(std::size_t depth, const Names& lines, const Names& variables);
  std::string trace_formula(std::size_t depth, const Names& variables = {});
  Event object_event(std::size_t& messages);

  std::mt19937 random_;
  Shape shape_;
  Names processes_;
  Names families_;
  Names actions_;
  std::string declarations_;
  std::size_t variables_ = 0;
};

}  // namespace hearsay::testing

// Explanations in words and in JSON. Formulas appear as the spec spells them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "explain/explanation.h"
#include "spec/lexer.h"

namespace hearsay::explain {

class Wording {
 public:
  struct JsonNames {
    std::function<std::string(const Citation&)> event;  ///< The JSON value that stands for a cited event.
    std::function<std::string(const Step&)> more;  ///< Optional further members, each with a comma before it.
  };

  /// The spec must outlive the wording.
  Wording(const spec::Spec& spec, std::size_t window);

  /// A line for each step, indented, and safe for a terminal.
  std::string text(const Explanation& explanation) const;
  /// An array with an object for each step.
  std::string json(const Explanation& explanation, const JsonNames& names) const;

  /// On one line, without comments, and cut if it is longer than `bytes`.
  std::string formula(spec::NodeId node, std::size_t bytes) const;
  /// "p", "lock 7" or "hold (t1, 7)".
  std::string name(const Lifeline& lifeline) const;

 private:
  /// Where the step cites an event, that completes the sentence.
  std::string sentence(const Step& step) const;
  std::string step_back_sentence(const Step& step) const;
  std::string constant(const Step& step) const;
  std::vector<spec::Token>::const_iterator first_token(spec::NodeId node) const;

  const spec::Spec& spec_;
  std::size_t window_;
  std::vector<spec::Token> tokens_;
};

}  // namespace hearsay::explain

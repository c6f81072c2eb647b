// Explanations in words and in JSON. Formulas appear as the spec spells them.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "base/json.h"
#include "explain/explanation.h"
#include "spec/lexer.h"

namespace hearsay::explain {

class Wording {
 public:
  struct JsonNames {
    std::function<JsonObject(const Citation&)> event;    ///< What stands for a cited event.
    std::function<void(const Step&, JsonObject&)> more;  ///< Optional: adds further members.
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
  static constexpr std::size_t longest_part = 160;

  JsonObject step_json(const Step& step, const JsonNames& names) const;
  /// Where the step cites an event, that completes the sentence.
  std::string sentence(const Step& step) const;
  std::string step_back_sentence(const Step& step) const;
  std::string values_sentence(const Step& step) const;
  std::string witness_sentence(const Step& step) const;
  std::string miss_sentence(const Step& step) const;
  /// Where the step's modality looks, in the singular: "earlier event of p".
  std::string searched_events(const Step& step) const;
  std::string excess(const Step& step) const;
  std::string term(const TermValue& value) const;
  std::string constant(const Step& step) const;
  std::vector<spec::Token>::const_iterator first_token(spec::NodeId node) const;

  const spec::Spec& spec_;
  std::size_t window_;
  std::vector<spec::Token> tokens_;
};

}  // namespace hearsay::explain

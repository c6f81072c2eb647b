#include "report/proof.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/json.h"
#include "base/text.h"
#include "emit/diagram.h"
#include "spec/cursor.h"

namespace hearsay::report {

using Answer = prove::Result::Answer;

std::vector<Question> questions(const std::string& file, const logic::Theory& theory, bool deadlock,
                                const std::string& only) {
  using Kind = prove::Claim::Kind;
  std::vector<Question> all;
  all.reserve(theory.rules.size() + theory.finals.size() + 1);
  for (std::size_t k = 0; k < theory.rules.size(); ++k)
    all.push_back({theory.rules[k].name, {Kind::rule, k}});
  for (std::size_t k = 0; k < theory.finals.size(); ++k)
    all.push_back({theory.finals[k].name, {Kind::final, k}});
  // No rule can have this name.
  if (deadlock) all.push_back({"deadlock-free", {Kind::deadlock_free}});
  if (all.empty()) {
    throw Error({file}, "the spec has nothing to prove", "add a `rule` or a `final`, or give --deadlock");
  }
  if (only.empty()) return all;
  std::vector<std::string> names(all.size());
  std::ranges::transform(all, names.begin(), &Question::name);
  std::erase_if(all, [&](const Question& question) {
    return question.name != only && question.claim.kind != Kind::deadlock_free;
  });
  if (std::ranges::count(names, only) != 0) return all;
  throw Error({file}, fmt::format("there is no rule or final `{}`", only),
              spec::suggestion(only, names, "give --only a name from the spec"));
}

// An undeclared action never happens, so a misspelt one makes a claim hold for no reason.
std::vector<Warning> vacuity_warnings(const spec::Spec& spec, const logic::Theory& theory,
                                      const Limits& limits) {
  std::vector<Warning> warnings;
  std::vector<std::string> declared(theory.alphabet.actions.size());
  std::ranges::transform(theory.alphabet.actions, declared.begin(), &Action::name);
  for (std::uint32_t test = 0; test < theory.alphabet.tests.size(); ++test) {
    if (std::ranges::count(theory.alphabet.actions, test, &Action::test) != 0) continue;
    const std::string& name = theory.alphabet.tests[test].text;
    warnings.push_back({spec.source.locate(spec.test_spans[test]),
                        fmt::format("the action `{}` is not declared, so it never happens", name),
                        spec::suggestion(name, declared, "declare it with `action … at`")});
  }
  if (!prove::allows_an_event(theory, limits)) {
    warnings.push_back({{spec.source.file(), theory.assumptions.empty() ? 0 : theory.assumptions[0].line},
                        "the assumptions and models allow no event, so every rule holds for no reason",
                        "an `assume` must hold at the first event too, where `previously` is false"});
  }
  return warnings;
}

std::string result_json(const Alphabet& alphabet, const std::string& name, const prove::Result& result) {
  JsonObject json;
  json.add("name", name);
  switch (result.answer) {
    case Answer::holds: json.add("holds", true); break;
    case Answer::unknown: json.add("holds", RawJson{"null"}).add("unknown", true); break;
    case Answer::refuted: {
      JsonList witness;
      for (const std::uint32_t action : result.witness) witness.add(alphabet.actions[action].name);
      json.add("holds", false).add("witness", witness);
      break;
    }
  }
  return json.add("states", result.states).line();
}

std::string result_text(const Alphabet& alphabet, const std::string& name, const prove::Result& result) {
  const std::string answer = result.answer == Answer::holds     ? "holds"
                             : result.answer == Answer::unknown ? "unknown"
                             : result.witness.empty()
                                 ? "refuted by the empty trace"
                                 : "refuted by " + counted(result.witness.size(), "event");
  return fmt::format("{}: {} ({})\n", name, answer, counted(result.states, "state")) +
         emit::word_diagram(alphabet, result.witness);
}

void ProofTotals::add(const prove::Result& result) {
  ++(result.answer == Answer::holds ? proved : result.answer == Answer::refuted ? refuted : unknown);
  states += result.states;
}

std::string ProofTotals::text() const {
  return fmt::format("{} proved, {} refuted{}; {} in all\n", proved, refuted,
                     unknown == 0 ? "" : fmt::format(", {} unknown", unknown), counted(states, "state"));
}

}  // namespace hearsay::report

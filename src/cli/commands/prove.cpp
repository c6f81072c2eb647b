#include <fmt/core.h>

#include <algorithm>
#include <memory>

#include "base/interrupt.h"
#include "base/json.h"
#include "base/output.h"
#include "base/text.h"
#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "emit/diagram.h"
#include "prove/prove.h"
#include "spec/cursor.h"
#include "spec/lower.h"

namespace hearsay::cli {
namespace {

using Answer = prove::Result::Answer;
using Kind = prove::Claim::Kind;

struct ProveOptions {
  SpecOptions spec;
  bool json = false;
  bool deadlock = false;
  bool no_reduction = false;
  bool strict = false;
  std::string only;
  std::string witness;
};

struct Question {
  std::string name;
  prove::Claim claim;
};

std::vector<Question> questions(const logic::Theory& theory, const ProveOptions& options) {
  std::vector<Question> all;
  all.reserve(theory.rules.size() + theory.finals.size() + 1);
  for (std::size_t k = 0; k < theory.rules.size(); ++k)
    all.push_back({theory.rules[k].name, {Kind::rule, k}});
  for (std::size_t k = 0; k < theory.finals.size(); ++k)
    all.push_back({theory.finals[k].name, {Kind::final, k}});
  // No rule can have this name.
  if (options.deadlock) all.push_back({"deadlock-free", {Kind::deadlock_free}});
  if (all.empty()) {
    throw Error({options.spec.file}, "the spec has nothing to prove",
                "add a `rule` or a `final`, or give --deadlock");
  }
  if (options.only.empty()) return all;
  std::vector<std::string> names(all.size());
  std::ranges::transform(all, names.begin(), &Question::name);
  std::erase_if(all, [&](const Question& question) {
    return question.name != options.only && question.claim.kind != Kind::deadlock_free;
  });
  if (std::ranges::count(names, options.only) != 0) return all;
  throw Error({options.spec.file}, fmt::format("there is no rule or final `{}`", options.only),
              spec::suggestion(options.only, names, "give --only a name from the spec"));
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

/// Collects the first refutation as a log that `check` reads by its name.
class WitnessFile {
 public:
  explicit WitnessFile(const ProveOptions& options) : path_(options.witness) {
    if (path_.empty()) return;
    refuse_overwriting(options.spec.file, path_);
    for (const char* other : {".csv", ".tsv", ".std", ".jsonocel"}) {
      if (path_.ends_with(other))
        throw Error({path_}, "a witness is not written in this format", "name it .jsonl or .word");
    }
    out_.emplace(path_);
  }

  void offer(const Alphabet& alphabet, const prove::Result& result) {
    if (!out_ || result.answer != Answer::refuted || result.witness.empty()) return;
    for (const std::uint32_t action : result.witness) {
      const std::string& name = alphabet.actions[action].name;
      if (path_.ends_with(".word") &&
          (name.empty() || name.find_first_of(" \t\r\n\v\f") != std::string::npos)) {
        throw Error({path_}, fmt::format("the action `{}` cannot stand in a word", name),
                    "name the file .jsonl");
      }
      out_->write(path_.ends_with(".word") ? name + "\n" : JsonObject().add("action", name).line());
    }
    out_->commit();
    out_.reset();
  }

  void finish() const {
    if (out_) print_note(printable(path_) + " was not written: no claim was refuted by a trace with events");
  }

 private:
  std::string path_;
  std::optional<Output> out_;
};

int prove_claims(const ProveOptions& options) {
  const spec::Spec spec = options.spec.load();
  const logic::Theory theory = spec::lower(spec, options.spec.limits);
  logic::require_closed(theory, "prove");
  const std::vector<Question> asked = questions(theory, options);
  if (print_warnings(vacuity_warnings(spec, theory, options.spec.limits), options.strict)) return exit_error;
  Output out(options.spec.output);
  WitnessFile witness(options);
  catch_interrupts();

  std::vector<Answer> answers;
  std::uint64_t states = 0;
  for (const auto& [name, claim] : asked) {
    Progress progress("state");
    const auto report = [&](std::uint64_t stored) {
      if (interrupt_requested()) throw Interrupted();
      progress.update(stored);
    };
    const prove::Result result =
        prove::decide(theory, claim, {!options.no_reduction, options.spec.limits, report});
    progress.clear();
    out.write((options.json ? result_json : result_text)(theory.alphabet, name, result));
    out.flush();
    witness.offer(theory.alphabet, result);
    answers.push_back(result.answer);
    states += result.states;
  }
  const auto hold = std::ranges::count(answers, Answer::holds);
  const auto refuted = std::ranges::count(answers, Answer::refuted);
  const auto unknown = std::ranges::count(answers, Answer::unknown);
  if (!options.json) {
    out.write(fmt::format("{} proved, {} refuted{}; {} in all\n", hold, refuted,
                          unknown == 0 ? "" : fmt::format(", {} unknown", unknown),
                          counted(states, "state")));
  }
  out.commit();
  witness.finish();
  if (unknown == 0) return refuted == 0 ? exit_holds : exit_violated;
  throw Error({options.spec.file},
              fmt::format("a search reached the limit of {}", counted(options.spec.limits.states, "state")),
              "raise --max-states (a state wider than 32 bytes counts as several), or use a smaller model");
}

}  // namespace

void declare_prove(Command& command) {
  const auto options = std::make_shared<ProveOptions>();
  command.describe("Decide each rule and final over all traces",
                   "hearsay prove examples/models/philosophers.pdl --deadlock");
  options->spec.declare(command);
  command.flag("--json", options->json, "Print a JSON line for each claim");
  command.flag("--deadlock", options->deadlock, "Also look for a state where no action is possible");
  command.text("--only", "NAME", options->only, "Decide this rule or final, and no other");
  command.text("--witness", "FILE", options->witness, "Save the first refutation as a log (.jsonl or .word)");
  command.flag("--no-reduction", options->no_reduction, "Try every order of independent actions");
  command.flag("--strict", options->strict, "Treat warnings as errors");
  options->spec.declare_limits(command);
  command.number("--max-states", options->spec.limits.states, "States that one search may store");
  command.run([options] { return prove_claims(*options); });
}

}  // namespace hearsay::cli

#include <fmt/core.h>

#include <memory>

#include "base/interrupt.h"
#include "base/json.h"
#include "base/output.h"
#include "base/text.h"
#include "cli/commands/commands.h"
#include "cli/options.h"
#include "cli/terminal.h"
#include "report/proof.h"
#include "spec/lower.h"

namespace hearsay::cli {
namespace {

using Answer = prove::Result::Answer;

struct ProveOptions {
  SpecOptions spec;
  bool json = false;
  bool deadlock = false;
  bool no_reduction = false;
  bool strict = false;
  std::string only;
  std::string witness;
};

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
  const auto asked = report::questions(options.spec.file, theory, options.deadlock, options.only);
  if (print_warnings(report::vacuity_warnings(spec, theory, options.spec.limits), options.strict))
    return exit_error;
  Output out(options.spec.output);
  WitnessFile witness(options);
  catch_interrupts();

  report::ProofTotals totals;
  for (const auto& [name, claim] : asked) {
    Progress progress("state");
    const auto note = [&](std::uint64_t stored) {
      if (interrupt_requested()) throw Interrupted();
      progress.update(stored);
    };
    const prove::Result result =
        prove::decide(theory, claim, {!options.no_reduction, options.spec.limits, note});
    progress.clear();
    out.write((options.json ? report::result_json : report::result_text)(theory.alphabet, name, result));
    out.flush();
    witness.offer(theory.alphabet, result);
    totals.add(result);
  }
  if (!options.json) out.write(totals.text());
  out.commit();
  witness.finish();
  if (totals.unknown == 0) return totals.refuted == 0 ? exit_holds : exit_violated;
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

#include "check/vacuity.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/text.h"
#include "log/advice.h"
#include "run/data/machine.h"
#include "spec/cursor.h"

namespace hearsay::check {
namespace {

bool has_lifelines(const Alphabet& alphabet) {
  return !alphabet.processes.empty() || !alphabet.families.empty();
}

std::string where(const Sighting& sighting) {
  return fmt::format("{} ({}{}:{})", counted(sighting.count, "event"), sighting.count == 1 ? "" : "first ",
                     sighting.file, sighting.line);
}

class VacuityCheck {
 public:
  VacuityCheck(const Job& job, const Tally& tally, const log::Observations& observations,
               const run::data::Machine* machine, Diagnostics& found)
      : job_(job),
        spec_(job.spec),
        alphabet_(job.cascade.alphabet),
        tally_(tally),
        observations_(observations),
        machine_(machine),
        warnings_(found.warnings),
        advice_(found.advice) {}

  void run() {
    for (const auto topic : {&VacuityCheck::patterns, &VacuityCheck::actions, &VacuityCheck::fields,
                             &VacuityCheck::lifelines, &VacuityCheck::lets, &VacuityCheck::probes}) {
      if (tally_.events == 0 && topic != &VacuityCheck::patterns) return;
      of_topic_ = 0;
      (this->*topic)();
      if (of_topic_ > most_per_topic) {
        warnings_.push_back(
            {{spec_.source.file()}, fmt::format("and {} more like those", of_topic_ - most_per_topic)});
      }
    }
  }

 private:
  static constexpr std::size_t most_per_topic = 10;

  /// Counts a warning, and tells whether to spell it out.
  bool admit() { return ++of_topic_ <= most_per_topic; }

  void warn(spec::Span span, std::string cause, std::string remedy) {
    warnings_.push_back({spec_.source.locate(span), std::move(cause), std::move(remedy)});
  }

  static std::string log_has(const std::vector<std::string>& names, std::string_view kind) {
    constexpr std::size_t listed = 8;
    std::string text = fmt::format("the log's {} are", kind);
    for (std::size_t k = 0; k < std::min(names.size(), listed); ++k) {
      text += fmt::format("{} `{}`", k == 0 ? "" : ",", shortened(names[k], 40));
    }
    return names.size() > listed ? text + ", …" : text;
  }

  /// The tests that stand only as alternatives, beside an action that occurs.
  std::vector<bool> spare_alternatives() const {
    const auto is_action = [&](const spec::Node& node) {
      return node.form == spec::Form::test && !node.of_records &&
             alphabet_.tests[node.index].kind == TestKind::action;
    };
    std::vector<bool> excused(spec_.nodes.size());
    for (const spec::Node& node : spec_.nodes) {
      const auto occurs = [&](spec::NodeId id) {
        return is_action(spec_.nodes[id]) && tally_.test_held[spec_.nodes[id].index];
      };
      if (node.form != spec::Form::disjunction || std::ranges::none_of(node.operands, occurs)) continue;
      for (const spec::NodeId id : node.operands) excused[id] = true;
    }
    std::vector<std::optional<bool>> always(alphabet_.tests.size());
    for (spec::NodeId id = 0; id < spec_.nodes.size(); ++id) {
      if (is_action(spec_.nodes[id]))
        always[spec_.nodes[id].index] = always[spec_.nodes[id].index].value_or(true) && excused[id];
    }
    std::vector<bool> spare(always.size());
    for (std::size_t t = 0; t < spare.size(); ++t) spare[t] = always[t].value_or(false);
    return spare;
  }

  void actions() {
    std::vector<std::string> names = observations_.actions;
    std::erase_if(names, [&](const std::string& name) {
      return std::ranges::any_of(alphabet_.tests, [&](const Test& test) {
        return test.kind == TestKind::action && test.text == name;
      });
    });
    for (const spec::Definition& let : spec_.lets) names.push_back(let.name);
    const std::vector<bool> spare = spare_alternatives();
    for (std::size_t t = 0; t < alphabet_.tests.size(); ++t) {
      const Test& test = alphabet_.tests[t];
      if (test.kind != TestKind::action || tally_.test_held[t] || has_unmatched_pattern(test.text) ||
          !admit())
        continue;
      const std::string otherwise = observations_.actions.empty() ? "no event has an action"
                                                                  : log_has(observations_.actions, "actions");
      const bool is_harmless = spare[t] && !nearest_spelling(test.text, names);
      (is_harmless ? advice_ : warnings_)
          .push_back({spec_.source.locate(spec_.test_spans[t]),
                      fmt::format("the action `{}` never occurs", test.text),
                      spec::suggestion(test.text, names,
                                       spec::suggestion(test.text, observations_.actions, otherwise))});
    }
  }

  /// An action whose pattern never matched has a better warning.
  bool has_unmatched_pattern(const std::string& action) const {
    const RecordStatements& records = alphabet_.records;
    for (std::size_t k = 0; k < observations_.patterns.size(); ++k) {
      if (records.statements[k].kind == RecordStatement::Kind::action_from &&
          records.statements[k].name == action && !is_made(action))
        return true;
    }
    return false;
  }

  bool is_made(const std::string& action) const {
    for (std::size_t k = 0; k < observations_.patterns.size(); ++k) {
      const RecordStatement& statement = alphabet_.records.statements[k];
      if (statement.kind == RecordStatement::Kind::action_from && statement.name == action &&
          observations_.patterns[k].matched)
        return true;
    }
    return false;
  }

  void patterns() {
    for (std::size_t k = 0; k < observations_.patterns.size(); ++k) {
      const RecordStatement& statement = alphabet_.records.statements[k];
      const auto& [matched, nearest] = observations_.patterns[k];
      const bool names_action = statement.kind == RecordStatement::Kind::action_from;
      if (matched || (!names_action && statement.kind != RecordStatement::Kind::field_from) || !admit())
        continue;
      const std::string searched =
          statement.source ? "`." + alphabet_.records.fields[*statement.source].flat() + "`" : "a text";
      std::string remedy =
          !nearest
              ? fmt::format("no record that gets this far has {} to search", searched)
              : fmt::format("{} is {}:{}: {}", nearest->likeness == 0 ? "the first line" : "the nearest line",
                            nearest->file, nearest->line, nearest->text);
      // One of several ways to spell an action may well be unused.
      const bool is_spare = names_action && is_made(statement.name);
      (is_spare ? advice_ : warnings_)
          .push_back({statement.location,
                      names_action && !is_spare
                          ? fmt::format("the action `{}` never occurs: its pattern matches no record",
                                        statement.name)
                          : "this pattern matches no record",
                      std::move(remedy)});
    }
  }

  void fields() {
    for (std::size_t f = 0; f < alphabet_.fields.size(); ++f) {
      if (observations_.field_occurs[f] || !admit()) continue;
      const std::string name = alphabet_.fields[f].flat();
      const auto family = std::ranges::find_if(alphabet_.families, [&](const Family& candidate) {
        return std::ranges::count(candidate.fields, f) != 0;
      });
      warn(
          spec_.field_spans[f],
          fmt::format("the field `{}` never occurs{}", name,
                      family == alphabet_.families.end()
                          ? ""
                          : ", so the family `" + family->name + "` has no member"),
          spec::suggestion(name, observations_.field_names,
                           observations_.field_names.empty() ? "the log has no fields"
                                                             : log_has(observations_.field_names, "fields")));
    }
  }

  void lifelines() {
    for (std::size_t f = 0; f < alphabet_.families.size(); ++f) {
      const Family& family = alphabet_.families[f];
      const bool fields_occur =
          std::ranges::all_of(family.fields, [&](auto k) { return observations_.field_occurs[k]; });
      if (tally_.family_met[f] || !fields_occur || !admit()) continue;
      warn(spec_.family_spans[f], fmt::format("the family `{}` has no member", family.name),
           "an event lies on a member only if it has an id in each of the family's fields");
    }
    for (std::size_t p = 0; p < alphabet_.processes.size(); ++p) {
      if (tally_.process_met[p] || !spec_.process_where[p] || !admit()) continue;
      warn(spec_.nodes[*spec_.process_where[p]].span,
           fmt::format("no event lies on the process `{}`", alphabet_.processes[p].name),
           "compare its condition with the log's spelling");
    }
    if (tally_.strays.count != 0 && has_lifelines(alphabet_)) {
      warnings_.push_back(
          {{tally_.strays.file, tally_.strays.line},
           tally_.strays.count == 1 ? "this event lies on no lifeline"
                                    : fmt::format("this event and {} more lie on no lifeline",
                                                  with_commas(tally_.strays.count - 1)),
           "such an event has no past but its messages; declare its action with `action … at`, or "
           "give it a family's field"});
    }
  }

  void lets() {
    std::set<std::string_view> hidden(observations_.actions.begin(), observations_.actions.end());
    // A spec that also writes the action in quotes knows of both.
    for (std::size_t t = 0; t < alphabet_.tests.size(); ++t) {
      if (spec_.source.text(spec_.test_spans[t]).starts_with('"')) hidden.erase(alphabet_.tests[t].text);
    }
    for (const spec::Definition& let : spec_.lets) {
      if (!hidden.contains(let.name) || !admit()) continue;
      warn(let.span, fmt::format("this `let` hides the log's action `{}`", let.name),
           fmt::format("rename it, or write the action as \"{}\"", let.name));
    }
  }

  void probes() {
    for (std::size_t k = 0; k < job_.probes.size(); ++k) {
      if (is_suspect(k) && admit()) explain(job_.probes[k], tally_.probes[k]);
    }
  }

  bool is_suspect(std::size_t k) const {
    const Probe& probe = job_.probes[k];
    const bool held = tally_.probes[k].count != 0;
    switch (probe.kind) {
      case Probe::Kind::premise: return !held;
      case Probe::Kind::off_lifeline:
      case Probe::Kind::several: return held;
      case Probe::Kind::has_member:
        // A family with no member at all has a warning of its own.
        return !held && tally_.probes[k - 1].count != 0 &&
               tally_.family_met[spec_.nodes[probe.node].target.carrier.index];
      case Probe::Kind::other_witness: return !held && tally_.probes[k - 1].count != 0;
      case Probe::Kind::outward_witness:
        return machine_ != nullptr && machine_->was_always_own_witness(probe.data_operator);
      case Probe::Kind::matters: break;
    }
    return false;
  }

  void explain(const Probe& probe, const Sighting& seen) {
    const spec::Node& node = spec_.nodes[probe.node];
    const auto carrier = [&] { return carrier_name(alphabet_, node.target.carrier); };
    const bool is_universal = node.form == spec::Form::historically || node.form == spec::Form::always;
    switch (probe.kind) {
      case Probe::Kind::premise:
        return warn(node.span,
                    fmt::format("the premise of `{}` never held, so the rule checked nothing", probe.rule),
                    "check the premise against the log, or use a log in which it happens");
      case Probe::Kind::off_lifeline:
        return warn(
            node.span, fmt::format("this decides `{}` at {} not on `{}`", probe.rule, where(seen), carrier()),
            fmt::format("off its lifeline it is simply {}; guard the rule with `on({}) ->`, or look across "
                        "lifelines with `{}`",
                        is_universal ? "true" : "false", carrier(), node.outward ? "after" : "before"));
      case Probe::Kind::several:
        return warn(
            node.span,
            fmt::format("in `{}` this speaks of {} member of `{}`, at {} with several", probe.rule,
                        is_universal ? "every" : "some", carrier(), where(seen)),
            fmt::format("say which you mean: `all x in {0}: …@x` or `some x in {0}: …@x`", carrier()));
      case Probe::Kind::has_member:
        return warn(
            node.span,
            fmt::format(
                "wherever this mattered to `{}`, the event had no member of `{}`, so it checked nothing",
                probe.rule, carrier()),
            "`all` speaks only of the members that the event itself lies on; for that it needs an id in each "
            "of the family's fields");
      case Probe::Kind::other_witness:
      case Probe::Kind::outward_witness:
        return warn(
            node.span,
            fmt::format("each time that this decided `{}`, the event was its own witness", probe.rule),
            node.form == spec::Form::anywhere
                ? "`anywhere` includes the event itself; rule that out, as with `.id != this.id`"
                : fmt::format("it includes the event itself; `{}` does not",
                              node.outward ? "later" : "earlier"));
      case Probe::Kind::matters: return;
    }
  }

  const Job& job_;
  const spec::Spec& spec_;
  const Alphabet& alphabet_;
  const Tally& tally_;
  const log::Observations& observations_;
  const run::data::Machine* machine_;
  std::vector<Warning>& warnings_;
  std::vector<Warning>& advice_;
  std::size_t of_topic_ = 0;
};

}  // namespace

Diagnostics diagnose(const Job& job, const Verdicts& verdicts, const log::Observations& observations,
                     const run::data::Machine* machine) {
  Diagnostics found{observations.warnings, job.advice, {}, observations.cut_off};
  if (machine != nullptr) std::ranges::copy(machine->warnings(), std::back_inserter(found.warnings));
  if (verdicts.tally.events + observations.ignored != 0)
    VacuityCheck(job, verdicts.tally, observations, machine, found).run();
  for (const FileTotals& totals : verdicts.by_file) {
    if (totals.events == 0 && verdicts.tally.events != 0)
      found.warnings.push_back({{totals.file},
                                "this log has no event, or is named twice",
                                "it was not checked as a trace of its own"});
  }
  if (observations.missing_sends != 0)
    found.notes.push_back("ignored " + counted(observations.missing_sends, "receive") +
                          " whose message was never sent");
  return found;
}

void require_claims(const Job& job) {
  if (job.claims() + job.cascade.finals.size() != 0) return;
  throw Error({job.spec.source.file()}, "the spec has nothing to check", "add a `rule` or a `final`");
}

void require_events(const Job& job, const Tally& tally, const log::Observations& observations,
                    const std::string& log_name, const std::vector<std::string>& files,
                    const log::ReadOptions& options) {
  const Alphabet& alphabet = job.cascade.alphabet;
  if (tally.events == 0 && observations.ignored != 0) {
    throw Error({log_name}, "the spec ignores all of the log's " + counted(observations.ignored, "record"),
                "compare its patterns and its `ignore` statements with the log");
  }
  if (tally.events == 0) {
    throw Error({log_name}, "the log has no event",
                options.format.empty() ? "check that it is the right file, and its --format or --pattern"
                                       : "check that it is the right file, in the format given");
  }
  if (observations.actions.empty() &&
      std::ranges::count(alphabet.tests, TestKind::action, &Test::kind) != 0) {
    const bool has_patterns =
        std::ranges::count(alphabet.records.statements, RecordStatement::Kind::action_from,
                           &RecordStatement::kind) != 0;
    throw Error({log_name}, "the spec names actions, but no record has one",
                has_patterns ? "no `action … from` matched; compare its patterns with the log"
                             : log::no_action_advice(alphabet, files, options, observations));
  }
  if (tally.strays.count == tally.events && has_lifelines(job.cascade.alphabet)) {
    throw Error({tally.strays.file, tally.strays.line}, "no event lies on any lifeline of the spec",
                options.action_field.empty() ? "match the spec's actions and families to the log's; --action "
                                               "names the field that holds the action"
                                             : "match the spec's actions and families to the log's");
  }
}

}  // namespace hearsay::check

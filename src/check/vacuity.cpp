#include "check/vacuity.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "base/text.h"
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
  VacuityCheck(const Job& job, const Tally& tally, const log::Observations& observations)
      : job_(job),
        spec_(job.spec),
        alphabet_(job.cascade.alphabet),
        tally_(tally),
        observations_(observations),
        warnings_(observations.warnings) {}

  std::vector<Warning> run() {
    for (const auto topic : {&VacuityCheck::actions, &VacuityCheck::fields, &VacuityCheck::lifelines,
                             &VacuityCheck::lets, &VacuityCheck::probes}) {
      of_topic_ = 0;
      (this->*topic)();
      if (of_topic_ > most_per_topic) {
        warnings_.push_back(
            {{spec_.source.file()}, fmt::format("and {} more like those", of_topic_ - most_per_topic)});
      }
    }
    return std::move(warnings_);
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

  void actions() {
    std::vector<std::string> names = observations_.actions;
    for (const spec::Definition& let : spec_.lets) names.push_back(let.name);
    for (std::size_t t = 0; t < alphabet_.tests.size(); ++t) {
      const Test& test = alphabet_.tests[t];
      if (test.kind != TestKind::action || tally_.test_held[t] || !admit()) continue;
      const std::string otherwise = observations_.actions.empty()
                                        ? "no event has an action; name its field with --action"
                                        : log_has(observations_.actions, "actions");
      warn(spec_.test_spans[t], fmt::format("the action `{}` never occurs", test.text),
           spec::suggestion(test.text, names, otherwise));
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
      const Probe& probe = job_.probes[k];
      const Sighting& seen = tally_.probes[k];
      if ((seen.count == 0) != (probe.kind == Probe::Kind::premise) || !admit()) continue;
      const spec::Node& node = spec_.nodes[probe.node];
      if (probe.kind == Probe::Kind::premise) {
        warn(node.span,
             fmt::format("the premise of `{}` never held, so the rule checked nothing", probe.rule),
             "check the premise against the log, or use a log in which it happens");
        continue;
      }
      const std::string& carrier = carrier_name(alphabet_, node.target.carrier);
      if (probe.kind == Probe::Kind::off_lifeline) {
        warn(node.span, fmt::format("this decides `{}` at {} not on `{}`", probe.rule, where(seen), carrier),
             fmt::format("off its lifeline it is simply {}; guard the rule with `on({}) ->`, or look across "
                         "lifelines with `before`",
                         node.form == spec::Form::historically ? "true" : "false", carrier));
      } else {
        warn(node.span,
             fmt::format("in `{}` this speaks of {} member of `{}`, at {} with several", probe.rule,
                         node.form == spec::Form::historically ? "every" : "some", carrier, where(seen)),
             fmt::format("say which you mean: `all x in {0}: …@x` or `some x in {0}: …@x`", carrier));
      }
    }
  }

  const Job& job_;
  const spec::Spec& spec_;
  const Alphabet& alphabet_;
  const Tally& tally_;
  const log::Observations& observations_;
  std::vector<Warning> warnings_;
  std::size_t of_topic_ = 0;
};

}  // namespace

std::vector<Warning> find_warnings(const Job& job, const Tally& tally,
                                   const log::Observations& observations) {
  return tally.events == 0 ? observations.warnings : VacuityCheck(job, tally, observations).run();
}

void require_claims(const Job& job) {
  if (job.claims() + job.cascade.finals.size() != 0) return;
  throw Error({job.spec.source.file()}, "the spec has nothing to check", "add a `rule` or a `final`");
}

void require_events(const Job& job, const Tally& tally, const std::string& log_name) {
  if (tally.events == 0) {
    throw Error({log_name}, "the log has no event",
                "check that it is the right file, and its --format or --pattern");
  }
  if (tally.strays.count == tally.events && has_lifelines(job.cascade.alphabet)) {
    throw Error(
        {tally.strays.file, tally.strays.line}, "no event lies on any lifeline of the spec",
        "match the spec's actions and families to the log's; --action names the field that holds the action");
  }
}

}  // namespace hearsay::check

#include "report/summary.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"

namespace hearsay::report {
namespace {

using check::Ending;
using Rows = std::vector<std::pair<std::string, std::string>>;

std::string failing_text(const check::Job& job, const run::MemberCount& failing) {
  const Family& family = job.cascade.alphabet.families[failing.family];
  std::string text = fmt::format(" for {} of {}:", counted(failing.members, "member"), family.name);
  for (const std::string& name : failing.names) {
    const bool combined = family.fields.size() > 1;
    text += fmt::format("{} {}{}{}", text.ends_with(':') ? "" : ",", combined ? "(" : "",
                        printable(shortened(name, 60)), combined ? ")" : "");
  }
  return failing.members > failing.names.size() ? text + ", …" : text;
}

JsonList failing_json(const check::Job& job, const std::vector<run::MemberCount>& all) {
  JsonList list;
  for (const run::MemberCount& failing : all) {
    list.add(JsonObject()
                 .add("family", job.cascade.alphabet.families[failing.family].name)
                 .add("count", failing.members)
                 .add("members", failing.names));
  }
  return list;
}

std::size_t count_nonzero(const std::vector<std::uint64_t>& counts) {
  return counts.size() - std::ranges::count(counts, 0);
}

const char* so_far(const check::Verdicts& verdicts) {
  return verdicts.ending == Ending::complete ? "" : " so far";
}

const char* ending_text(Ending ending) {
  switch (ending) {
    case Ending::stopped: return ", stopped at the first violation";
    case Ending::interrupted: return ", then interrupted";
    case Ending::cut_off: return ", then the log is cut off";
    case Ending::complete: break;
  }
  return "";
}

std::string closing_line(const check::Verdicts& verdicts) {
  const check::Tally& tally = verdicts.tally;
  const bool complete = verdicts.ending == Ending::complete;
  std::size_t broken = count_nonzero(tally.violations);
  if (complete) broken += std::ranges::count(verdicts.finals, false, &run::FinalVerdict::holds);
  const std::size_t judged = tally.violations.size() + (complete ? verdicts.finals.size() : 0);
  const std::size_t open = count_nonzero(tally.undecided);
  std::string outcome = broken != 0 ? fmt::format("{} of {} violated", broken, judged)
                        : !complete ? "no violation so far"
                        : open != 0 ? "no violation"
                                    : "all hold";
  if (open != 0) outcome += fmt::format(", {} undecided", open);
  const std::string ignored =
      verdicts.ignored == 0 ? "" : fmt::format(" ({} ignored)", counted(verdicts.ignored, "record"));
  return fmt::format("{}{}{}: {}\n", counted(tally.events, "event"), ignored, ending_text(verdicts.ending),
                     outcome);
}

std::string table(const Rows& rows) {
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text;
  for (const auto& [name, outcome] : rows) text += fmt::format("{:<{}}  {}\n", name, width, outcome);
  return text;
}

std::string file_outcome(const check::Job& job, const check::FileTotals& totals) {
  std::vector<std::string> parts;
  for (std::size_t claim = 0; claim < job.claims(); ++claim) {
    if (totals.violations[claim] != 0)
      parts.push_back(
          fmt::format("{} violated at {}", job.claim_name(claim), with_commas(totals.violations[claim])));
    if (totals.undecided[claim] != 0)
      parts.push_back(
          fmt::format("{} undecided at {}", job.claim_name(claim), with_commas(totals.undecided[claim])));
  }
  for (std::size_t k = 0; k < totals.finals.size(); ++k) {
    if (!totals.finals[k]) parts.push_back(job.cascade.finals[k].name + " fails");
  }
  if (totals.events == 0) return "no event";
  return fmt::format("{}: {}", counted(totals.events, "event"),
                     parts.empty() ? "all hold" : fmt::format("{}", fmt::join(parts, "; ")));
}

JsonObject counts_json(const check::Job& job, const std::vector<std::uint64_t>& counts, std::size_t begin,
                       std::size_t end, bool with_zeros = true) {
  JsonObject object;
  for (std::size_t claim = begin; claim < end; ++claim) {
    if (with_zeros || counts[claim] != 0) object.add(job.claim_name(claim), counts[claim]);
  }
  return object;
}

/// The members that the summary and each file's totals share.
JsonObject totals_json(const check::Job& job, JsonObject object, const check::FileTotals& totals,
                       const JsonObject& failing = {}) {
  const std::size_t rules = job.cascade.rules.size();
  JsonObject finals;
  for (std::size_t k = 0; k < totals.finals.size(); ++k)
    finals.add(job.cascade.finals[k].name, bool{totals.finals[k]});
  object.add("events", totals.events)
      .add("rules", counts_json(job, totals.violations, 0, rules))
      .add("finals", finals);
  if (!failing.empty()) object.add("failing", failing);
  if (job.claims() > rules)
    object.add("assumptions", counts_json(job, totals.violations, rules, job.claims()));
  if (count_nonzero(totals.undecided) != 0)
    object.add("undecided", counts_json(job, totals.undecided, 0, rules, false));
  return object;
}

}  // namespace

JsonObject origin_json(JsonObject object, const log::Origin& origin) {
  object.add("file", origin.file)
      .add("line", origin.line)
      .add("event", origin.ordinal)
      .add("action", origin.action);
  return object;
}

std::string finding_text(const check::Job& job, const Finding& finding) {
  constexpr std::size_t longest_record = 500;
  if (!finding.origin)
    return fmt::format("the trace violates {}\n{}", job.spec.finals[finding.claim].name, finding.explanation);
  const log::Origin& origin = *finding.origin;
  return fmt::format("{}:{}: event {} violates {}\n    {}\n{}", printable(origin.file), origin.line,
                     origin.ordinal, job.claim_name(finding.claim),
                     printable(shortened(origin.text, longest_record)), finding.explanation);
}

std::string finding_json(const check::Job& job, const Finding& finding) {
  JsonObject object;
  if (!finding.origin) {
    object.add("type", "final").add("name", job.spec.finals[finding.claim].name);
  } else {
    const bool is_rule = finding.claim < job.cascade.rules.size();
    object.add("type", is_rule ? "violation" : "assumption")
        .add(is_rule ? "rule" : "name", job.claim_name(finding.claim));
    object = origin_json(std::move(object), *finding.origin);
  }
  if (!finding.steps.empty())
    object.add("explanation", JsonObject().add("version", 1).add("steps", RawJson{finding.steps}));
  return object.line();
}

std::string claim_outcome(const check::Verdicts& verdicts, std::size_t claim, std::uint64_t shown) {
  const std::uint64_t count = verdicts.tally.violations[claim];
  const std::uint64_t open = verdicts.tally.undecided[claim];
  const std::string undecided = open == 0 ? "" : ", undecided at " + counted(open, "event");
  if (count == 0) return fmt::format("holds{}{}", open != 0 ? " so far" : so_far(verdicts), undecided);
  return fmt::format("violated at {}{}{}", counted(count, "event"),
                     count > shown && shown != 0 ? fmt::format(" (first {} shown)", shown) : "", undecided);
}

std::string final_outcome(const check::Job& job, const check::Verdicts& verdicts, std::size_t final) {
  const run::FinalVerdict& verdict = verdicts.finals[final];
  std::string outcome = fmt::format("{}{}", verdict.holds ? "holds" : "fails", so_far(verdicts));
  for (const run::MemberCount& failing : verdict.failing)
    outcome += (&failing == verdict.failing.data() ? "" : "; and") + failing_text(job, failing);
  return outcome;
}

std::string summary_text(const check::Job& job, const check::Verdicts& verdicts, std::uint64_t shown) {
  Rows files;
  for (const check::FileTotals& totals : verdicts.by_file)
    files.emplace_back(printable(totals.file), file_outcome(job, totals));
  Rows rows;
  for (std::size_t claim = 0; claim < job.claims(); ++claim)
    rows.emplace_back(job.claim_name(claim), claim_outcome(verdicts, claim, shown));
  for (std::size_t k = 0; k < verdicts.finals.size(); ++k)
    rows.emplace_back(job.cascade.finals[k].name, final_outcome(job, verdicts, k));
  const bool after_violations = shown != 0 && count_nonzero(verdicts.tally.violations) != 0;
  return (after_violations ? "\n" : "") + table(files) + (files.empty() ? "" : "\n") + table(rows) +
         closing_line(verdicts);
}

std::string summary_json(const check::Job& job, const check::Verdicts& verdicts) {
  check::FileTotals whole{"", verdicts.tally.events, verdicts.tally.violations, verdicts.tally.undecided};
  JsonObject failing;
  for (std::size_t k = 0; k < verdicts.finals.size(); ++k) {
    whole.finals.push_back(verdicts.finals[k].holds);
    if (!verdicts.finals[k].failing.empty())
      failing.add(job.cascade.finals[k].name, failing_json(job, verdicts.finals[k].failing));
  }
  JsonObject summary = totals_json(job, JsonObject().add("type", "summary"), whole, failing);
  const auto ignores = [](const RecordStatement& statement) {
    return statement.kind == RecordStatement::Kind::ignore ||
           statement.kind == RecordStatement::Kind::ignore_others;
  };
  if (std::ranges::any_of(job.cascade.alphabet.records.statements, ignores) &&
      verdicts.ending != Ending::stopped)
    summary.add("ignored", verdicts.ignored);
  JsonList files;
  for (const check::FileTotals& totals : verdicts.by_file)
    files.add(totals_json(job, JsonObject().add("file", totals.file), totals));
  if (!files.empty()) summary.add("files", files);
  if (verdicts.ending != Ending::complete) summary.add("complete", false);
  return summary.line();
}

}  // namespace hearsay::report

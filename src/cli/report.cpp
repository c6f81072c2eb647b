#include "cli/report.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace hearsay::cli {
namespace {

void add_member(std::string& members, const std::string& name, const std::string& value) {
  members += fmt::format("{}{}:{}", members.empty() ? "" : ",", json_string(name), value);
}

std::string failing_text(const check::Job& job, const run::MemberCount& member_count) {
  std::string text = fmt::format(" for {} of {}:", counted(member_count.members, "member"),
                                 job.cascade.alphabet.families[member_count.family].name);
  for (const std::string& name : member_count.names) {
    const bool combined = job.cascade.alphabet.families[member_count.family].fields.size() > 1;
    text += fmt::format("{} {}{}{}", text.ends_with(':') ? "" : ",", combined ? "(" : "",
                        printable(shortened(name, 60)), combined ? ")" : "");
  }
  return member_count.members > member_count.names.size() ? text + ", …" : text;
}

std::string failing_json(const check::Job& job, const std::vector<run::MemberCount>& failing) {
  std::string list;
  for (const run::MemberCount& member_count : failing) {
    std::string names;
    for (const std::string& name : member_count.names)
      names += (names.empty() ? "" : ",") + json_string(name);
    list += fmt::format(R"({}{{"family":{},"count":{},"members":[{}]}})", list.empty() ? "" : ",",
                        json_string(job.cascade.alphabet.families[member_count.family].name),
                        member_count.members, names);
  }
  return "[" + list + "]";
}

std::string closing_line(const Verdicts& verdicts) {
  const check::Tally& tally = verdicts.tally;
  const bool complete = verdicts.ending == Ending::complete;
  std::size_t broken = tally.violations.size() - std::ranges::count(tally.violations, 0);
  if (complete) broken += std::ranges::count(verdicts.finals, false, &run::FinalVerdict::holds);
  const std::size_t judged = tally.violations.size() + (complete ? verdicts.finals.size() : 0);
  const char* ending = verdicts.ending == Ending::stopped       ? ", stopped at the first violation"
                       : verdicts.ending == Ending::interrupted ? ", then interrupted"
                       : verdicts.ending == Ending::cut_off     ? ", then the log is cut off"
                                                                : "";
  const std::string outcome = broken != 0 ? fmt::format("{} of {} violated", broken, judged)
                              : complete  ? "all hold"
                                          : "no violation so far";
  return fmt::format("{}{}: {}\n", counted(tally.events, "event"), ending, outcome);
}

std::string summary_text(const check::Job& job, const Verdicts& verdicts, std::uint64_t shown) {
  const char* so_far = verdicts.ending == Ending::complete ? "" : " so far";
  std::vector<std::pair<std::string, std::string>> rows;
  bool after_violations = false;
  for (std::size_t claim = 0; claim < job.claims(); ++claim) {
    const std::uint64_t count = verdicts.tally.violations[claim];
    after_violations |= count != 0;
    rows.emplace_back(job.claim_name(claim),
                      count == 0 ? fmt::format("holds{}", so_far)
                                 : fmt::format("violated at {}{}", counted(count, "event"),
                                               count > shown ? fmt::format(" (first {} shown)", shown) : ""));
  }
  for (std::size_t k = 0; k < verdicts.finals.size(); ++k) {
    std::string outcome = fmt::format("{}{}", verdicts.finals[k].holds ? "holds" : "fails", so_far);
    for (const run::MemberCount& member_count : verdicts.finals[k].failing) {
      outcome += (&member_count == verdicts.finals[k].failing.data() ? "" : "; and") +
                 failing_text(job, member_count);
    }
    rows.emplace_back(job.cascade.finals[k].name, outcome);
  }
  std::size_t width = 0;
  for (const auto& row : rows) width = std::max(width, row.first.size());
  std::string text = after_violations ? "\n" : "";
  for (const auto& [name, outcome] : rows) text += fmt::format("{:<{}}  {}\n", name, width, outcome);
  return text + closing_line(verdicts);
}

std::string summary_json(const check::Job& job, const Verdicts& verdicts) {
  std::string rules;
  std::string assumptions;
  for (std::size_t claim = 0; claim < job.claims(); ++claim) {
    add_member(claim < job.cascade.rules.size() ? rules : assumptions, job.claim_name(claim),
               std::to_string(verdicts.tally.violations[claim]));
  }
  std::string finals;
  std::string failing;
  for (std::size_t k = 0; k < verdicts.finals.size(); ++k) {
    const run::FinalVerdict& final = verdicts.finals[k];
    add_member(finals, job.cascade.finals[k].name, final.holds ? "true" : "false");
    if (!final.failing.empty())
      add_member(failing, job.cascade.finals[k].name, failing_json(job, final.failing));
  }
  std::string members = fmt::format(R"("type":"summary","events":{},"rules":{{{}}},"finals":{{{}}})",
                                    verdicts.tally.events, rules, finals);
  if (!failing.empty()) add_member(members, "failing", "{" + failing + "}");
  if (!assumptions.empty()) add_member(members, "assumptions", "{" + assumptions + "}");
  if (verdicts.ending != Ending::complete) add_member(members, "complete", "false");
  return "{" + members + "}\n";
}

}  // namespace

std::string origin_json(const log::Origin& origin) {
  return fmt::format(R"("file":{},"line":{},"event":{},"action":{})", json_string(origin.file), origin.line,
                     origin.ordinal, origin.action ? json_string(*origin.action) : "null");
}

std::string violation_text(const check::Job& job, std::size_t claim, const log::Origin& origin) {
  constexpr std::size_t longest_record = 200;
  return fmt::format("{}:{}: event {} violates {}\n    {}\n", printable(origin.file), origin.line,
                     origin.ordinal, job.claim_name(claim),
                     printable(shortened(origin.text, longest_record)));
}

std::string violation_json(const check::Job& job, std::size_t claim, const log::Origin& origin,
                           const std::string& more) {
  const bool rule = claim < job.cascade.rules.size();
  return fmt::format("{{\"type\":\"{}\",\"{}\":{},{}{}}}\n", rule ? "violation" : "assumption",
                     rule ? "rule" : "name", json_string(job.claim_name(claim)), origin_json(origin), more);
}

std::string violation_report(const check::Job& job, std::size_t claim, const log::Origin& origin, bool json) {
  return json ? violation_json(job, claim, origin) : violation_text(job, claim, origin);
}

int print_summary(const check::Job& job, const Verdicts& verdicts, bool json, std::uint64_t shown, bool fails,
                  Output& out) {
  out.write(json ? summary_json(job, verdicts) : summary_text(job, verdicts, shown));
  out.commit();
  return fails ? exit_error : verdicts.violated() ? exit_violated : exit_holds;
}

}  // namespace hearsay::cli

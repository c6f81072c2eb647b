#include "check/verdicts.h"

#include <algorithm>

namespace hearsay::check {

bool Verdicts::violated() const {
  return std::ranges::any_of(tally.violations, [](std::uint64_t count) { return count != 0; }) ||
         (ending == Ending::complete && !std::ranges::all_of(finals, &run::FinalVerdict::holds));
}

void Verdicts::add_execution(const std::vector<run::FinalVerdict>& verdicts) {
  finals.resize(verdicts.size());
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    finals[k].holds &= verdicts[k].holds;
    for (const run::MemberCount& member_count : verdicts[k].failing) {
      const auto known = std::ranges::find(finals[k].failing, member_count.wire, &run::MemberCount::wire);
      (known == finals[k].failing.end()
           ? finals[k].failing.emplace_back(run::MemberCount{member_count.wire, member_count.family})
           : *known)
          .add(member_count);
    }
  }
}

void Verdicts::list_files(const std::vector<std::string>& files) {
  const std::vector<std::uint64_t> zeros(tally.violations.size());
  credited = {"", 0, zeros, zeros};
  for (const std::string& file : files) by_file.push_back({file, 0, zeros, zeros});
}

void Verdicts::credit_file(std::size_t file, const std::vector<run::FinalVerdict>& verdicts) {
  FileTotals& totals = by_file[file];
  totals.events += tally.events - std::exchange(credited.events, tally.events);
  for (std::size_t claim = 0; claim < tally.violations.size(); ++claim) {
    totals.violations[claim] +=
        tally.violations[claim] - std::exchange(credited.violations[claim], tally.violations[claim]);
    totals.undecided[claim] +=
        tally.undecided[claim] - std::exchange(credited.undecided[claim], tally.undecided[claim]);
  }
  totals.finals.resize(verdicts.size(), true);
  for (std::size_t k = 0; k < verdicts.size(); ++k) totals.finals[k] = totals.finals[k] && verdicts[k].holds;
}

}  // namespace hearsay::check

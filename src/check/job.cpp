#include "check/job.h"

#include "spec/lower.h"

namespace hearsay::check {

const std::string& Job::claim_name(std::size_t claim) const {
  const std::size_t rules = cascade.rules.size();
  return claim < rules ? cascade.rules[claim].name : cascade.assumptions[claim - rules].name;
}

std::vector<cascade::Signal> Job::watched() const {
  std::vector<cascade::Signal> signals;
  for (const auto* list : {&cascade.rules, &cascade.assumptions, &cascade.probes, &cascade.lets}) {
    for (const cascade::Output& output : *list) signals.push_back(output.signal);
  }
  return signals;
}

std::vector<Job::OutwardColumn> Job::outward_columns() const {
  std::vector<OutwardColumn> columns;
  const auto add = [&](const std::vector<cascade::Output>& outputs, std::uint32_t first) {
    for (std::uint32_t k = 0; k < outputs.size(); ++k) {
      if (outputs[k].outward) columns.push_back({first + k, *outputs[k].outward});
    }
  };
  add(cascade.rules, 0);
  add(cascade.lets, first_let());
  return columns;
}

Job prepare(spec::Spec spec, translate::BuildOptions options) {
  spec::Meanings meanings;
  logic::Theory theory = spec::lower(spec, options.limits, &meanings);
  std::vector<Probe> probes = make_probes(spec, meanings, theory);
  std::vector<Warning> advice = advise(spec, meanings, theory.formulas);
  options.probes.clear();
  for (const Probe& probe : probes) options.probes.push_back({probe.rule, probe.formula});
  return {std::move(spec), std::move(probes), translate::build_cascade(std::move(theory), options),
          std::move(advice)};
}

}  // namespace hearsay::check

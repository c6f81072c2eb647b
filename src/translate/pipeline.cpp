#include "translate/pipeline.h"

#include <set>
#include <string>

#include "base/text.h"
#include "cascade/compiler.h"
#include "cascade/machine_stages.h"
#include "translate/constants.h"
#include "translate/krohn_rhodes.h"
#include "translate/zielonka.h"

namespace hearsay::translate {
namespace {

// Each of n processes keeps about n² labels of bounded gossip, or some clocks for each query.
void check_gossip_size(const cascade::Cascade& cascade, const Limits& limits) {
  const std::size_t n = cascade.alphabet.processes.size();
  const bool bounded = cascade.gossip == cascade::GossipMethod::bounded;
  if (cascade.queries.empty() || (bounded ? n * n : cascade.queries.size()) <= limits.table / n) return;
  throw Error(
      "gossip for " + counted(n, "process") + " needs more than " + with_commas(limits.table) +
          " table entries",
      bounded ? "use --gossip clocks, or raise --max-table" : "use fewer constants, or raise --max-table");
}

}  // namespace

cascade::Cascade build_cascade(logic::Theory theory, const BuildOptions& options) {
  if (options.krohn_rhodes) logic::require_finite(theory.infinite, "--krohn-rhodes");
  cascade::Translations translations;
  if (options.gossip != cascade::GossipMethod::clocks) {
    logic::require_closed(theory, std::string("--gossip ") + cascade::method_name(options.gossip));
  }
  if (options.gossip == cascade::GossipMethod::cascade) {
    translations.eliminate_constant = constant_eliminator(theory, options.limits);
  }
  if ((options.distribute_automata || options.krohn_rhodes) && !theory.automata.empty()) {
    logic::require_closed(theory, "distributing an automaton");
    translations.distribute_automaton = distribute_automaton;
  }

  cascade::Builder builder(theory.alphabet, options.gossip, options.limits);
  cascade::Compiler compiler(theory, builder, std::move(translations));
  std::set<std::uint32_t> tapped;
  const auto compile = [&](const std::vector<logic::Named>& formulas, std::vector<cascade::Output>& outputs) {
    for (const logic::Named& named : formulas) {
      outputs.push_back({named.name, compiler.signal(named.formula), named.outward});
      if (!named.outward) continue;
      for (const std::uint32_t data : logic::outward_operators(theory.formulas.data(), *named.outward))
        tapped.insert(data);
    }
  };
  cascade::Cascade& outputs = builder.cascade();
  compile(theory.rules, outputs.rules);
  compile(theory.assumptions, outputs.assumptions);
  for (const logic::Model& model : theory.models) {
    outputs.assumptions.push_back(
        {"model:" + theory.alphabet.processes[model.process].name, cascade::model_allows(builder, model)});
  }
  compile(theory.finals, outputs.finals);
  if (options.with_lets) compile(theory.lets, outputs.lets);
  compile(options.probes, outputs.probes);

  for (const std::uint32_t data : tapped)
    outputs.taps.push_back({"", compiler.signal(theory.formulas.output(data))});
  outputs.data = theory.formulas.data();
  cascade::Cascade built = builder.finish();
  check_gossip_size(built, options.limits);
  if (options.krohn_rhodes) return krohn_rhodes(built, options.limits);
  return built;
}

}  // namespace hearsay::translate

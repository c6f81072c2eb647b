#include "hearsay/prove.h"

#include "api/document.h"
#include "report/proof.h"
#include "spec/lower.h"

namespace hearsay {

ProofReport prove_spec(const Document& spec, const ProveOptions& options) {
  using Answer = prove::Result::Answer;
  const spec::Spec syntax = api::parse_document(spec, options.limits);
  const logic::Theory theory = spec::lower(syntax, options.limits);
  logic::require_closed(theory, "prove");
  const auto asked = report::questions(spec.name, theory, options.deadlock, options.only);
  ProofReport proofs;
  api::add_warnings(proofs.warnings, report::vacuity_warnings(syntax, theory, options.limits),
                    options.strict);
  report::ProofTotals totals;
  for (const auto& [name, question] : asked) {
    const prove::Result result =
        prove::decide(theory, question, {options.reduce, options.limits, options.progress});
    ProofReport::Claim claim{.name = name, .states = result.states};
    if (result.answer != Answer::unknown) claim.holds = result.answer == Answer::holds;
    for (const std::uint32_t action : result.witness)
      claim.witness.push_back(theory.alphabet.actions[action].name);
    proofs.claims.push_back(std::move(claim));
    proofs.text += report::result_text(theory.alphabet, name, result);
    totals.add(result);
  }
  proofs.ok = totals.proved == asked.size();
  proofs.text += totals.text();
  return proofs;
}

}  // namespace hearsay

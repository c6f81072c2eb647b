#include "hearsay/spec.h"

#include "api/compiled.h"
#include "api/token.h"
#include "spec/lower.h"
#include "spec/parse.h"
#include "translate/pipeline.h"

namespace hearsay {
namespace {

cascade::GossipMethod method_of(SpecOptions::Gossip gossip) {
  switch (gossip) {
    case SpecOptions::Gossip::bounded: return cascade::GossipMethod::bounded;
    case SpecOptions::Gossip::cascade: return cascade::GossipMethod::cascade;
    case SpecOptions::Gossip::clocks: break;
  }
  return cascade::GossipMethod::clocks;
}

}  // namespace

Spec Spec::parse(std::string text, const SpecOptions& options, std::string name) {
  const spec::Spec syntax = spec::parse(std::move(name), std::move(text), options.limits);
  std::vector<std::string> tests;
  for (const Test& test : syntax.alphabet.tests) {
    const spec::Span mention = syntax.test_spans[tests.size()];
    tests.emplace_back(test.kind == TestKind::action ? test.text : syntax.source.text(mention));
  }
  logic::Theory theory = spec::lower(syntax, options.limits);
  // Such a let has no value at its event, and would make every event wait.
  std::erase_if(theory.lets, [](const logic::Named& let) { return let.outward.has_value(); });
  cascade::Cascade cascade =
      translate::build_cascade(std::move(theory), {.gossip = method_of(options.gossip),
                                                   .distribute_automata = options.distribute_automata,
                                                   .with_lets = options.with_lets,
                                                   .limits = options.limits});
  return Spec(
      std::make_shared<api::Compiled>(std::move(cascade), std::move(tests), options.limits, syntax.infinite));
}

const std::vector<std::string>& Spec::rules() const { return compiled_->rules; }
const std::vector<std::string>& Spec::lets() const { return compiled_->lets; }
const std::vector<std::string>& Spec::finals() const { return compiled_->finals; }
const std::vector<std::string>& Spec::channels() const { return compiled_->channels; }
const std::vector<std::string>& Spec::tests() const { return compiled_->tests; }

std::size_t Spec::rule(std::string_view name) const { return api::position_of(rules(), name, "rule"); }
std::size_t Spec::let(std::string_view name) const { return api::position_of(lets(), name, "let"); }
std::size_t Spec::final(std::string_view name) const { return api::position_of(finals(), name, "final"); }
std::size_t Spec::channel(std::string_view name) const {
  return api::position_of(channels(), name, "channel");
}
std::size_t Spec::test(std::string_view name) const { return api::position_of(tests(), name, "test"); }

std::uint32_t Spec::fingerprint() const { return compiled_->fingerprint; }
std::size_t Spec::token_size() const { return api::token_size(*compiled_); }

}  // namespace hearsay

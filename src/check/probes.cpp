#include "check/probes.h"

#include <map>
#include <set>

namespace hearsay::check {
namespace {

using logic::Formula;
using logic::Kind;
using spec::Form;
using spec::NodeId;

// Probes are for rules that people write. These bounds keep them cheap on generated ones.
constexpr std::size_t most_nodes = 400;
constexpr std::size_t most_sites = 32;

/// Replaces a part of a formula where it stands under connectives and quantifiers alone.
class Substitution {
 public:
  Substitution(logic::Formulas& formulas, Formula part, Formula value)
      : formulas_(formulas), done_{{part.positive(), value.negated_if(part.negated())}} {}

  Formula operator()(Formula formula) {
    if (const auto found = done_.find(formula.positive()); found != done_.end()) {
      return found->second.negated_if(formula.negated());
    }
    if (++visited_ > most_nodes) return formula;
    const logic::Node node = formulas_[formula];
    Formula result = formula.positive();
    if (node.kind == Kind::conjunction || node.kind == Kind::difference) {
      const Formula left = (*this)(node.left());
      const Formula right = (*this)(node.right());
      result = node.kind == Kind::conjunction ? formulas_.both(left, right) : formulas_.differ(left, right);
    } else if (node.kind == Kind::some_member) {
      result = formulas_.some_member(node.index(), (*this)(node.right()));
    }
    done_.emplace(formula.positive(), result);
    return result.negated_if(formula.negated());
  }

 private:
  logic::Formulas& formulas_;
  std::map<Formula, Formula> done_;
  std::size_t visited_ = 0;
};

class Prober {
 public:
  Prober(const spec::Spec& spec, const std::vector<Formula>& meanings, logic::Formulas& formulas)
      : spec_(spec), meanings_(meanings), f_(formulas) {}

  void probe(const spec::Definition& rule, std::vector<Probe>& probes) {
    if (const std::optional<Probe> found = premise(rule)) probes.push_back(*found);
    const std::size_t before = probes.size();
    // A node, and whether it is judged at the rule's own event.
    std::vector<std::pair<NodeId, bool>> pending{{rule.body, true}};
    std::set<std::pair<NodeId, bool>> seen;
    while (!pending.empty() && seen.size() < most_nodes && probes.size() < before + most_sites) {
      const auto [id, here] = pending.back();
      pending.pop_back();
      if (!seen.emplace(id, here).second) continue;
      const spec::Node& node = spec_.nodes[id];
      if (const auto traits = spec::modality_traits(node.form); traits && traits->has_target())
        shorthand(rule, id, here, probes);
      if (node.form == Form::let) pending.emplace_back(spec_.lets[node.index].body, here);
      if (node.form == Form::path) pending.emplace_back(spec_.paths[node.index].body, false);
      for (const NodeId operand : node.operands) pending.emplace_back(operand, here && node.is_boolean());
    }
  }

 private:
  std::optional<Probe> premise(const spec::Definition& rule) {
    const spec::Node* node = &spec_.nodes[rule.body];
    while (node->form == Form::let) node = &spec_.nodes[spec_.lets[node->index].body];
    const spec::Node* quantifier = node->form == Form::all ? node : nullptr;
    if (quantifier != nullptr) node = &spec_.nodes[node->operands[0]];
    if (node->form != Form::implication) return std::nullopt;
    const NodeId id = node->operands[0];
    const Formula held = quantifier == nullptr
                             ? meanings_[id]
                             : f_.some_member(quantifier->target.carrier.index, meanings_[id]);
    return Probe{Probe::Kind::premise, rule.name, id, held};
  }

  void shorthand(const spec::Definition& rule, NodeId id, bool here, std::vector<Probe>& probes) {
    const spec::Target& target = spec_.nodes[id].target;
    if (target.variable || target.carrier.kind == Carrier::Kind::channel || spec_.alphabet.implicit_process)
      return;
    const bool family = target.carrier.kind == Carrier::Kind::family;
    Formula matters = logic::truth;
    if (here) {
      if (meanings_[id].positive() == logic::truth) return;
      const Formula if_true = Substitution(f_, meanings_[id], logic::truth)(meanings_[rule.body]);
      matters = f_.differ(if_true, Substitution(f_, meanings_[id], logic::falsity)(meanings_[rule.body]));
      const Formula on =
          family ? f_.some_member(target.carrier.index, logic::truth) : f_.on(target.carrier.index);
      probes.push_back({Probe::Kind::off_lifeline, rule.name, id, f_.both(matters, !on)});
    }
    if (family) probes.push_back({Probe::Kind::several, rule.name, id, matters});
  }

  const spec::Spec& spec_;
  const std::vector<Formula>& meanings_;
  logic::Formulas& f_;
};

}  // namespace

std::vector<Probe> make_probes(const spec::Spec& spec, const std::vector<Formula>& meanings,
                               logic::Theory& theory) {
  std::vector<Probe> probes;
  Prober prober(spec, meanings, theory.formulas);
  for (const spec::Definition& rule : spec.rules) prober.probe(rule, probes);
  return probes;
}

}  // namespace hearsay::check

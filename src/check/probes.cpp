#include "check/probes.h"

#include <fmt/format.h>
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

const spec::Node& behind_lets(const spec::Spec& spec, NodeId& id) {
  while (spec.nodes[id].form == Form::let) id = spec.lets[spec.nodes[id].index].body;
  return spec.nodes[id];
}

class Prober {
 public:
  Prober(const spec::Spec& spec, const spec::Meanings& meanings, logic::Formulas& formulas,
         std::vector<Probe>& probes)
      : spec_(spec),
        meanings_(meanings.formulas),
        operators_(meanings.operators),
        f_(formulas),
        probes_(probes) {}

  void probe(const spec::Definition& rule) {
    rule_ = &rule;
    premise();
    const std::size_t before = probes_.size();
    // A node, and whether it is judged at the rule's own event.
    std::vector<std::pair<NodeId, bool>> pending{{rule.body, true}};
    std::set<std::pair<NodeId, bool>> seen;
    while (!pending.empty() && seen.size() < most_nodes && probes_.size() < before + most_sites) {
      const auto [id, here] = pending.back();
      pending.pop_back();
      if (!seen.emplace(id, here).second) continue;
      const spec::Node& node = spec_.nodes[id];
      if (node.category() == spec::Category::modality && node.aggregate == logic::Aggregate::none) {
        shorthand(id, here);
        if (here) own_witness(id);
      }
      if (node.form == Form::all && here && node.free_variables == 0)
        add_pair(Probe::Kind::has_member, id, on(node.target.carrier));
      if (node.form == Form::let) pending.emplace_back(spec_.lets[node.index].body, here);
      if (node.form == Form::path) pending.emplace_back(spec_.paths[node.index].body, false);
      for (const NodeId operand : node.operands) pending.emplace_back(operand, here && node.is_boolean());
    }
  }

 private:
  void add(Probe::Kind kind, NodeId id, Formula formula) {
    probes_.push_back({kind, rule_->name, id, formula});
  }

  void add_pair(Probe::Kind kind, NodeId id, Formula sound) {
    const Formula decides = matters(id);
    if (decides == logic::falsity) return;
    add(Probe::Kind::matters, id, decides);
    add(kind, id, f_.both(decides, sound));
  }

  Formula on(Carrier carrier) {
    return carrier.kind == Carrier::Kind::family ? f_.some_member(carrier.index, logic::truth)
                                                 : f_.on(carrier.index);
  }

  /// Where the rule's value depends on the part's. For a rule that looks outward that is known only of its
  /// conclusion.
  Formula matters(NodeId part) {
    if (spec_.nodes[rule_->body].outward) return premises_of(part);
    if (meanings_[part].positive() == logic::truth) return logic::falsity;
    const Formula if_true = Substitution(f_, meanings_[part], logic::truth)(meanings_[rule_->body]);
    return f_.differ(if_true, Substitution(f_, meanings_[part], logic::falsity)(meanings_[rule_->body]));
  }

  Formula premises_of(NodeId part) {
    Formula premises = logic::truth;
    for (NodeId id = rule_->body;; id = spec_.nodes[id].operands.back()) {
      const spec::Node& node = behind_lets(spec_, id);
      if (id == part) return premises;
      if (node.form != Form::implication && node.form != Form::negation) return logic::falsity;
      if (node.form == Form::implication) premises = f_.both(premises, meanings_[node.operands[0]]);
    }
  }

  void premise() {
    NodeId id = rule_->body;
    const spec::Node* node = &behind_lets(spec_, id);
    const spec::Node* quantifier = node->form == Form::all ? node : nullptr;
    if (quantifier != nullptr) node = &spec_.nodes[node->operands[0]];
    if (node->form != Form::implication || spec_.nodes[node->operands[0]].outward) return;
    id = node->operands[0];
    add(Probe::Kind::premise, id,
        quantifier == nullptr ? meanings_[id]
                              : f_.some_member(quantifier->target.carrier.index, meanings_[id]));
  }

  void shorthand(NodeId id, bool here) {
    const spec::Target& target = spec_.nodes[id].target;
    if (!spec::modality_traits(spec_.nodes[id].form)->has_target() || target.variable ||
        target.carrier.kind == Carrier::Kind::channel || spec_.alphabet.implicit_process)
      return;
    const Formula decides = here ? matters(id) : logic::truth;
    if (decides == logic::falsity) return;
    if (here) add(Probe::Kind::off_lifeline, id, f_.both(decides, !on(target.carrier)));
    if (target.carrier.kind == Carrier::Kind::family) add(Probe::Kind::several, id, decides);
  }

  void own_witness(NodeId id) {
    const spec::Node& node = spec_.nodes[id];
    if (!spec_.nodes[node.operands.back()].has_this) return;
    if (node.form == Form::eventually || node.form == Form::anywhere) {
      probes_.push_back({Probe::Kind::outward_witness, rule_->name, id, logic::falsity, *operators_[id]});
    } else if (node.form == Form::once) {
      const Formula own = f_.output(*operators_[id], 1);
      const bool on_members = node.target.carrier.kind == Carrier::Kind::family;
      add_pair(Probe::Kind::other_witness, id,
               !(on_members ? f_.some_member(node.target.carrier.index, own) : own));
    }
  }

  const spec::Spec& spec_;
  const std::vector<Formula>& meanings_;
  const std::vector<std::optional<std::uint32_t>>& operators_;
  logic::Formulas& f_;
  std::vector<Probe>& probes_;
  const spec::Definition* rule_ = nullptr;
};

}  // namespace

std::vector<Probe> make_probes(const spec::Spec& spec, const spec::Meanings& meanings,
                               logic::Theory& theory) {
  std::vector<Probe> probes;
  Prober prober(spec, meanings, theory.formulas, probes);
  for (const spec::Definition& rule : spec.rules) prober.probe(rule);
  return probes;
}

std::vector<Warning> advise(const spec::Spec& spec, const spec::Meanings& meanings,
                            const logic::Formulas& formulas) {
  std::vector<Warning> advice;
  if (spec.alphabet.families.empty() && spec.alphabet.processes.size() == 1) return advice;
  for (const spec::Definition& rule : spec.rules) {
    NodeId id = rule.body;
    const spec::Node& whole = behind_lets(spec, id);
    if (whole.form != Form::implication || whole.outward ||
        spec.nodes[whole.operands[1]].form != Form::negation)
      continue;
    id = spec.nodes[whole.operands[1]].operands[0];
    const spec::Node& before = behind_lets(spec, id);
    if (before.form != Form::before || before.bound) continue;
    const Formula sought =
        before.is_data ? formulas.inputs(*meanings.operators[id])[logic::DataFunction::candidate_input]
                       : meanings.formulas[before.operands[0]];
    if (sought != meanings.formulas[whole.operands[0]]) continue;
    advice.push_back(
        {spec.source.locate(before.span),
         fmt::format("`{}` cannot see concurrent events, so two of them pass it", rule.name),
         "if there must be only one, write `count(anywhere …) <= 1`, or `!anywhere (… & .id != this.id)`"});
  }
  return advice;
}

}  // namespace hearsay::check

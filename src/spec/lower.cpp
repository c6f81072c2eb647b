#include "spec/lower.h"

#include <fmt/core.h>

#include <bit>
#include <map>
#include <span>

#include "logic/walk.h"
#include "spec/lower_data.h"
#include "spec/lower_declarations.h"
#include "spec/lower_outward.h"
#include "spec/lower_records.h"

namespace hearsay::spec {
namespace {

using logic::Formula;
using logic::Path;

class Lowering {
 public:
  Lowering(const Spec& spec, const Limits& limits, logic::Theory& theory, Meanings& meanings,
           Evaluation evaluation)
      : spec_(spec),
        limits_(limits),
        f_(theory.formulas),
        meanings_(meanings.formulas),
        paths_(spec.nodes.size()),
        data_(spec, theory, meanings, evaluation) {}

  void run() {
    for (NodeId id = 0; id < spec_.nodes.size(); ++id) {
      const Node& node = spec_.nodes[id];
      if (std::popcount(node.free_variables) > 1 || node.of_records || node.has_this) continue;
      if (node.is_data || node.form == Form::aggregate) {
        meanings_[id] = data_.lower(id);
      } else if (node.is_path()) {
        paths_[id] = path(node);
      } else if (!node.outward) {
        meanings_[id] = formula(node);
      }
      check_size(id);
    }
  }

 private:
  void check_size(NodeId id) const {
    const Node& node = spec_.nodes[id];
    if (node.is_path() && f_.depth(paths_[id]) > limits_.nesting) {
      spec_.source.fail(node.span, fmt::format("this path is nested more than {} deep", limits_.nesting),
                        "split it into several modalities, or raise --max-nesting");
    }
    if (node.is_path() && f_.length(paths_[id]) > limits_.stages) {
      spec_.source.fail(node.span, fmt::format("this path makes more than {} moves in a row", limits_.stages),
                        "each move costs a stage; use `*`, or raise --max-stages");
    }
    // It compares every two processes, and every process carries all the comparisons.
    const std::size_t processes = spec_.alphabet.processes.size();
    if (node.form == Form::end_maximal && processes * processes > limits_.table / processes) {
      spec_.source.fail(node.span, fmt::format("bare `end` is too large for {} processes", processes),
                        "write `end@p`, or raise --max-table");
    }
  }

  static logic::Move move(const Target& target) { return {target.carrier, target.variable.has_value()}; }

  // A node with several free variables, or above a fixed part, has to be worked out again for each case.
  Formula operand(NodeId id) {
    if (const auto value = fixed_.find(id); value != fixed_.end()) return value->second;
    const Node& node = spec_.nodes[id];
    const bool open = node.free_variables != 0 && node.is_boolean();
    return open && (!fixed_.empty() || std::popcount(node.free_variables) > 1) ? formula(node)
                                                                               : meanings_[id];
  }

  Formula fold(const Node& node, Formula (logic::Formulas::*connective)(Formula, Formula)) {
    Formula result = operand(node.operands[0]);
    for (const NodeId id : std::span(node.operands).subspan(1))
      result = (f_.*connective)(result, operand(id));
    return result;
  }

  Formula formula(const Node& node) {
    const auto last = [&] { return operand(node.operands.back()); };
    switch (node.form) {
      case Form::truth: return logic::truth;
      case Form::let: return meanings_[spec_.lets[node.index].body];
      case Form::negation: return !last();
      case Form::conjunction: return fold(node, &logic::Formulas::both);
      case Form::disjunction: return fold(node, &logic::Formulas::either);
      case Form::implication: return fold(node, &logic::Formulas::implies);
      case Form::equivalence: return fold(node, &logic::Formulas::iff);
      case Form::some:
      case Form::all: return quantifier(node);
      case Form::test: return f_.test(node.index);
      case Form::on: return along(node.target, [](logic::Move) { return logic::truth; });
      case Form::diamond: return f_.diamond(paths_[node.operands[0]], last());
      case Form::box: return !f_.diamond(paths_[node.operands[0]], !last());
      case Form::since: return since(node.target, operand(node.operands[0]), last());
      case Form::previously: return f_.diamond(f_.back(move(node.target)), last());
      case Form::once: return since(node.target, logic::truth, last());
      case Form::historically: return !since(node.target, logic::truth, !last());
      case Form::before: return f_.diamond(f_.sequence(back_any(), f_.star(back_any())), last());
      case Form::y_leq: return f_.y_leq(node.precedence);
      case Form::end_at: return node.target.variable ? last() : f_.end_at(node.target.carrier.index, last());
      case Form::end_maximal: return f_.end_maximal(last());
      case Form::l_leq: return f_.l_leq(node.precedence);
      case Form::accepts: return f_.accepts(node.index);
      case Form::earlier:
        return along(node.target, [&](logic::Move step) {
          const Formula so_far = f_.since(step, logic::truth, last());
          return f_.diamond(f_.back(step), so_far);
        });
      case Form::falsity:
      case Form::next:  // DataLowering has these.
      case Form::eventually:
      case Form::later:
      case Form::always:
      case Form::until:
      case Form::after:
      case Form::concurrent:
      case Form::anywhere:
      case Form::relation:
      case Form::field:  // These are terms and paths, which have no truth value.
      case Form::own_field:
      case Form::expression:
      case Form::aggregate:
      case Form::path:
      case Form::back:
      case Form::back_any:
      case Form::guard:
      case Form::prev:
      case Form::sequence:
      case Form::choice:
      case Form::star:
      case Form::repeat: break;
    }
    return logic::falsity;
  }

  /// The event is on the target, and `body` holds along it. For a family: along some one member.
  template <class Body>
  Formula along(const Target& target, Body body) {
    if (target.carrier.kind == Carrier::Kind::process) {
      const Formula on = spec_.alphabet.implicit_process ? logic::truth : f_.on(target.carrier.index);
      return f_.both(on, body(move(target)));
    }
    const Formula on_member = body({target.carrier, true});
    return target.variable ? on_member : f_.some_member(target.carrier.index, on_member);
  }

  Formula since(const Target& target, Formula held, Formula trigger) {
    return along(target, [&](logic::Move step) { return f_.since(step, held, trigger); });
  }

  // A largest part of the body that does not depend on the bound variables, and yet cannot stay under the
  // quantifier: it speaks of another member, or of the whole trace.
  std::optional<NodeId> foreign_part(NodeId id, Word bound) const {
    const Node& node = spec_.nodes[id];
    if (fixed_.contains(id) || node.form == Form::truth || node.form == Form::falsity) return std::nullopt;
    if ((node.free_variables & bound) == 0) {
      if (node.free_variables == 0 && !node.of_traces) return std::nullopt;
      return id;
    }
    if (!node.is_boolean()) return std::nullopt;
    if (node.target.variable) or_bit(&bound, *node.target.variable);
    for (const NodeId part : node.operands) {
      if (const std::optional<NodeId> found = foreign_part(part, bound)) return found;
    }
    return std::nullopt;
  }

  // Shannon expansion: split on each foreign part, until the body speaks of the bound member alone.
  Formula quantifier(const Node& node) {
    const std::optional<NodeId> part = foreign_part(node.operands[0], Word{1} << *node.target.variable);
    if (!part) {
      const bool all = node.form == Form::all;
      const Formula body = operand(node.operands[0]).negated_if(all);
      const std::uint32_t family = node.target.carrier.index;
      return (node.of_traces ? some_member_end(node, body) : f_.some_member(family, body)).negated_if(all);
    }
    charge(node, node.span.end - node.span.begin, fixed_.size());
    const Formula condition = operand(*part);
    fixed_[*part] = logic::truth;
    const Formula then = quantifier(node);
    fixed_[*part] = logic::falsity;
    const Formula otherwise = quantifier(node);
    fixed_.erase(*part);
    return f_.choose(condition, then, otherwise);
  }

  // An inner quantifier that mentions our variable leaves formulas of the whole trace in the body. Those too
  // must be split out: they have no value at a member's last event.
  Formula some_member_end(const Node& node, Formula body, std::size_t depth = 0) {
    for (const logic::Term term : logic::Walk().discover(f_, body)) {
      if (term.is_path || !f_[term.formula()].of_traces()) continue;
      charge(node, f_.size(), depth);
      const auto given = [&](Formula value) {
        logic::Rewriter fix(f_, [&](Formula part) { return part == term.formula() ? value : part; });
        return some_member_end(node, fix(body), depth + 1);
      };
      const Formula then = given(logic::truth);
      return f_.choose(term.formula(), then, given(logic::falsity));
    }
    return f_.some_member_end(node.target.carrier.index, body);
  }

  void charge(const Node& quantifier, std::size_t work, std::size_t depth) {
    work_ += work;
    if (work_ / work_per_stage <= limits_.stages && depth <= limits_.nesting) return;
    spec_.source.fail(
        quantifier.span, "this quantifier splits into too many cases",
        "group the parts that do not mention its variable in parentheses, or raise --max-stages");
  }

  // Balanced, so that a long list nests little.
  Path fold(std::span<const Path> parts, Path (logic::Formulas::*join)(Path, Path)) {
    if (parts.size() == 1) return parts[0];
    const Path left = fold(parts.first(parts.size() / 2), join);
    return (f_.*join)(left, fold(parts.subspan(parts.size() / 2), join));
  }

  Path back_any() {
    if (!back_any_) {
      std::vector<Path> moves;
      for (const Carrier carrier : all_carriers(spec_.alphabet)) moves.push_back(f_.back({carrier}));
      back_any_ = fold(moves, &logic::Formulas::choice);
    }
    return *back_any_;
  }

  Path path(const Node& node) {
    std::vector<Path> parts;
    parts.reserve(node.operands.size());
    for (const NodeId id : node.operands) parts.push_back(paths_[id]);
    switch (path_form(node.form)) {
      case PathForm::named: return paths_[spec_.paths[node.index].body];
      case PathForm::back: return f_.back(move(node.target));
      case PathForm::guard: return f_.guard(meanings_[node.operands[0]]);
      case PathForm::prev: return f_.prev(move(node.target), meanings_[node.operands[0]]);
      case PathForm::sequence: return fold(parts, &logic::Formulas::sequence);
      case PathForm::choice: return fold(parts, &logic::Formulas::choice);
      case PathForm::star: return f_.star(parts[0]);
      case PathForm::repeat: return f_.repeat(parts[0], node.least, node.most);
      case PathForm::back_any: break;
    }
    return back_any();
  }

  static constexpr std::size_t work_per_stage = 20;  // Bytes of text or nodes gone through again.

  const Spec& spec_;
  const Limits& limits_;
  logic::Formulas& f_;
  std::vector<Formula>& meanings_;
  std::vector<Path> paths_;
  DataLowering data_;
  std::optional<Path> back_any_;
  std::map<NodeId, Formula> fixed_;
  std::size_t work_ = 0;
};

}  // namespace

logic::Theory lower(const Spec& spec, const Limits& limits, Meanings* meanings, Evaluation evaluation) {
  logic::Theory theory{.alphabet = spec.alphabet, .opening = spec.opening, .infinite = spec.infinite};
  Meanings lowered;
  lowered.formulas.resize(spec.nodes.size());
  lowered.operators.resize(spec.nodes.size());
  Lowering(spec, limits, theory, lowered, evaluation).run();
  lower_outward(spec, limits, theory.formulas, lowered);
  lower_records(spec, limits, theory.alphabet.records);
  const auto named = [&](const std::vector<Definition>& definitions, bool of_traces) {
    std::vector<logic::Named> list;
    for (const auto& [name, span, body] : definitions) {
      if (spec.nodes[body].of_traces != of_traces) continue;
      const bool outward = spec.nodes[body].outward;
      list.push_back({name, outward ? logic::truth : lowered.formulas[body], spec.source.line(span),
                      outward ? lowered.outward[body] : std::nullopt});
    }
    return list;
  };
  theory.lets = named(spec.lets, false);
  theory.rules = named(spec.rules, false);
  theory.finals = named(spec.finals, true);
  theory.assumptions = named(spec.assumptions, false);
  lower_conditions(spec, lowered.formulas, theory);
  for (const Machine& machine : spec.automata)
    theory.automata.push_back(lower_automaton(spec, machine, limits));
  for (const Machine& model : spec.models)
    theory.models.push_back({model.process, model.system, model.states});
  if (meanings != nullptr) *meanings = std::move(lowered);
  return theory;
}

}  // namespace hearsay::spec

#include "cascade/compiler.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "cascade/machine_stages.h"

namespace hearsay::cascade {
namespace {

using logic::Formula;
using logic::Kind;
using logic::PathKind;

std::uint64_t key(logic::Path path, Signal goal) { return std::uint64_t{path.id} << 32 | goal.code; }

/// Whether the move leads to at most one event, along a carrier that the event lies on.
bool stays_on_lifeline(logic::Move move) {
  return move.own_member || move.carrier.kind == Carrier::Kind::process;
}

Signal guard_of(const Form& form, std::uint32_t cell) {
  const auto entry = std::ranges::find(form, cell, &Form::value_type::first);
  return entry == form.end() ? low : entry->second;
}

}  // namespace

Compiler::Compiler(logic::Theory& theory, Builder& builder, Translations translations)
    : theory_(theory), formulas_(theory.formulas), builder_(builder), translations_(std::move(translations)) {
  signal(logic::truth);  // The test of a bare `back`, which is no operand of it.
}

Signal Compiler::signal(Formula formula) {
  // A translation calls back in here, and may need a node that an outer call has listed but not yet reached.
  // So nodes are compiled on demand from a stack, and not in the order of one walk.
  std::vector<logic::Term> pending{logic::Term::of(formula)};
  while (!pending.empty()) {
    signals_.resize(formulas_.size());
    done_[0].resize(formulas_.size());
    done_[1].resize(formulas_.path_count());
    const logic::Term term = pending.back();
    const auto done = [&](logic::Term t) { return done_[t.is_path ? 1 : 0][t.number]; };
    const std::size_t before = pending.size();
    for (const logic::Term operand : logic::operands(formulas_, term)) {
      if (!done(operand)) pending.push_back(operand);
    }
    if (pending.size() != before) continue;
    pending.pop_back();
    if (!term.is_path && !done(term)) {
      const Signal compiled = compile(term.formula());
      signals_[term.number] = compiled;
    }
    done(term) = true;
  }
  return known(formula);
}

Signal Compiler::compile(Formula formula) {
  const logic::Node node = formulas_[formula];
  if ((node.kind == Kind::y_leq || node.kind == Kind::l_leq) && translations_.eliminate_constant) {
    return signal(translations_.eliminate_constant(formula));
  }
  switch (node.kind) {
    case Kind::constant: return high;
    case Kind::conjunction: return builder_.both(known(node.left()), known(node.right()));
    case Kind::difference: return builder_.differ(known(node.left()), known(node.right()));
    case Kind::test: return builder_.test(node.index());
    case Kind::on_process: return builder_.on(node.index());
    case Kind::some_member: return builder_.some_member(node.index(), known(node.right()));
    case Kind::y_leq: return builder_.query(node.precedence());
    case Kind::end_at: return back(logic::Move::process(node.index()), known(node.right()));
    case Kind::end_maximal:
      return signal(logic::expand_end_maximal(formulas_, theory_.alphabet.processes.size(), node.right()));
    case Kind::l_leq: return last_precedence(node.precedence());
    case Kind::some_member_end: return builder_.member_count(node.index(), known(node.right()));
    case Kind::accepts: {
      const logic::Automaton& automaton = theory_.automata[node.index()];
      return translations_.distribute_automaton ? translations_.distribute_automaton(*this, automaton)
                                                : automaton_accepts(builder_, automaton.dfa);
    }
    case Kind::data: return data_outputs(node.index())[node.b];
    case Kind::diamond: break;
  }
  if (const std::optional<logic::Parity> parity = formulas_.as_parity(formula)) {
    return builder_.toggle(parity->move.carrier, known(parity->counted));
  }
  return through(node.path(), known(node.right()));
}

std::vector<Signal> Compiler::data_outputs(std::uint32_t index) {
  const logic::DataOperator& data = formulas_.data().operators[index];
  const bool is_modality = data.kind == logic::DataFunction::Kind::modality;
  const bool has_carrier =
      is_modality && (data.reach == logic::Reach::step || data.reach == logic::Reach::lifeline);
  Stage stage{.kind = StageKind::data,
              .carrier = has_carrier ? data.carrier : Carrier::log(),
              .family = data.family.value_or(no_family),
              .outputs = is_modality ? 2U : 1U,
              .data = index};
  for (const Formula input : formulas_.inputs(index)) stage.inputs.push_back(known(input));
  return builder_.add(std::move(stage));
}

// At the closing event L(i) is Y(i). L(i, j) is L(i) itself if that lies on j, and else Y(i, j).
Signal Compiler::last_precedence(const logic::Precedence& precedence) {
  const Signal direct = builder_.query({precedence.first, std::nullopt, precedence.last});
  if (!precedence.second || precedence.second == precedence.first) return direct;
  const Signal on_second = back(logic::Move::process(precedence.first), builder_.on(*precedence.second));
  return builder_.choose(on_second, direct, builder_.query(precedence));
}

Signal Compiler::back(logic::Move move, Signal goal) { return through(formulas_.back(move), goal); }

Signal Compiler::through(logic::Path path, Signal goal) {
  if (const logic::PathNode node = formulas_[path]; node.kind == PathKind::back) {
    goal = builder_.given_on(node.move().carrier, goal);
  }
  if (goal == low) return low;
  if (const auto found = reached_.find(key(path, goal)); found != reached_.end()) return found->second;
  // Paths of tests alone make no stage, so the limit on stages would never stop them.
  constexpr std::size_t steps_per_stage = 4;
  if (reached_.size() / steps_per_stage > builder_.limits().stages) {
    throw Error(fmt::format("the paths are too long for {}", counted(builder_.limits().stages, "stage")),
                "use smaller repetition counts, or raise --max-stages");
  }
  const Signal result = derive(path, goal);
  reached_.emplace(key(path, goal), result);
  return result;
}

Signal Compiler::derive(logic::Path path, Signal goal) {
  const logic::PathNode node = formulas_[path];
  switch (node.kind) {
    case PathKind::test: return builder_.both(known(node.test()), goal);
    case PathKind::sequence: return through(node.left(), through(node.right(), goal));
    case PathKind::choice: {
      const Signal left = through(node.left(), goal);
      return builder_.either(left, through(node.right(), goal));
    }
    case PathKind::back: {
      const logic::Move move = node.move();
      if (move.carrier.kind != Carrier::Kind::family || move.own_member)
        return builder_.reset(move.carrier, goal, low);
      return builder_.some_member(move.carrier.index, back({move.carrier, true}, goal));
    }
    case PathKind::prev:
      if (!stays_on_lifeline(node.move())) break;
      return builder_.reset(node.move().carrier, builder_.both(known(node.test()), goal),
                            !known(node.test()));
    case PathKind::star: break;
  }
  return solve(path, goal);
}

Signal Compiler::solve(logic::Path path, Signal goal) {
  const auto test = [&](Formula formula) { return known(formula); };
  const PathSystem system = solve_path(builder_, formulas_, path, goal, test);
  const std::vector<Signal> outputs = add_path_stage(system.cells);
  Signal value = low;
  for (const auto& [cell, guard] : system.value) {
    value = builder_.either(value, cell == always ? guard : builder_.both(guard, outputs[cell]));
  }
  // A cell that stores the value already is `previously` of it: `before` and `previously once` need no more.
  for (std::size_t cell = 0; cell < outputs.size(); ++cell) {
    const auto& [move, next] = system.cells[cell];
    if (next == system.value) reached_.emplace(key(formulas_.back(move), value), outputs[cell]);
  }
  return value;
}

std::vector<Signal> Compiler::add_path_stage(const std::vector<Cell>& cells) {
  if (cells.empty()) return {};
  const auto& [move, first_next] = cells.front();
  if (cells.size() == 1 && stays_on_lifeline(move)) {
    return {builder_.reset(move.carrier, guard_of(first_next, always), guard_of(first_next, 0))};
  }
  Stage stage{StageKind::path, move.carrier, move.own_member ? move.carrier.index : no_family};
  stage.outputs = cells.size();
  std::map<Form, std::vector<std::uint32_t>> targets;
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    stage.cells.push_back(cells[cell].move.carrier);
    targets[cells[cell].next].push_back(cell);
  }
  InputNumbers input(stage);
  for (const auto& [form, to] : targets) {
    std::map<Signal, std::vector<std::uint32_t>> from;
    for (const auto& [cell, guard] : form) {
      if (cell == always) {
        stage.terms.push_back({input(guard), {}, to});
      } else {
        from[guard].push_back(cell);
      }
    }
    for (auto& [guard, group] : from) stage.terms.push_back({input(guard), std::move(group), to});
  }
  return builder_.add(std::move(stage));
}

}  // namespace hearsay::cascade

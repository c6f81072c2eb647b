#include "explain/recorder.h"

#include <algorithm>
#include <bit>
#include <map>
#include <utility>

#include "base/distinct.h"
#include "run/data/machine.h"
#include "spec/lower.h"
#include "translate/pipeline.h"

namespace hearsay::explain {
namespace {

using spec::Form;

std::vector<bool> nodes_in_use(const spec::Spec& spec) {
  std::vector<bool> used(spec.nodes.size());
  for (const auto* list : {&spec.rules, &spec.assumptions, &spec.finals}) {
    for (const spec::Definition& definition : *list) used[definition.body] = true;
  }
  for (std::size_t id = spec.nodes.size(); id-- > 0;) {
    if (!used[id]) continue;
    const spec::Node& node = spec.nodes[id];
    for (const spec::NodeId operand : node.operands) used[operand] = true;
    if (node.form == Form::let) used[spec.lets[node.index].body] = true;
    if (node.form == Form::path) used[spec.paths[node.index].body] = true;
  }
  return used;
}

}  // namespace

/// Formulas that are equal, or each other's negation, share a column.
struct Recorder::Columns {
  std::vector<logic::Named> formulas;
  std::map<logic::Formula, std::uint32_t> numbers;

  Place place(logic::Formula formula) {
    const auto [entry, added] = numbers.try_emplace(formula.positive(), formulas.size());
    if (added) formulas.push_back({"", formula.positive()});
    return {entry->second, formula.negated()};
  }
};

/// Only the stepper tells one member's value from another's.
struct Recorder::MemberRun {
  MemberRun(const cascade::Cascade& cascade, const run::data::MachineOptions& options)
      : layout(cascade),
        states(cascade.alphabet, layout),
        machine(cascade.has_data() ? std::make_unique<run::data::Machine>(cascade, options) : nullptr),
        stepper(cascade, layout, machine.get()),
        tests(words_for(cascade.alphabet.tests.size())) {}

  run::Layout layout;
  run::States states;
  std::unique_ptr<run::data::Machine> machine;
  run::Stepper stepper;
  run::RowFinder accesses;
  std::vector<Word> tests;
};

Recorder::Recorder(const spec::Spec& spec, const Limits& limits, const log::TimeOptions& times)
    : places_(spec.nodes.size()) {
  spec::Meanings meanings;
  logic::Theory theory = spec::lower(spec, limits, &meanings);
  const std::vector<bool> used = nodes_in_use(spec);
  Columns closed;
  Columns open;
  Columns finals;
  operator_numbers_ = meanings.operators;
  inputs_.resize(theory.formulas.data().operators.size());
  for (spec::NodeId id = 0; id < spec.nodes.size(); ++id) {
    const spec::Node& node = spec.nodes[id];
    const int variables = std::popcount(node.free_variables);
    if (!used[id] || node.is_path() || node.is_term() || node.has_this) continue;
    if (node.is_data && !(node.outward && node.form == Form::relation))
      watch_operator(node, operator_of(id), theory.formulas, closed, open);
    if (node.outward || variables > (node.of_traces ? 0 : 1)) continue;
    Columns& columns = node.of_traces ? finals : variables == 0 ? closed : open;
    places_[id] = columns.place(meanings.formulas[id]);
    if (node.form == Form::before && !node.is_data) befores_.push_back(id);
  }
  sort_distinct(operators_);
  const run::data::MachineOptions options{limits, times};
  theory.rules.clear();
  theory.assumptions.clear();
  theory.models.clear();
  theory.finals.clear();
  if (!open.formulas.empty()) {
    open_ = translate::build_cascade(theory, {.probes = std::move(open.formulas), .limits = limits});
    members_ = std::make_unique<MemberRun>(open_, options);
  }
  theory.finals = std::move(finals.formulas);
  closed_ =
      translate::build_cascade(std::move(theory), {.probes = std::move(closed.formulas), .limits = limits});
  if (spec.infinite) machine_ = std::make_unique<run::data::Machine>(closed_, options);
  runner_.emplace(closed_, run::EngineKind::block, run::signals_of(closed_.probes), nullptr, machine_.get());
}

void Recorder::watch_operator(const spec::Node& node, std::uint32_t data, logic::Formulas& formulas,
                              Columns& closed, Columns& open) {
  using logic::DataFunction;
  operators_.push_back(data);
  Inputs& inputs = inputs_[data];
  inputs.is_open = node.free_variables != 0;
  Columns& columns = inputs.is_open ? open : closed;
  inputs.needed = columns.place(formulas.inputs(data)[DataFunction::needed_input]);
  if (node.form != Form::relation)
    inputs.candidate = columns.place(formulas.inputs(data)[DataFunction::candidate_input]);
  if (node.aggregate == logic::Aggregate::none) return;
  // This keeps the aggregate's stage, whose values are read from the machine.
  const std::optional<std::uint32_t> family = formulas.data().operators[data].family;
  closed.place(family ? formulas.some_member(*family, formulas.output(data)) : formulas.output(data));
}

Recorder::~Recorder() = default;

void Recorder::start(const order::Batch& batch) {
  batch_ = &batch;
  next_ = 0;
  columns_ = &runner_->run(batch);
  if (!members_) return;
  if (members_->machine) members_->machine->start(batch);
  members_->states.make_room(batch);
  members_->accesses.start(batch, members_->states);
}

void Recorder::add(RecordedEvent& event) {
  event.values.assign(words_for(open_bit(event.ties.size(), 0)), 0);
  for (std::size_t column = 0; column < closed_.probes.size(); ++column)
    or_bit(event.values.data(), column, columns_->get(column, next_));
  if (members_) add_member_values(event);
  ++next_;
}

void Recorder::add_member_values(RecordedEvent& event) {
  for (std::size_t test = 0; test < batch_->tests.columns(); ++test)
    put_bit(members_->tests.data(), test, batch_->tests.get(test, next_));
  members_->stepper.step(members_->tests.data(), members_->accesses.next());
  std::size_t member = 0;
  for (std::size_t tie = 0; tie < event.ties.size(); ++tie) {
    const Carrier carrier = event.ties[tie].carrier;
    member = tie != 0 && event.ties[tie - 1].carrier == carrier ? member + 1 : 0;
    if (carrier.kind != Carrier::Kind::family) continue;
    for (std::size_t column = 0; column < open_.probes.size(); ++column) {
      or_bit(event.values.data(), open_bit(tie, column),
             members_->stepper.value(open_.probes[column].signal, member));
    }
  }
}

void Recorder::finish() {
  if (!members_) return;
  if (members_->machine) members_->machine->finish();
  for (std::uint32_t family = 0; family < batch_->families.size(); ++family) {
    run::RowTable& rows = members_->states[Carrier::family(family)];
    for (const order::Link& link : batch_->families[family].ended)
      std::fill_n(rows.row(link.slot), rows.words, 0);
  }
}

void Recorder::close() { finals_ = runner_->finals(); }

void Recorder::end_execution() {
  runner_->reset();
  if (members_) members_->states.clear();
  if (members_ && members_->machine) members_->machine->reset();
}

}  // namespace hearsay::explain

#include "mpi/data_rules.h"

#include <algorithm>

#include "base/text.h"
#include "mpi/wire.h"

namespace hearsay::mpi {
namespace {

using check::Job;

/// Only `label` wants the values of lets.
std::vector<Job::OutwardColumn> outward_claims(const Job& job) {
  std::vector<Job::OutwardColumn> columns = job.outward_columns();
  std::erase_if(columns, [&](Job::OutwardColumn column) { return column.column >= job.claims(); });
  return columns;
}

// With no lateness, no deadline passes before the end.
run::data::MachineOptions machine_options(const check::Sources& logs,
                                          const std::vector<Job::OutwardColumn>& outward) {
  run::data::MachineOptions options{
      .limits = logs.read.limits, .times = {logs.read.date_order, logs.read.time_format}, .live = true};
  for (const Job::OutwardColumn column : outward) options.outputs.push_back(column.root);
  return options;
}

}  // namespace

DataRules::DataRules(const Task& task, const check::FileOrder& files, check::Tally& tally)
    : task_(task),
      files_(files),
      tally_(tally),
      outward_(outward_claims(task.job)),
      machine_(task.job.cascade, machine_options(task.logs, outward_)),
      texts_(task.logs.read.limits) {}

void DataRules::watch(std::vector<std::unique_ptr<log::Reader>>& readers) {
  if (!outward_.empty() && task_.job.cascade.alphabet.time_field) clock_.emplace(machine_, readers, [] {});
}

std::vector<DataRules::Violation> DataRules::settle(const order::Batch& batch,
                                                    std::span<const order::Stamp> stamps) {
  if (outward_.empty()) return {};
  const run::data::EventNumber first = machine_.events() - batch.count;
  for (const run::data::Ticket& ticket : machine_.opened()) {
    Open& open = open_[ticket.event];
    if (open.verdicts++ != 0) continue;
    const std::size_t event = ticket.event - first;
    open.key = {.stamp = stamps[event], .spot = files_.spot(*batch.details, event)};
  }
  return take_verdicts(&batch);
}

std::vector<DataRules::Violation> DataRules::close(World& world, bool is_cut_off) {
  if (outward_.empty()) return {};
  if (clock_) clock_->end_execution();
  serial::ByteWriter own;
  own.number(is_cut_off ? 1 : 0);
  write_decimal(own, machine_.greatest_time());
  world.tell_all(own);
  for (std::uint32_t writer = 0; writer < world.size(); ++writer) {
    serial::ByteReader in = world.from(writer);
    is_cut_off |= in.number() != 0;
    machine_.greatest_time() = std::max(machine_.greatest_time(), read_decimal(in));
  }
  machine_.close(!is_cut_off);
  return take_verdicts(nullptr);
}

std::vector<DataRules::Violation> DataRules::take_verdicts(const order::Batch* batch) {
  std::vector<check::LateViolation> late;
  try {
    late =
        texts_.update(machine_, outward_, batch, machine_.events() - (batch == nullptr ? 0 : batch->count));
  } catch (const Error& full) {
    throw Error(
        full.location(),
        "more than " + counted(task_.logs.read.limits.waiting, "event") +
            " wait for a verdict on one rank, each with its text",
        "raise --max-waiting, or use `hearsay check`, which reads the files twice and needs far less");
  }
  std::vector<Violation> violations;
  for (check::LateViolation& violation : late) {
    violations.push_back({open_.at(violation.verdict.event).key, std::move(violation.origin)});
    violations.back().key.claim = violation.claim;
    ++tally_.violations[violation.claim];
  }
  for (const run::data::LateVerdict& verdict : machine_.verdicts()) {
    if (verdict.value == run::data::Truth::undecided) ++tally_.undecided[outward_[verdict.output].column];
    if (--open_.at(verdict.event).verdicts == 0) open_.erase(verdict.event);
  }
  machine_.verdicts().clear();
  return violations;
}

}  // namespace hearsay::mpi

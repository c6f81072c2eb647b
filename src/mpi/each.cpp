// Under --each every file is a trace of its own. A rank checks its files as `check` would, and rank 0 adds up
// their totals in the order of the command line.
#include <string_view>
#include <unordered_map>

#include "check/log_run.h"
#include "mpi/runs.h"
#include "mpi/wire.h"
#include "report/findings.h"

namespace hearsay::mpi {
namespace {

void check_file(const Task& task, std::uint32_t file, Findings& findings, serial::ByteWriter& totals) {
  check::Sources sources = task.logs;
  sources.files = {task.logs.files[file]};
  sources.is_part = true;
  check::LogRun run(task.job, std::move(sources));
  std::uint64_t found = 0;
  const auto hold = [&](const report::Finding& finding) {
    findings.hold({.execution = file, .stamp = found++, .claim = finding.claim}, finding);
  };
  report::find_all(task.job, run, {.show = task.show}, {hold});
  write_tally(totals, run.verdicts().tally);
  write_finals(totals, run.verdicts().finals);
  write_observations(totals, run.observations());
  if (run.machine() != nullptr) write_remarks(totals, run.machine()->remarks());
}

}  // namespace

void run_each(const Task& task, World& world, Findings& findings) {
  const std::vector<std::string>& files = task.logs.files;
  for (std::uint32_t file = world.rank(); file < files.size(); file += world.size())
    check_file(task, file, findings, world.to(0));
  world.exchange();
  if (world.rank() != 0) return;
  std::vector<serial::ByteReader> packets;
  packets.reserve(world.size());
  for (std::uint32_t writer = 0; writer < world.size(); ++writer) packets.push_back(world.from(writer));
  check::Verdicts& verdicts = findings.verdicts;
  verdicts.list_files(files);
  std::unordered_map<std::string_view, std::uint32_t> first_places;  // A file may be named twice.
  for (std::uint32_t file = 0; file < files.size(); ++file) {
    serial::ByteReader& in = packets[owner_of(file, world)];
    absorb_tally(in, verdicts.tally);
    const std::vector<run::FinalVerdict> finals = read_finals(in);
    verdicts.add_execution(finals);
    const std::uint32_t place = first_places.try_emplace(files[file], file).first->second;
    if (verdicts.tally.events != verdicts.credited.events) verdicts.credit_file(place, finals);
    findings.observations.add(read_observations(in));
    if (findings.data) findings.absorb_remarks(in);
  }
}

}  // namespace hearsay::mpi

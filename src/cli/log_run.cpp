#include "cli/log_run.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>

#include "base/interrupt.h"
#include "base/text.h"
#include "check/vacuity.h"

namespace hearsay::cli {

bool Verdicts::violated() const {
  return std::ranges::any_of(tally.violations, [](std::uint64_t count) { return count != 0; }) ||
         (ending == Ending::complete && !std::ranges::all_of(finals, &run::FinalVerdict::holds));
}

void Verdicts::add_execution(const std::vector<run::FinalVerdict>& verdicts) {
  finals.resize(verdicts.size());
  for (std::size_t k = 0; k < verdicts.size(); ++k) {
    finals[k].holds &= verdicts[k].holds;
    for (const run::MemberCount& member_count : verdicts[k].failing) {
      const auto known = std::ranges::find(finals[k].failing, member_count.wire, &run::MemberCount::wire);
      (known == finals[k].failing.end()
           ? finals[k].failing.emplace_back(run::MemberCount{member_count.wire, member_count.family})
           : *known)
          .add(member_count);
    }
  }
}

LogRun::LogRun(const check::Job& job, const SpecOptions& spec, const LogOptions& logs)
    : job_(job),
      strict_(logs.strict),
      logs_(logs.resolve(job.cascade.alphabet, spec)),
      runner_(
          job.cascade, logs.engine_kind(), job.watched(),
          [this](std::uint32_t family, std::uint32_t slot) { return stream_->member_name(family, slot); }),
      verdicts_{check::Tally(job)} {}

bool is_pipe(const std::string& file) {
  struct stat status{};
  return (file == "-" ? fstat(STDIN_FILENO, &status) : stat(file.c_str(), &status)) == 0 &&
         !S_ISREG(status.st_mode);
}

bool LogRun::reads_pipe() const { return std::ranges::any_of(logs_.files, is_pipe); }

const Verdicts& LogRun::run(const Visitor& visit) {
  catch_interrupts();
  try {
    read_all(visit);
  } catch (const Interrupted&) {
    verdicts_.ending = Ending::interrupted;
    verdicts_.add_execution(runner_.finals());
  }
  progress_.clear();
  if (verdicts_.ending != Ending::complete) return verdicts_;
  if (files_) observations_.sort();
  if (observations_.cut_off) {
    verdicts_.ending = Ending::cut_off;
    return verdicts_;
  }
  try {
    check::require_events(job_, verdicts_.tally, log_name_);
  } catch (const Error&) {
    report_warnings();  // They usually name the misspelling behind it.
    throw;
  }
  return verdicts_;
}

void LogRun::read_all(const Visitor& visit) {
  const Alphabet& alphabet = job_.cascade.alphabet;
  std::vector<std::unique_ptr<log::Reader>> readers =
      log::open_readers(alphabet, logs_.files, logs_.read, observations_);
  log_name_ = readers.front()->name();
  if (readers.size() > 1 && readers.size() == logs_.files.size()) {
    files_.emplace(logs_.files);
    runner_.name_least_members();
  }
  stream_ = order::open_stream(alphabet, std::move(readers), logs_.order);
  while (const order::Batch* batch = stream_->next()) {
    const BitColumns& values = runner_.run(*batch);
    visit(*batch, values);
    if (stop_after_) {
      order::Batch head = *batch;
      head.count = *stop_after_;
      head.families.assign(head.families.size(), {});
      verdicts_.tally.add(job_, head, values);
      verdicts_.ending = Ending::stopped;
      verdicts_.finals.clear();
      return;
    }
    verdicts_.tally.add(job_, *batch, values, files());
    progress_.update(verdicts_.tally.events);
    if (batch->ends_execution) {
      verdicts_.add_execution(runner_.finals());
      runner_.reset();
    } else if (interrupt_requested()) {
      throw Interrupted();
    }
  }
}

bool LogRun::report_warnings() {
  if (verdicts_.ending == Ending::stopped) return false;
  if (verdicts_.ending == Ending::interrupted) {
    print_note("interrupted before the end of the log");
    return !verdicts_.violated();
  }
  return print_log_warnings(job_, verdicts_.tally, observations_, stream_->missing_sends(), strict_);
}

bool print_log_warnings(const check::Job& job, const check::Tally& tally,
                        const log::Observations& observations, std::uint64_t more_missing_sends,
                        bool strict) {
  const bool fails = print_warnings(check::find_warnings(job, tally, observations), strict);
  if (const std::uint64_t dropped = observations.missing_sends + more_missing_sends; dropped != 0) {
    print_note("ignored " + counted(dropped, "receive") + " whose message was never sent");
  }
  if (observations.cut_off) std::fprintf(stderr, "%s\n", observations.cut_off->what());
  return fails || observations.cut_off;
}

}  // namespace hearsay::cli

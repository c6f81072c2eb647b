// A rank runs every event that it can, and plays a round when it has none. Files are read ahead, by all ranks
// in the same round, since a rank that parsed alone would keep the others waiting for its messages.

#include "mpi/deadlock.h"
#include "mpi/router.h"
#include "mpi/runs.h"

namespace hearsay::mpi {
namespace {

/// Chunks that each file is read ahead by. The last is read while there is still one to run, so that its
/// routes are known in time.
constexpr std::size_t depth = 3;

/// Events in a batch. After a wait they are few, so that the other ranks soon have messages to go on with.
/// Else the ranks would take turns.
constexpr std::uint32_t fewest_events = 64;
constexpr std::uint32_t most_events = 2048;

/// Only all ranks together can tell what a full waiting room means.
order::OrderOptions with_endless_room(order::OrderOptions options) {
  options.limits.waiting = SIZE_MAX;
  return options;
}

class HostLogs {
 public:
  HostLogs(const Task& task, World& world, Share& share, Findings& findings)
      : task_(task),
        world_(world),
        findings_(findings),
        merger_(task.job.cascade.alphabet, task.logs.files, with_endless_room(task.logs.order)),
        runner_(
            task.job.cascade, task.logs.engine, task.job.watched(),
            [this](std::uint32_t family, std::uint32_t slot) {
              return merger_.lifelines().member_name(family, slot);
            },
            findings.data ? &findings.data->machine() : nullptr),
        stamps_(task.job.cascade.alphabet, false),
        router_(task, world, merger_, runner_, stamps_) {
    runner_.name_least_members();
    for (Share::File& file : share.files()) files_.push_back({&file});
  }

  void run() {
    for (RoundStatus status{.needs_input = true};
         status.sent || status.needs_input || status.unfinished || status.waiting;) {
      if (status.needs_input) {
        read_ahead();
      } else if (!status.sent && status.can_force) {
        force_files();
      } else if (!status.sent) {
        settle_deadlock(task_, world_, merger_, router_, findings_.observations, !status.unfinished);
      }
      run_ready();
      status = router_.exchange(own_status(), [this] { run_ready(); });
    }
    findings_.observations.missing_sends += merger_.messages().dropped_receives();
    findings_.note_guess(router_.directory().find_guess());
    findings_.end_execution(runner_);
  }

 private:
  struct File {
    Share::File* source;
    std::vector<std::unique_ptr<order::Chunk>> ahead;
  };

  void read_ahead() {
    for (File& file : files_) {
      while (file.ahead.size() < depth && file.source->read(records_))
        router_.announce(*file.ahead.emplace_back(merger_.resolve(file.source->number, records_)),
                         file.source->number);
    }
  }

  bool start_next_chunk(File& file) {
    if (merger_.has_events(file.source->number) || file.ahead.empty()) return false;
    router_.join_local_ends(*file.ahead.front());
    merger_.start(file.source->number, std::move(file.ahead.front()));
    file.ahead.erase(file.ahead.begin());
    return true;
  }

  void force_files() {
    if (is_full(task_, merger_.room())) return;
    for (File& file : files_) {
      start_next_chunk(file);
      merger_.force(file.source->number);
    }
  }

  void run_ready() {
    std::uint32_t enough = world_.size() == 1 ? most_events : fewest_events;
    router_.collect();
    for (bool more = true; more;) {
      while (const order::Batch* batch = merger_.next(enough)) {
        enough = std::min(enough + enough / 8, most_events);
        findings_.add(*batch, runner_.run(*batch), stamps_.add(*batch));
        router_.dispatch(*batch);
      }
      more = router_.collect();
      for (File& file : files_) more |= !merger_.is_stuck(file.source->number) && start_next_chunk(file);
    }
  }

  RoundStatus own_status() {
    bool needs_input = false;
    bool unfinished = false;
    for (const File& file : files_) {
      needs_input |= !file.source->exhausted && file.ahead.empty();
      unfinished |= !file.source->exhausted || !file.ahead.empty() || merger_.has_events(file.source->number);
    }
    return {.needs_input = needs_input,
            .unfinished = unfinished,
            .can_force = unfinished && !is_full(task_, merger_.room()),
            .waiting = merger_.room().size() != 0};
  }

  const Task& task_;
  World& world_;
  Findings& findings_;
  std::vector<File> files_;
  order::Merger merger_;
  run::Runner runner_;
  order::Stamps stamps_;
  Router router_;
  log::Records records_;
};

}  // namespace

void run_host_logs(const Task& task, World& world, Share& share, Findings& findings) {
  HostLogs(task, world, share, findings).run();
}

}  // namespace hearsay::mpi

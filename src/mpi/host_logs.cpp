// In each round a rank runs every event that it can. Files are read ahead, by all ranks in the same round,
// since a rank that parsed alone would keep the others waiting for its messages.

#include "mpi/courier.h"
#include "mpi/runs.h"

namespace hearsay::mpi {
namespace {

class HostLogs {
 public:
  HostLogs(const Task& task, World& world, Findings& findings)
      : findings_(findings),
        merger_(task.job.cascade.alphabet, task.logs.files, {.limits = task.logs.order.limits}),
        runner_(task.job.cascade, task.engine, task.job.watched(),
                [this](std::uint32_t family, std::uint32_t slot) {
                  return merger_.lifelines().member_name(family, slot);
                }),
        courier_(task, world, merger_, runner_) {
    std::vector<std::unique_ptr<log::Reader>> readers = findings.open_files();
    for (std::uint32_t number = 0; number < readers.size(); ++number) {
      if (readers[number]) files_.push_back({number, std::move(readers[number])});
    }
  }

  std::vector<run::FinalVerdict> run() {
    for (Mood mood{.hungry = true}; mood.sent || mood.hungry || mood.unfinished || mood.waiting;) {
      const bool standstill = !mood.sent && !mood.hungry;
      if (mood.hungry || standstill) read_ahead();
      if (standstill) mood.unfinished ? force_files() : courier_.explain_standstill();
      run_ready();
      mood = courier_.exchange(own_mood());
    }
    findings_.survey.missing_sends += merger_.messages().dropped_receives();
    findings_.gather(runner_);
    return runner_.finals(findings_.censuses);
  }

 private:
  struct File {
    std::uint32_t number;
    std::unique_ptr<log::Reader> reader;
    std::vector<std::unique_ptr<order::Chunk>> ahead;
    bool ended = false;
  };

  void read_ahead() {
    const std::size_t depth = files_.size() <= 32 ? 2 : 1;
    std::vector<const order::Chunk*> fresh;
    for (File& file : files_) {
      while (!file.ended && file.ahead.size() < depth) {
        file.ended = !Findings::read(*file.reader, records_);
        if (!file.ended)
          fresh.push_back(file.ahead.emplace_back(merger_.resolve(file.number, records_)).get());
      }
    }
    // Only now, when as many of this rank's own sends are known as can be.
    for (const order::Chunk* chunk : fresh) courier_.request(chunk->batch);
  }

  bool start_next_chunk(File& file) {
    if (merger_.has_events(file.number) || file.ahead.empty()) return false;
    merger_.start(file.number, std::move(file.ahead.front()));
    file.ahead.erase(file.ahead.begin());
    return true;
  }

  void force_files() {
    for (File& file : files_) {
      start_next_chunk(file);
      merger_.force(file.number);
    }
  }

  void run_ready() {
    courier_.take_own_notes();
    for (bool more = true; more;) {
      while (const order::Batch* batch = merger_.next()) {
        findings_.add(*batch, runner_.run(*batch));
        courier_.export_sends();
        courier_.request(*batch);  // An id may serve again.
      }
      more = courier_.take_own_notes();
      for (File& file : files_) more |= !merger_.is_stuck(file.number) && start_next_chunk(file);
    }
  }

  Mood own_mood() {
    Mood mood{.waiting = merger_.room().size() != 0};
    for (const File& file : files_) {
      mood.hungry |= !file.ended && !merger_.is_stuck(file.number);
      mood.unfinished |= !file.ended || !file.ahead.empty() || merger_.has_events(file.number);
    }
    return mood;
  }

  Findings& findings_;
  std::vector<File> files_;
  order::Merger merger_;
  run::Runner runner_;
  Courier courier_;
  log::Records records_;
};

}  // namespace

std::vector<run::FinalVerdict> run_host_logs(const Task& task, World& world, Findings& findings) {
  return HostLogs(task, world, findings).run();
}

}  // namespace hearsay::mpi

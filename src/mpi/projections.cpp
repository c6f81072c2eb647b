// The asynchronous automaton, run as the paper defines it. A process that reaches a shared action posts its
// state to the other participants. Once it has theirs, each takes the same step, and the first of them
// reports it.
#include <algorithm>
#include <deque>
#include <map>

#include "log/rows.h"
#include "mpi/runs.h"
#include "mpi/wire.h"
#include "order/chunk.h"
#include "order/projection_file.h"
#include "run/row_codec.h"

namespace hearsay::mpi {
namespace {

/// A participant's view of a shared event.
struct Post {
  std::vector<Word> tests;
  std::vector<Word> row;
  order::Stamp stamp = 0;
};

struct Projection : order::ProjectionFile {
  Share::File* source = nullptr;
  bool ended = false;
  bool posted = false;                              ///< For the event at `next`.
  std::map<std::uint32_t, std::deque<Post>> posts;  ///< By the process that they come from.
  order::Chunk chunk;                               ///< Takes the records once they have run.
  order::Selection reported;                        ///< Of the chunk's events; `values` has a row for each.
  BitColumns values;
  std::vector<order::Stamp> stamps;  ///< Likewise.
  order::Stamp stamp = 0;            ///< The least that the process's next event can have.
};

class Projections {
 public:
  Projections(const Task& task, World& world, Share& share, Findings& findings)
      : task_(task),
        alphabet_(task.job.cascade.alphabet),
        world_(world),
        findings_(findings),
        watched_(task.job.watched()),
        runner_(task.job.cascade, run::EngineKind::step, {}, {}),
        stepper_(task.job.cascade, runner_.layout()),
        codecs_(run::row_codecs(task.job.cascade, runner_.layout())),
        file_of_(order::files_by_process(alphabet_, task.logs.order.projections)),
        stamps_(alphabet_, true),
        tests_(words_for(alphabet_.tests.size())) {
    for (Share::File& file : share.files()) {
      const std::uint32_t process = task.logs.order.projections[file.number];
      own_[process] = {{process}, &file};
    }
  }

  void run() {
    for (RoundStatus status{.sent = true}; status.sent || status.needs_input || status.waiting;) {
      if (!status.sent && !status.needs_input) refuse_deadlock();
      for (auto& [process, file] : own_) {
        if (!file.has_head() && !file.ended) read(file);
      }
      do {
        for (auto& [process, file] : own_) advance(file);
      } while (take_own_posts());
      status = {};
      for (const auto& [process, file] : own_) {
        status.needs_input |= !file.has_head() && !file.ended;
        status.waiting |= file.has_head();
      }
      status = world_.exchange(status);
      for (std::uint32_t writer = 0; writer < world_.size(); ++writer) take_posts(world_.from(writer));
    }
    findings_.end_execution(runner_);
  }

 private:
  Word* row_of(std::uint32_t process) { return runner_.states()[Carrier::process(process)].row(0); }

  void read(Projection& file) {
    if (file.reported.count() != 0) {
      std::swap(file.chunk.batch.tests, file.records.tests);
      std::swap(file.chunk.batch.on, file.on);
      file.chunk.details = std::move(file.records.details);
      file.reported.gather(gathered_);
      findings_.add(gathered_, file.values, file.stamps);
      file.stamps.clear();
      file.reported.clear();
    }
    file.ended = !file.source->read(file.records);
    if (file.ended) file.records = {};
    file.start(alphabet_);
    file.values.reset(watched_.size(), file.records.count);
  }

  /// Fills `participants_` and `tests_`.
  void look_at_head(const Projection& file) {
    file.find_participants(alphabet_, file_of_, participants_);
    log::read_row(file.records.tests, file.next, tests_.data());
  }

  /// A participant that has not posted for the file's head.
  std::optional<std::uint32_t> blocker_of(Projection& file) {
    const auto found = std::ranges::find_if(participants_, [&](std::uint32_t other) {
      return other != file.process &&
             (file.posts[other].empty() || file.posts[other].front().tests != tests_);
    });
    return found == participants_.end() ? std::nullopt : std::optional(*found);
  }

  void advance(Projection& file) {
    for (; file.has_head(); ++file.next) {
      look_at_head(file);
      if (!std::exchange(file.posted, true)) post(file);
      if (blocker_of(file)) return;
      step(file);
      file.posted = false;
    }
  }

  void post(const Projection& file) {
    const std::uint32_t process = file.process;
    for (const std::uint32_t other : participants_) {
      if (other == process) continue;
      serial::ByteWriter& out = world_.to(owner_of(file_of_[other], world_));
      out.number(other);
      out.number(process);
      out.number(file.stamp);
      for (const Word word : tests_) out.number(word);
      codecs_[process].pack(row_of(process), out.extend(codecs_[process].bytes()));
      ++findings_.sends;
    }
  }

  void take_posts(serial::ByteReader in) {
    while (!in.done()) {
      Projection& file = own_.at(in.number());
      const std::uint64_t process = in.number();
      Post post{tests_, std::vector<Word>(codecs_[process].words()), in.number()};
      for (Word& word : post.tests) word = in.number();
      codecs_[process].unpack(in.raw(codecs_[process].bytes()).data(), post.row.data());
      file.posts[process].push_back(std::move(post));
    }
  }

  bool take_own_posts() {
    serial::ByteWriter& posts = world_.to(world_.rank());
    const bool some = !posts.bytes().empty();
    take_posts(serial::ByteReader(posts.bytes()));
    posts.clear();
    return some;
  }

  void step(Projection& file) {
    accesses_.clear();
    for (const std::uint32_t other : participants_) {
      stamps_.of_process(other) = other == file.process ? file.stamp : file.posts[other].front().stamp;
      accesses_.push_back({Carrier::process(other),
                           other == file.process ? row_of(other) : file.posts[other].front().row.data()});
    }
    if (runner_.layout().words(Carrier::log()) != 0)
      accesses_.push_back({Carrier::log(), runner_.states()[Carrier::log()].row(0)});
    stepper_.step(tests_.data(), accesses_);
    for (const std::uint32_t other : participants_) {
      if (other != file.process) file.posts[other].pop_front();
    }
    const order::Stamp stamp = stamps_.add_event(participants_);
    if (!participants_.empty()) file.stamp = stamps_.of_process(file.process);
    if (!participants_.empty() && participants_.front() != file.process) return;
    for (std::size_t k = 0; k < watched_.size(); ++k)
      file.values.set(k, file.reported.count(), stepper_.value(watched_[k]));
    file.reported.add(file.chunk, file.next);
    file.stamps.push_back(stamp);
  }

  [[noreturn]] void refuse_deadlock() {
    serial::ByteWriter own_heads;
    for (auto& [process, file] : own_) {
      if (!file.has_head()) continue;
      look_at_head(file);
      own_heads.word(process);
      write_blocked_head(own_heads, file.blocked_head(participants_, blocker_of(file).value_or(process)));
    }
    world_.tell_all(own_heads);
    std::vector<std::optional<order::BlockedHead>> heads(file_of_.size());
    for (std::uint32_t writer = 0; writer < world_.size(); ++writer) {
      for (serial::ByteReader in = world_.from(writer); !in.done();) {
        const std::uint32_t process = in.word();
        heads[process] = read_blocked_head(in);
      }
    }
    std::vector<std::string> names(file_of_.size());
    for (std::size_t file = 0; file < task_.logs.files.size(); ++file)
      names[task_.logs.order.projections[file]] = task_.logs.files[file];
    throw order::projections_disagree(alphabet_, heads, names);
  }

  const Task& task_;
  const Alphabet& alphabet_;
  World& world_;
  Findings& findings_;
  std::vector<cascade::Signal> watched_;
  run::Runner runner_;
  run::Stepper stepper_;
  std::vector<run::RowCodec> codecs_;
  std::vector<std::uint32_t> file_of_;
  order::Stamps stamps_;  ///< Given the participants' stamps for each step.
  std::map<std::uint32_t, Projection> own_;

  std::vector<Word> tests_;
  std::vector<std::uint32_t> participants_;
  std::vector<run::RowAccess> accesses_;
  order::Batch gathered_;
};

}  // namespace

void run_projections(const Task& task, World& world, Share& share, Findings& findings) {
  Projections(task, world, share, findings).run();
}

}  // namespace hearsay::mpi

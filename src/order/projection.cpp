#include "order/projection.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>
#include <utility>

#include "order/chunk.h"
#include "order/id_table.h"
#include "order/lifelines.h"
#include "order/values.h"

namespace hearsay::order {
namespace {

class JoinedDetails final : public log::Details {
 public:
  struct Pick {
    std::uint32_t process;
    std::uint32_t event;
  };
  std::vector<std::shared_ptr<const log::Details>> files;
  std::vector<Pick> picks;

  log::Origin origin(std::size_t event) const override {
    return files[picks[event].process]->origin(picks[event].event);
  }
  log::Position position(std::size_t event) const override {
    return files[picks[event].process]->position(picks[event].event);
  }
  log::FieldTexts fields(std::size_t event) const override {
    return files[picks[event].process]->fields(picks[event].event);
  }
};

struct Projection {
  std::unique_ptr<log::Reader> reader;  ///< Null for a process with no file.
  log::Records records;
  BitColumns on;
  std::uint32_t next = 0;
  bool ended = false;

  bool has_head() const { return next < records.count; }
  bool needs_reading() const { return !has_head() && !ended && !records.ends_execution; }
  std::vector<std::string_view> head_ids(std::size_t field) const {
    std::vector<std::string_view> texts;
    for (const log::Id& id : ids_between(records.ids[field], next, next + 1))
      texts.push_back(records.ids[field].text(id));
    return texts;
  }
  std::string head_place() const { return place_of(*records.details, next); }
};

bool same_row(const BitColumns& a, std::size_t a_row, const BitColumns& b, std::size_t b_row) {
  for (std::size_t column = 0; column < a.columns(); ++column) {
    if (a.get(column, a_row) != b.get(column, b_row)) return false;
  }
  return true;
}

class Joiner final : public log::Reader {
 public:
  Joiner(const Alphabet& alphabet, std::vector<std::unique_ptr<log::Reader>> readers,
         const std::vector<std::uint32_t>& processes)
      : alphabet_(alphabet), file_of_(files_by_process(alphabet, processes)), files_(file_of_.size()) {
    if (readers.size() != processes.size()) {
      throw Error("these files are read as one log, so they cannot be projections",
                  "leave out --projection, or else --sort-by");
    }
    name_ = readers.front()->name();
    for (std::size_t index = 0; index < readers.size(); ++index)
      files_[processes[index]].reader = std::move(readers[index]);
    for (Projection& file : files_) file.ended = !file.reader;
    for (std::uint32_t field = 0; field < alphabet.fields.size(); ++field)
      holds_values_.push_back(alphabet.holds_values(field));
  }

  const std::string& name() const override { return name_; }

  bool read(log::Records& records) override {
    if (failure_) std::rethrow_exception(failure_);
    records.ends_execution = false;
    records.ignored_times.clear();
    while (true) {
      take_ready(records);
      if (records.count != 0) return true;
      if (failure_) std::rethrow_exception(failure_);
      const std::uint32_t starved = file_to_read();
      if (starved == no_slot) break;
      refill(files_[starved]);
      const log::IdColumn& times = files_[starved].records.ignored_times;
      for (const log::Id& time : times.ids) records.ignored_times.add(0, times.text(time));
    }
    if (std::ranges::any_of(files_, &Projection::has_head)) refuse_stuck();
    for (Projection& file : files_)
      records.ends_execution |= std::exchange(file.records.ends_execution, false);
    return records.ends_execution || !records.ignored_times.ids.empty();
  }

 private:
  Head head_of(std::uint32_t process) const {
    return {alphabet_, files_[process].on, *files_[process].records.details, files_[process].next, process};
  }

  std::uint32_t file_to_read() {
    for (std::size_t tried = 0; tried < files_.size(); ++tried) {
      last_read_ = (last_read_ + 1) % files_.size();
      if (files_[last_read_].needs_reading()) return last_read_;
    }
    return no_slot;
  }

  void refill(Projection& file) {
    file.next = 0;
    file.ended = !file.reader->read(file.records);
    if (file.ended) file.records = {};
    evaluate_conditions(alphabet_, file.records.tests, file.records.count, conditions_);
    locate_events(alphabet_, conditions_, file.records.count, file.on);
  }

  /// Takes every event that the records read so far allow.
  void take_ready(log::Records& out) {
    auto details = std::make_shared<JoinedDetails>();
    std::size_t most = 0;
    for (std::uint32_t process = 0; process < files_.size(); ++process) {
      details->files.push_back(files_[process].records.details);
      most += files_[process].records.count - files_[process].next;
      running_.push_back(process);
    }
    out.count = 0;
    out.tests.reset(alphabet_.tests.size(), most);
    out.ids.resize(alphabet_.fields.size());
    for (log::IdColumn& ids : out.ids) ids.clear();
    try {
      while (!running_.empty()) {
        const std::uint32_t process = running_.back();
        running_.pop_back();
        while (files_[process].has_head() && blocker_of(process) == no_slot) take(process, out, *details);
      }
    } catch (const Error&) {
      failure_ = std::current_exception();
    }
    out.details = std::move(details);
  }

  /// A participant of the file's head whose own head is another event. Leaves them all in `participants_`.
  std::uint32_t blocker_of(std::uint32_t process) {
    const Projection& file = files_[process];
    head_of(process).find_participants(file_of_, participants_);
    if (participants_.empty()) participants_.push_back(process);
    for (const std::uint32_t other : participants_) {
      if (other == process) continue;
      const Projection& peer = files_[other];
      if (!peer.has_head() || !same_row(file.on, file.next, peer.on, peer.next)) return other;
    }
    return no_slot;
  }

  /// The first participant whose copy of the event has the field.
  std::uint32_t first_with(std::size_t field) const {
    const auto found = std::ranges::find_if(participants_, [&](std::uint32_t process) {
      const Projection& file = files_[process];
      return !ids_between(file.records.ids[field], file.next, file.next + 1).empty();
    });
    return found == participants_.end() ? no_slot : *found;
  }

  // A copy may lack a value, and each process has a clock of its own.
  bool values_agree(std::uint32_t process) const {
    for (std::uint32_t field = 0; field < holds_values_.size(); ++field) {
      if (!holds_values_[field] || alphabet_.time_field == field) continue;
      const std::vector<std::string_view> own = files_[process].head_ids(field);
      if (!own.empty() && own != files_[first_with(field)].head_ids(field)) return false;
    }
    return true;
  }

  void take(std::uint32_t process, log::Records& out, JoinedDetails& details) {
    const Projection& first = files_[participants_.front()];
    for (const std::uint32_t other : std::span(participants_).subspan(1)) {
      const Projection& peer = files_[other];
      if (same_row(first.records.tests, first.next, peer.records.tests, peer.next) && values_agree(other))
        continue;
      head_of(participants_.front())
          .refuse_unmatched(other, fmt::format("the spec tells it apart from {} at {}",
                                               head_of(other).action(), peer.head_place()));
    }
    const auto event = static_cast<std::uint32_t>(out.count++);
    for (std::size_t test = 0; test < out.tests.columns(); ++test) {
      out.tests.set(test, event, first.records.tests.get(test, first.next));
    }
    details.picks.push_back({participants_.front(), first.next});
    for (std::size_t field = 0; field < out.ids.size(); ++field) {
      for (const std::uint32_t other : participants_) {
        const Projection& file = files_[other];
        const log::IdColumn& column = file.records.ids[field];
        const std::span<const log::Id> ids = ids_between(column, file.next, file.next + 1);
        for (const log::Id& id : ids) out.ids[field].add(event, column.text(id));
        if (holds_values_[field] && !ids.empty()) break;
      }
    }
    for (const std::uint32_t other : participants_) {
      ++files_[other].next;
      if (other != process) running_.push_back(other);
    }
  }

  /// Follows who waits for whom, to a file that has ended or to a cycle.
  [[noreturn]] void refuse_stuck() {
    auto process =
        static_cast<std::uint32_t>(std::ranges::find_if(files_, &Projection::has_head) - files_.begin());
    for (std::size_t step = 0; step < files_.size() && files_[blocker_of(process)].has_head(); ++step) {
      process = blocker_of(process);
    }
    const std::uint32_t other = blocker_of(process);
    const Projection& peer = files_[other];
    head_of(process).refuse_unmatched(
        other, peer.has_head() ? fmt::format("{} has {} first", peer.head_place(), head_of(other).action())
                               : peer.reader->name() + " has no more events");
  }

  const Alphabet& alphabet_;
  std::vector<std::uint32_t> file_of_;
  std::vector<Projection> files_;   ///< For each process.
  std::vector<bool> holds_values_;  ///< For each field.
  std::string name_;
  std::uint32_t last_read_ = 0;
  std::vector<std::uint32_t> running_;
  std::vector<std::uint32_t> participants_;
  BitColumns conditions_;
  std::exception_ptr failure_;
};

}  // namespace

std::vector<std::uint32_t> files_by_process(const Alphabet& alphabet,
                                            const std::vector<std::uint32_t>& processes) {
  std::vector<std::uint32_t> files(alphabet.processes.size(), no_slot);
  for (std::uint32_t file = 0; file < processes.size(); ++file) {
    if (std::exchange(files[processes[file]], file) == no_slot) continue;
    throw Error(fmt::format("process `{}` has two projections", alphabet.processes[processes[file]].name),
                "give each process one file");
  }
  return files;
}

std::string Head::action() const { return quoted_id(details.origin(event).action.value_or("")); }

void Head::find_participants(const std::vector<std::uint32_t>& files,
                             std::vector<std::uint32_t>& participants) const {
  participants.clear();
  for (std::uint32_t other = 0; other < files.size(); ++other) {
    if (!on.get(other, event)) continue;
    const std::string& name = alphabet.processes[other].name;
    if (!on.get(process, event)) {
      throw Error(location_of(details, event),
                  fmt::format("{} lies on process `{}`, but stands in the projection of `{}`", action(), name,
                              alphabet.processes[process].name),
                  "check that each --projection names the right process for its file");
    }
    if (files[other] == no_slot) {
      throw Error(location_of(details, event),
                  fmt::format("{} is shared with process `{}`, which has no file", action(), name),
                  fmt::format("add --projection {}=FILE", name));
    }
    participants.push_back(other);
  }
}

void Head::refuse_unmatched(std::uint32_t other, const std::string& instead) const {
  throw Error(location_of(details, event),
              fmt::format("the projections disagree: {} is shared with process `{}`, but {}", action(),
                          alphabet.processes[other].name, instead),
              "log each shared action in every participant's file, in order and with the same values in "
              "tested fields");
}

std::unique_ptr<log::Reader> join_projections(const Alphabet& alphabet,
                                              std::vector<std::unique_ptr<log::Reader>> readers,
                                              const std::vector<std::uint32_t>& processes) {
  return std::make_unique<Joiner>(alphabet, std::move(readers), processes);
}

}  // namespace hearsay::order

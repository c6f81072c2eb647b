#include "order/projection.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "log/rows.h"
#include "order/projection_file.h"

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

struct Projection : ProjectionFile {
  std::unique_ptr<log::Reader> reader;  ///< Null for a process with no file.
  bool ended = false;

  bool needs_reading() const { return !has_head() && !ended && !records.ends_execution; }
  std::span<const log::Id> head_ids(std::size_t field) const { return log::ids_of(records.ids[field], next); }
};

// A copy of a shared event may lack a value.
bool values_differ(const Projection& a, const Projection& b, std::size_t field) {
  const auto text_in = [field](const Projection& file) {
    return [&column = file.records.ids[field]](const log::Id& id) { return column.text(id); };
  };
  return !a.head_ids(field).empty() && !b.head_ids(field).empty() &&
         !std::ranges::equal(a.head_ids(field), b.head_ids(field), {}, text_in(a), text_in(b));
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
    for (std::uint32_t process = 0; process < files_.size(); ++process) {
      files_[process].process = process;
      files_[process].ended = !files_[process].reader;
    }
    for (std::uint32_t field = 0; field < alphabet.fields.size(); ++field) {
      if (alphabet.holds_values(field)) value_fields_.push_back(field);
    }
  }

  const std::string& name() const override { return name_; }

  bool read(log::Records& records) override {
    if (failure_) std::rethrow_exception(failure_);
    log::Records ignored;
    while (true) {
      take_ready(records);
      if (records.count != 0 || failure_ || !ignored.ignored_times.ids.empty()) break;
      const std::uint32_t process = file_to_read();
      if (process == no_slot) break;
      refill(files_[process]);
      log::append_ignored_times(ignored, files_[process].records);
    }
    records.ignored_times = std::move(ignored.ignored_times);
    if (records.count != 0 || !records.ignored_times.ids.empty()) return true;
    if (failure_) std::rethrow_exception(failure_);
    if (std::ranges::any_of(files_, &Projection::has_head)) refuse_stuck();
    for (Projection& file : files_)
      records.ends_execution |= std::exchange(file.records.ends_execution, false);
    return records.ends_execution;
  }

 private:
  std::uint32_t file_to_read() {
    for (std::size_t tried = 0; tried < files_.size(); ++tried) {
      last_read_ = (last_read_ + 1) % files_.size();
      if (files_[last_read_].needs_reading()) return last_read_;
    }
    return no_slot;
  }

  void refill(Projection& file) {
    file.ended = !file.reader->read(file.records);
    if (file.ended) file.records = {};
    file.start(alphabet_);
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
    log::start_rows(out, alphabet_.tests.size(), alphabet_.fields.size(), most);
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
    file.find_participants(alphabet_, file_of_, participants_);
    if (participants_.empty()) participants_.push_back(process);
    for (auto other = participants_.begin(); other != participants_.end(); ++other) {
      const Projection& peer = files_[*other];
      if (!peer.has_head() || !log::same_row(file.records.tests, file.next, peer.records.tests, peer.next))
        return *other;
      for (const std::uint32_t earlier : std::span(participants_.begin(), other)) {
        if (!values_agree(files_[earlier], peer)) return *other == process ? earlier : *other;
      }
    }
    return no_slot;
  }

  // Each process has a clock of its own.
  bool values_agree(const Projection& a, const Projection& b) const {
    return std::ranges::none_of(value_fields_, [&](std::uint32_t field) {
      return alphabet_.time_field != field && values_differ(a, b, field);
    });
  }

  void take(std::uint32_t process, log::Records& out, JoinedDetails& details) {
    const Projection& first = files_[participants_.front()];
    details.picks.push_back({first.process, first.next});
    log::append_row(out, first.records, first.next);
    for (const std::uint32_t other : std::span(participants_).subspan(1)) merge_head(out, files_[other]);
    for (const std::uint32_t other : participants_) {
      ++files_[other].next;
      if (other != process) running_.push_back(other);
    }
  }

  // A second value would make the field a list.
  void merge_head(log::Records& out, const Projection& file) const {
    log::merge_row(out, file.records, file.next);
    for (const std::uint32_t field : value_fields_) {
      std::vector<log::Id>& values = out.ids[field].ids;
      const std::size_t before = values.size() - file.head_ids(field).size();
      if (before != 0 && values[before - 1].event == out.count - 1) values.resize(before);
    }
  }

  [[noreturn]] void refuse_stuck() {
    std::vector<std::optional<BlockedHead>> heads(files_.size());
    std::vector<std::string> names(files_.size());
    for (const Projection& file : files_) {
      if (file.reader) names[file.process] = file.reader->name();
      if (!file.has_head()) continue;
      const std::uint32_t blocker = blocker_of(file.process);
      heads[file.process] = file.blocked_head(participants_, blocker);
    }
    throw projections_disagree(alphabet_, heads, names);
  }

  const Alphabet& alphabet_;
  std::vector<std::uint32_t> file_of_;
  std::vector<Projection> files_;  ///< For each process.
  std::vector<std::uint32_t> value_fields_;
  std::string name_;
  std::uint32_t last_read_ = 0;
  std::vector<std::uint32_t> running_;
  std::vector<std::uint32_t> participants_;
  std::exception_ptr failure_;
};

}  // namespace

std::unique_ptr<log::Reader> join_projections(const Alphabet& alphabet,
                                              std::vector<std::unique_ptr<log::Reader>> readers,
                                              const std::vector<std::uint32_t>& processes) {
  return std::make_unique<Joiner>(alphabet, std::move(readers), processes);
}

}  // namespace hearsay::order

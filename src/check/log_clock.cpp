#include "check/log_clock.h"

#include <algorithm>

namespace hearsay::check {

class LogClock::WatchedReader final : public log::Reader {
 public:
  WatchedReader(LogClock& clock, Input& input, std::unique_ptr<log::Reader> reader)
      : clock_(clock), input_(input), reader_(std::move(reader)) {}

  const std::string& name() const override { return reader_->name(); }
  bool read(log::Records& records) override {
    clock_.note_ignored();
    clock_.before_read_();
    input_.has_ended = !reader_->read(records);
    if (!input_.has_ended) std::swap(input_.ignored_times, records.ignored_times);
    return !input_.has_ended;
  }

 private:
  LogClock& clock_;
  Input& input_;
  std::unique_ptr<log::Reader> reader_;
};

LogClock::LogClock(run::data::Machine& machine, std::vector<std::unique_ptr<log::Reader>>& readers,
                   std::function<void()> before_read)
    : machine_(machine), before_read_(std::move(before_read)), inputs_(readers.size()) {
  for (std::size_t k = 0; k < readers.size(); ++k) {
    inputs_[k].name = readers[k]->name();
    readers[k] = std::make_unique<WatchedReader>(*this, inputs_[k], std::move(readers[k]));
  }
}

void LogClock::note_events(const order::Batch& batch, const FileOrder& files) {
  for (std::uint32_t event = 0; event < batch.count; ++event) {
    std::optional<Decimal>& greatest = inputs_[files.spot(*batch.details, event).file].greatest;
    greatest = std::max(greatest, std::optional(machine_.time(event)));
  }
}

void LogClock::note_ignored() {
  for (Input& input : inputs_) {
    for (const log::Id& id : input.ignored_times.ids)
      input.greatest = std::max(input.greatest, machine_.note_time(input.ignored_times.text(id), input.name));
    input.ignored_times.clear();
  }
}

std::optional<Decimal> LogClock::now() const {
  std::optional<Decimal> least;
  for (const Input& input : inputs_) {
    if (input.has_ended) continue;
    if (!input.greatest) return std::nullopt;
    least = std::min(least.value_or(*input.greatest), *input.greatest);
  }
  return least;
}

void LogClock::end_execution() {
  note_ignored();
  for (Input& input : inputs_) input.greatest.reset();
}

}  // namespace hearsay::check

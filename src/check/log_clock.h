// How far time has come in the logs, as deadlines need to know it. Ignored records count, and so it watches
// the readers.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "check/file_order.h"
#include "order/batch.h"
#include "run/data/machine.h"

namespace hearsay::check {

class LogClock {
 public:
  /// Wraps the readers. `before_read` is called when all that was read is done with, and the next read may
  /// wait.
  LogClock(run::data::Machine& machine, std::vector<std::unique_ptr<log::Reader>>& readers,
           std::function<void()> before_read);

  /// For several inputs, each read by itself: takes the times of the batch that the machine has just run.
  void note_events(const order::Batch& batch, const FileOrder& files);
  /// Hands the machine the times of the ignored records read so far.
  void note_ignored();
  /// Likewise, and then starts the time anew.
  void end_execution();
  /// The greatest time that every input has reached, so that one that runs ahead fails no deadline of
  /// another.
  std::optional<Decimal> now() const;

 private:
  class WatchedReader;
  struct Input {
    std::string name;
    log::IdColumn ignored_times;
    std::optional<Decimal> greatest;
    bool has_ended = false;
  };

  run::data::Machine& machine_;
  std::function<void()> before_read_;
  std::vector<Input> inputs_;
};

}  // namespace hearsay::check

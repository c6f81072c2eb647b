// Files are run in step. Each goes on until its next event needs a message that has not been sent, and is
// then parked on that message. Only a file that is forced sends events to the waiting room, to be read past
// them. When to read and when to force is for the caller to say.
#pragma once

#include <deque>
#include <memory>
#include <vector>

#include "order/chunk.h"
#include "order/lifelines.h"
#include "order/messages.h"
#include "order/stream.h"
#include "order/values.h"
#include "order/waiting_room.h"

namespace hearsay::order {

class Merger {
 public:
  Merger(const Alphabet& alphabet, std::vector<std::string> files, const OrderOptions& options);

  /// Resolves the file's next records, and takes their tests, values and details.
  std::unique_ptr<Chunk> resolve(std::uint32_t file, log::Records& records);
  /// Lets go of the file's chunk, which must have no events left.
  void retire(std::uint32_t file);
  /// Gives such a file its next chunk.
  void start(std::uint32_t file, std::unique_ptr<Chunk> chunk);
  /// For the rest of its chunk, the file's events wait instead of the file.
  void force(std::uint32_t file);

  /// Events that are ready; null if none. Valid until the next call, and only after a null may a chunk be
  /// retired. Those before an Error come first. A gathered batch ends soon after `enough` events.
  const Batch* next(std::uint32_t enough = 1 << 15);
  /// The events of the last batch, if the spec has a channel.
  const Selection& selection() const { return selection_; }
  /// Starts a new trace.
  void clear();

  /// Whether the file's chunk has events that have neither been handed over nor wait.
  bool has_events(std::uint32_t file) const { return sources_[file].has_events(); }
  bool is_stuck(std::uint32_t file) const { return sources_[file].parked || room_.size(file) != 0; }

  Lifelines& lifelines() { return lifelines_; }
  const Lifelines& lifelines() const { return lifelines_; }
  Messages& messages() { return messages_; }
  const Messages& messages() const { return messages_; }
  WaitingRoom& room() { return room_; }

 private:
  struct Source {
    std::unique_ptr<Chunk> chunk;
    std::uint32_t next = 0;
    bool parked = false;
    bool forced = false;

    bool has_events() const { return chunk && next < chunk->batch.count; }
  };

  Batch* pass_through();
  Batch* selected(std::uint32_t enough);
  void select_ready(std::uint32_t enough);
  bool advance(std::uint32_t file, std::uint32_t enough);
  bool may_park(const Source& source, MessageRef unsent);
  void make_room(const Chunk& chunk, std::uint32_t event);
  void sweep_pinned();

  const Alphabet& alphabet_;
  OrderOptions options_;
  std::vector<Source> sources_;
  ValueFields value_fields_;
  Lifelines lifelines_;
  Messages messages_;
  WaitingRoom room_;
  std::deque<std::uint32_t> running_;
  std::vector<std::unique_ptr<Chunk>> spare_;
  std::vector<std::unique_ptr<Chunk>> pinned_;  ///< Retired, but some of their events wait.
  std::size_t next_sweep_ = 0;
  std::size_t waited_since_giving_up_ = 0;

  Selection selection_;
  Batch gathered_;
  Batch* current_ = nullptr;
  std::exception_ptr failure_;
};

}  // namespace hearsay::order

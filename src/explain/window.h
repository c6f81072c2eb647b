// The latest events of a log, each tied to the events just before it. Explanations look no further back.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "order/stream.h"

namespace hearsay::explain {

/// Counts events in the order checked, from 0 and across executions. A cause has a lower id than its effects.
using EventId = std::uint64_t;
inline constexpr EventId no_event = UINT64_MAX;

/// A process or a member. Within the window each has one object; `carrier`, `first` and `slot` name it for
/// good.
struct Lifeline {
  Carrier carrier;
  std::uint32_t slot = 0;
  EventId first = 0;
  EventId last = 0;
  std::string id;  ///< Of a member.
  bool has_ended = false;
};

using LifelineRef = std::shared_ptr<const Lifeline>;

/// One step back from an event: along a lifeline, or to the sender of a message.
struct Tie {
  Carrier carrier;
  EventId previous = no_event;
  std::shared_ptr<Lifeline> lifeline;  ///< Null for a message.
};

struct RecordedEvent {
  log::Origin origin;     ///< Shortened. It keeps its text only if it has no action.
  std::vector<Tie> ties;  ///< Processes, members, then messages, each in the order of the batch.
  std::vector<Word> values;
};

class Window {
 public:
  Window(const Alphabet& alphabet, std::size_t size);

  /// Goes on to the batch, which like the stream must stay valid while its events are added.
  void start(const order::Batch& batch, const order::Stream& stream);
  /// Adds the batch's next event, with no values yet.
  RecordedEvent& add();
  /// After the batch's last event.
  void finish();
  /// Later events belong to a new trace.
  void end_execution();

  std::size_t size() const { return size_; }
  EventId begin() const { return end_ - events_.size(); }
  EventId end() const { return end_; }
  EventId execution_begin() const { return execution_begin_; }
  bool has(EventId id) const { return id >= begin() && id < end_; }
  const RecordedEvent& operator[](EventId id) const { return events_[id % size_]; }
  /// Null until the process has an event.
  LifelineRef process(std::uint32_t index) const { return processes_[index]; }

 private:
  struct Member {
    EventId first = no_event;
    EventId last = no_event;
    std::weak_ptr<Lifeline> lifeline;
  };

  void tie_member(RecordedEvent& event, std::uint32_t family, std::uint32_t slot);
  void tie(RecordedEvent& event, EventId previous, std::shared_ptr<Lifeline> lifeline) const;
  template <class Visit>
  void take_links(const std::vector<order::Link>& links, std::size_t& cursor, Visit visit) const;

  std::size_t size_;
  std::vector<RecordedEvent> events_;
  EventId end_ = 0;
  EventId execution_begin_ = 0;
  std::vector<std::shared_ptr<Lifeline>> processes_;
  std::vector<std::vector<Member>> members_;   ///< By family and slot.
  std::vector<std::vector<EventId>> senders_;  ///< By channel and slot.

  const order::Batch* batch_ = nullptr;
  const order::Stream* stream_ = nullptr;
  std::uint32_t next_ = 0;
  std::vector<std::size_t> cursors_;
  RecordedEvent spare_;
};

/// At most `bytes` of the text, in no more memory than that needs.
void cut(std::string& text, std::size_t bytes);

}  // namespace hearsay::explain

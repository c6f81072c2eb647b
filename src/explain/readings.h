// What the data operators read at each event of the window: keys, compared values, times and totals.
// All of it comes from run/data, so the explainer compares events as the check does.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <variant>
#include <vector>

#include "explain/recorder.h"
#include "run/data/digest.h"

namespace hearsay::run::data {
class Matcher;
struct At;
}  // namespace hearsay::run::data

namespace hearsay::explain {

using run::data::Digest;

/// One event in one role for one operator: as a candidate witness, or as the event that `this` means.
struct Reading {
  std::uint32_t data = 0;
  const Lifeline* member = nullptr;  ///< Null unless the operator has a family.
  bool is_candidate = false;
  std::vector<Digest> keys;
  /// The offer or the demand of run::data::Matcher. Unset if there is none, or none is needed.
  std::variant<std::monostate, Decimal, Digest> value;
  /// The two sides of a relation, where they are arithmetic; or first, an aggregate's result.
  std::array<std::optional<Decimal>, 2> numbers;
};

/// Some of an operator's candidates. An unset member or key stands for any.
struct CandidateGroup {
  std::uint32_t data = 0;
  const Lifeline* member = nullptr;
  std::optional<Digest> key;

  auto operator<=>(const CandidateGroup&) const = default;
};

class Readings {
 public:
  /// Both must outlive the readings.
  Readings(const Window& window, Recorder& recorder);
  ~Readings();
  Readings(const Readings&) = delete;
  Readings& operator=(const Readings&) = delete;

  /// Reads the window's newest event, which has this place in its batch.
  void add(std::uint32_t event);
  /// After the recorder's.
  void end_execution();

  /// Null where the operator's value was not needed.
  const Reading* own(std::uint32_t data, EventId at, const Lifeline* member) const {
    return find(data, at, member, false);
  }
  /// Null if the event is no candidate. With no member given, for any of its members.
  const Reading* candidate(std::uint32_t data, EventId at, const Lifeline* member) const {
    return find(data, at, member, true);
  }
  /// The group's nearest event strictly after, or strictly before, the given one.
  std::optional<EventId> neighbour(const CandidateGroup& group, EventId from, bool forward) const;
  /// Whether the pair passes the operator's one comparison that is no key, if it has one.
  bool meets(const Reading& candidate, const Reading& own) const;
  /// An aggregate's result; over `anywhere`, as far as the trace has been read. `own` may be null.
  std::optional<Decimal> total(std::uint32_t data, const Reading* own) const;

  /// Of a field that terms read. A list is in brackets.
  const std::optional<std::string>& text(std::uint32_t field, EventId at) const {
    return events_[at % window_.size()].texts[text_places_[field]];
  }
  // These two need a spec with a time bound.
  Decimal time(EventId at) const { return events_[at % window_.size()].time; }
  Decimal greatest_time() const { return greatest_time_; }

 private:
  struct Event {
    std::vector<Reading> readings;
    std::vector<std::optional<std::string>> texts;
    Decimal time;
  };

  const Reading* find(std::uint32_t data, EventId at, const Lifeline* member, bool is_candidate) const;
  void read_texts(Event& event, std::uint32_t place) const;
  void read(Event& event, std::uint32_t data, const run::data::At& at, std::size_t tie);
  Reading read_own(std::uint32_t data, const run::data::At& at);
  Reading read_candidate(std::uint32_t data, const run::data::At& at);
  void file(const Event& event, EventId id, bool is_added);

  const Window& window_;
  Recorder& recorder_;
  std::vector<std::uint32_t> text_fields_;
  std::vector<std::uint32_t> text_places_;                     ///< By field.
  std::vector<std::unique_ptr<run::data::Matcher>> matchers_;  ///< By operator.
  std::vector<Event> events_;                                  ///< In step with the window.
  std::set<std::pair<CandidateGroup, EventId>> candidates_;
  Decimal greatest_time_;
};

}  // namespace hearsay::explain

// A batch's fields as terms read them: as ids, as numbers, and as the times that bounds measure.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "base/error.h"
#include "cascade/cascade.h"
#include "log/fields/time_reader.h"
#include "order/batch.h"
#include "run/data/archive.h"
#include "run/data/digest.h"

namespace hearsay::run::data {

/// Where each event's elements begin in a list that is sorted by event.
class EventIndex {
 public:
  template <class Element>
  void build(const std::vector<Element>& elements, std::size_t events) {
    starts_.assign(events + 1, 0);
    for (const Element& element : elements) ++starts_[element.event + 1];
    for (std::size_t event = 0; event < events; ++event) starts_[event + 1] += starts_[event];
  }
  std::uint32_t begin(std::uint32_t event) const { return starts_[event]; }
  std::uint32_t end(std::uint32_t event) const { return starts_[event + 1]; }

 private:
  std::vector<std::uint32_t> starts_;
};

/// What was wrong with the values so far. It outlasts a trace.
struct ValueWarnings {
  std::map<std::string, Warning> by_topic;  ///< The first of each.
};

class FieldValues {
 public:
  FieldValues(const cascade::Cascade& cascade, log::TimeOptions options, ValueWarnings& warnings);

  /// Reads the times, if the spec has a bound. Throws for one that is missing or of the wrong kind.
  void start(const order::Batch& batch);
  const order::Batch& batch() const { return *batch_; }

  /// Several for a list.
  std::span<const log::Id> ids(std::uint32_t field, std::uint32_t event) const {
    const Column& column = columns_[field];
    const log::Id* all = batch_->values[field].ids.data();
    if (column.one_each) return {all + event, 1};
    return {all + column.index.begin(event), all + column.index.end(event)};
  }
  Digest digest(std::uint32_t field, const log::Id& id, std::uint64_t seed) const {
    return id.size <= log::Id::inline_size ? Digest{id.key, id.size}
                                           : Digest::of_text(batch_->values[field].text(id), seed);
  }
  /// Has the field's digests worked out at the start of each batch, which is faster than one by one.
  void keep_digests(std::uint32_t field, std::uint64_t seed) { columns_[field].digest_seed = seed; }
  std::span<const Digest> kept_digests(std::uint32_t field, std::uint32_t event) const {
    const Column& column = columns_[field];
    const Digest* all = column.digests.data();
    if (column.one_each) return {all + event, 1};
    return {all + column.index.begin(event), all + column.index.end(event)};
  }
  /// Warns of a value that is there and is no number.
  std::optional<Decimal> number(std::uint32_t field, std::uint32_t event);
  /// None unless it is a list of several. An element that is no number is infinite, and so equals none.
  std::vector<Decimal> listed_numbers(std::uint32_t field, std::uint32_t event);
  void warn_of_list(std::uint32_t field, std::uint32_t event);

  Decimal time(std::uint32_t event) const { return times_[event]; }
  /// The time of a record that is no event; nothing if it cannot be read.
  std::optional<Decimal> other_time(std::string_view text, std::string_view file);

  Location locate(std::uint32_t event) const;
  /// The field as a spec spells it.
  std::string name(std::uint32_t field) const { return "." + cascade_.alphabet.fields[field].flat(); }

  void serialize(Archive& archive);

 private:
  struct Column {
    bool holds_values = false;
    bool one_each = false;
    EventIndex index;
    std::optional<std::uint64_t> digest_seed;
    std::vector<Digest> digests;
    log::TimeReader times;
    /// Times with no year or no date follow the order of their own file.
    std::map<std::string, log::TimeReader, std::less<>> times_by_file;
  };
  struct Reading {
    Decimal value;
    bool is_date = false;
  };

  std::optional<Reading> read(std::uint32_t field, const log::Id& id);
  std::optional<log::Instant> read_date(std::uint32_t field, std::string_view text, std::uint32_t event);
  log::TimeReader& reader_of(std::uint32_t field, std::string_view file);
  std::uint32_t read_short_times(std::uint32_t field);
  [[gnu::noinline]] void read_times(std::uint32_t field);
  [[noreturn]] void refuse_time(std::uint32_t field, std::uint32_t event,
                                const std::optional<Reading>& reading) const;
  template <class Make>
  void warn_once(const std::string& topic, Make&& make);

  const cascade::Cascade& cascade_;
  log::TimeOptions options_;
  ValueWarnings& warnings_;
  const order::Batch* batch_ = nullptr;
  std::vector<Column> columns_;
  std::vector<bool> has_warned_;  ///< By field, of a value that a term cannot use.
  std::vector<Decimal> times_;
  std::optional<bool> times_are_dates_;
  std::optional<bool> times_have_zones_;
};

}  // namespace hearsay::run::data

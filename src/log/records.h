// What a reader yields: a run of records in the file's order, reduced to the columns that the spec needs.
#pragma once

#include <cstdint>
#include <cstring>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/bits.h"

namespace hearsay::log {

/// Where an event stands and how it reads, for reports.
struct Origin {
  std::string file;
  std::uint64_t line = 0;
  std::uint64_t ordinal =
      0;  ///< Among the records of its file, ignored ones too; from 1, before any sorting.
  std::optional<std::string> action;
  std::string text;  ///< The record as the file has it.
};

/// The part of an Origin that is cheap to learn.
struct Position {
  std::string_view file;  ///< Lives as long as the details.
  std::uint64_t ordinal = 0;
};

using FieldTexts = std::vector<std::pair<std::string, std::string>>;

class Details;
struct Value;

/// Makes details again from what Details::pack() wrote. One serves all runs of a file, and holds none of
/// them.
class Unpacker {
 public:
  virtual ~Unpacker() = default;
  /// Details of that one event, as number 0.
  virtual std::shared_ptr<const Details> unpack(std::string_view bytes) const = 0;
};

/// Describes events on demand, so that the many that no report mentions cost nothing.
class Details {
 public:
  virtual ~Details() = default;
  virtual Origin origin(std::size_t event) const = 0;
  virtual Position position(std::size_t event) const = 0;
  /// Every field of the event, whether or not the spec mentions it.
  virtual FieldTexts fields(std::size_t event) const = 0;

  /// Shows the record as its file has it. Only the details that come straight from a format do.
  virtual void describe(std::size_t /*event*/, const std::function<void(const Value&)>& /*visit*/) const {}

  /// For sorting on disk. Null if the details stay in memory anyway, as a table's do.
  virtual std::shared_ptr<const Unpacker> unpacker() const { return nullptr; }
  /// Only if there is an unpacker: appends what that needs to describe the event.
  virtual void pack(std::size_t /*event*/, std::string& /*bytes*/) const {}
};

/// One id of one event. 7 and "7" have the same text.
struct Id {
  static constexpr std::size_t inline_size = sizeof(std::uint64_t);

  std::uint32_t event = 0;
  std::uint32_t size = 0;
  std::uint64_t key = 0;  ///< A short id's bytes, zero-padded; else an offset into IdColumn::long_ids.
};

/// The ids in one field, by ascending event. A list gives its event several, and may repeat one.
struct IdColumn {
  std::vector<Id> ids;
  std::string long_ids;

  void add(std::uint32_t event, std::string_view id) {
    Id& added = ids.emplace_back(Id{event, static_cast<std::uint32_t>(id.size()), 0});
    if (id.size() <= Id::inline_size) {
      std::memcpy(&added.key, id.data(), id.size());
    } else {
      added.key = long_ids.size();
      long_ids += id;
    }
  }

  /// `id` must be an element of `ids`.
  std::string_view text(const Id& id) const {
    const bool is_short = id.size <= Id::inline_size;
    return {is_short ? reinterpret_cast<const char*>(&id.key) : long_ids.data() + id.key, id.size};
  }

  void clear() {
    ids.clear();
    long_ids.clear();
  }
};

struct Records {
  std::size_t count = 0;
  BitColumns tests;           ///< A column for each of the alphabet's tests. Bits past `count` are 0.
  std::vector<IdColumn> ids;  ///< One for each of the alphabet's fields; empty unless it holds ids or values.
  IdColumn ignored_times;     ///< The alphabet's time field in the records that `ignore` dropped.
  std::shared_ptr<const Details> details;  ///< Stays valid for as long as someone holds it.
  bool ends_execution = false;             ///< Another execution, a trace of its own, follows in this file.
};

class Reader {
 public:
  virtual ~Reader() = default;

  /// Replaces `records` with the next run; false at the end. On a pipe it returns what has arrived.
  /// A run may have no event, if all of its records were ignored.
  /// Records before a bad one are returned first, and the next call throws Error. May throw Interrupted.
  virtual bool read(Records& records) = 0;

  /// The file's name, as messages give it.
  virtual const std::string& name() const = 0;
};

}  // namespace hearsay::log

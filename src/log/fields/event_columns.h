// Records from events that a program holds in memory, with the same meaning as if a log had held them.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <variant>

#include "alphabet/alphabet.h"
#include "log/records.h"

namespace hearsay::log {

using Scalar = std::variant<std::monostate, bool, std::int64_t, std::uint64_t, double, std::string_view>;

/// A name that is given several times is a list. A nested field is named with dots, or given inside JSON
/// text.
struct NamedScalar {
  std::string_view name;
  Scalar value;
};

/// Allocates nothing once its buffers and those of the Records have grown to the size of a run.
class EventColumns {
 public:
  explicit EventColumns(const Alphabet& alphabet);
  ~EventColumns();

  /// Adds a field to the event being built. Fields that the spec does not mention are ignored.
  void add_field(std::string_view name, const Scalar& value);
  /// Completes the event being built; false if the spec ignores it, and then it is not among the events.
  /// A pattern that names no field searches `action`, so a program may give a line of text as the action.
  /// The term `file` is empty. Throws Error for a bad value; the events since take() are then forgotten.
  bool end_event(std::string_view action);

  bool add_event(std::string_view action, std::span<const NamedScalar> fields) {
    for (const NamedScalar& field : fields) add_field(field.name, field.value);
    return end_event(action);
  }

  /// Events completed since the last take().
  std::size_t count() const;

  /// Replaces all of `records` but its details with the completed events, be they one or many.
  void take(Records& records);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace hearsay::log

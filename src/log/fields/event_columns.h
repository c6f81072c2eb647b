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

/// A name that is given several times is a list. A nested field is named with dots.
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
  /// Completes the event being built.
  void end_event(std::string_view action);

  void add_event(std::string_view action, std::span<const NamedScalar> fields) {
    for (const NamedScalar& field : fields) add_field(field.name, field.value);
    end_event(action);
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

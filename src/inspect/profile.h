// What a sample holds: each field's type and values, and guesses at the part that it plays.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "inspect/sample.h"
#include "inspect/shapes.h"

namespace hearsay::inspect {

struct ValueCount {
  std::string text;
  std::size_t count = 0;
};

struct FieldProfile {
  enum class Type { boolean, integer, number, time, text };

  std::uint32_t field = 0;  ///< Among the sample's.
  std::string name;         ///< As a spec writes it.
  Type type = Type::text;   ///< Text that reads as a number or a boolean counts as one, as it does in a rule.
  bool is_list = false;
  std::size_t records = 0;         ///< That have it.
  std::vector<ValueCount> values;  ///< The commonest first.
  std::string time_advice;         ///< For times with two readings, the flag that settles it.

  std::string type_name() const;
};

/// Fields are given by their numbers in the sample.
struct Profile {
  std::vector<FieldProfile> fields;
  std::vector<std::uint32_t> ids;    ///< The likeliest first.
  std::vector<std::uint32_t> times;  ///< Likewise.
  std::string time_unit;             ///< Of the first, if it holds numbers that count from 1970.

  /// The commonest first. Empty if actions have to be made from the shapes.
  std::vector<ValueCount> actions;
  std::optional<std::uint32_t> action_field;  ///< Where they are, unless the format gives them.

  std::optional<std::uint32_t> message_field;
  std::vector<Shape> shapes;
};

Profile profile_of(const Sample& sample, const log::ReadOptions& options);

/// The `most` commonest of the shapes that have varying parts, or of those that have none.
std::vector<Shape> commonest_shapes(const Profile& profile, bool varying, std::size_t most);

}  // namespace hearsay::inspect

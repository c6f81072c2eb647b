// An event as reports show it: with the action and the fields that the record statements made. Few events are
// ever shown, so nothing of this is kept while reading; the statements are run again.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "log/fields/plan.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// A record that a Collector has accepted.
struct DescribedRecord {
  const Value& object;
  const Value* own_action = nullptr;  ///< As for Collector::add_object().
  std::string_view text;
  std::string_view file;
};

std::optional<std::string> describe_action(const Plan& plan, const DescribedRecord& record);

/// The record's own fields, those that were made, and those of the spec that lie inside a list or a text.
FieldTexts describe_fields(const Plan& plan, const DescribedRecord& record);

}  // namespace hearsay::log

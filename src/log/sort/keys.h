// The order of events that are held in memory, by one field of numbers or times.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/time_reader.h"
#include "log/open.h"

namespace hearsay::log {

class SortKeys {
 public:
  /// `date_order` and `time_format` are as in ReadOptions. `locate` tells where the n-th key stands.
  SortKeys(std::string field, std::string date_order, std::function<Location(std::size_t)> locate,
           std::string time_format = {})
      : field_(std::move(field)),
        options_{std::move(date_order), std::move(time_format)},
        locate_(std::move(locate)) {}

  /// The text must outlive this. An empty one is a missing key.
  void add(std::string_view text) { texts_.push_back(text); }

  /// The keys' numbers, stably sorted. Throws Error for a key that is missing, unreadable or ambiguous.
  std::vector<std::size_t> order(Observations& observations) const;

 private:
  std::string field_;
  TimeOptions options_;
  std::function<Location(std::size_t)> locate_;
  std::vector<std::string_view> texts_;
};

}  // namespace hearsay::log

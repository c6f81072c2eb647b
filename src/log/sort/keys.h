// The order of events by a field that holds numbers or times. Whether 01/02 is in January, and whether 1,234
// is a fraction, is settled by looking at all of the keys.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "log/open.h"

namespace hearsay::log {

class SortKeys {
 public:
  /// `date_order` is as in ReadOptions. `locate` tells where the n-th key stands.
  SortKeys(std::string field, std::string date_order, std::function<Location(std::size_t)> locate)
      : field_(std::move(field)), date_order_(std::move(date_order)), locate_(std::move(locate)) {}

  /// The text must outlive this. An empty one is a missing key.
  void add(std::string_view text) { texts_.push_back(text); }

  /// The keys' numbers, stably sorted. Throws Error for a key that is missing, unreadable or ambiguous.
  std::vector<std::size_t> order(Observations& observations) const;

 private:
  std::vector<std::size_t> order_numbers() const;
  std::vector<std::size_t> order_times(Observations& observations) const;
  [[noreturn]] void refuse(std::size_t key, const std::string& expected) const;

  std::string field_;
  std::string date_order_;
  std::function<Location(std::size_t)> locate_;
  std::vector<std::string_view> texts_;
};

}  // namespace hearsay::log

// Gives distinct values the numbers 0, 1, 2… in the order met, which makes it a work list too.
#pragma once

#include <boost/container_hash/hash.hpp>
#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

namespace hearsay::automata {

template <class Value>
class Numbering {
 public:
  std::uint32_t add(const Value& value) {
    const std::size_t hash = boost::hash<Value>()(value);
    for (auto [entry, end] = numbers_.equal_range(hash); entry != end; ++entry) {
      if (values_[entry->second] == value) return entry->second;
    }
    numbers_.emplace(hash, size());
    values_.push_back(value);
    return size() - 1;
  }

  std::uint32_t size() const { return static_cast<std::uint32_t>(values_.size()); }
  /// Valid until the next add().
  const Value& operator[](std::uint32_t number) const { return values_[number]; }
  const std::vector<Value>& values() const& { return values_; }
  std::vector<Value> values() && { return std::move(values_); }

 private:
  std::vector<Value> values_;
  std::unordered_multimap<std::size_t, std::uint32_t> numbers_;  ///< By hash, so that values are held once.
};

}  // namespace hearsay::automata

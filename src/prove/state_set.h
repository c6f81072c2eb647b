// A flat hash set of fixed-width states that numbers them in order of arrival, so it is also the search's
// queue. A library's table could neither take a width that is known only at run time, nor load slots ahead.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "base/bits.h"

namespace hearsay::prove {

std::uint64_t hash_words(const Word* words, std::size_t count);

class StateSet {
 public:
  explicit StateSet(std::size_t width);

  std::uint32_t size() const { return size_; }
  /// Stays valid as the set grows.
  const Word* operator[](std::uint32_t number) const {
    return pages_[number >> page_shift_].get() + (number & low_bits(page_shift_)) * width_;
  }

  /// Hashes the state and starts loading its slot. Do this for several states before inserting any.
  std::uint64_t prepare(const Word* state) const {
    const std::uint64_t hash = hash_words(state, width_);
    __builtin_prefetch(&slots_[home(hash)]);
    return hash;
  }
  /// The state's number; a new one gets the former size().
  std::uint32_t insert(const Word* state, std::uint64_t hash);

 private:
  struct Bucket {
    std::uint32_t check = 0;   ///< Part of the hash, which spares most comparisons.
    std::uint32_t number = 0;  ///< From 1; 0 is an empty slot.
  };

  std::size_t home(std::uint64_t hash) const { return hash >> slot_shift_; }
  void grow();

  std::size_t width_;
  std::size_t page_shift_;
  std::uint32_t size_ = 0;
  std::vector<std::unique_ptr<Word[]>> pages_;
  std::vector<Bucket> slots_;
  std::size_t slot_shift_;
};

}  // namespace hearsay::prove

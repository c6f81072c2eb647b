// From hashes to the numbers of entries that are kept elsewhere, by linear probing. Unlike a library's table
// it can load a place ahead of its use, and a search reads one cache line.
#pragma once

#include <cstdint>
#include <utility>

#include "run/data/large_vector.h"

namespace hearsay::run::data {

/// GCC takes a function that only prefetches for one with no effect, and drops its calls. The empty statement
/// is one.
inline void prefetch_line(const void* address) {
  __builtin_prefetch(address);
  asm volatile("");
}

class HashIndex {
 public:
  static constexpr std::uint32_t none = UINT32_MAX;

  /// The first number with this hash that `matches`, or `none`.
  template <class Matches>
  std::uint32_t find(std::uint32_t hash, Matches&& matches) const {
    std::size_t at = hash & mask_;
    while (places_[at].number != none && !(places_[at].hash == hash && matches(places_[at].number)))
      at = next(at);
    return places_[at].number;
  }
  void prefetch(std::uint32_t hash) const { prefetch_line(&places_[hash & mask_]); }

  void insert(std::uint32_t hash, std::uint32_t number) {
    if (2 * ++size_ > mask_) grow();
    put({hash, number});
  }

  void erase(std::uint32_t hash, std::uint32_t number) {
    std::size_t gap = hash & mask_;
    while (places_[gap].number != number) gap = next(gap);
    // Those that were pushed past the gap move back into it.
    for (std::size_t at = next(gap); places_[at].number != none; at = next(at)) {
      if (((at - places_[at].hash) & mask_) >= ((at - gap) & mask_))
        places_[std::exchange(gap, at)] = places_[at];
    }
    places_[gap] = {};
    --size_;
  }

 private:
  struct Place {
    std::uint32_t hash = 0;
    std::uint32_t number = none;
  };

  std::size_t next(std::size_t at) const { return (at + 1) & mask_; }
  void put(Place place) {
    std::size_t at = place.hash & mask_;
    while (places_[at].number != none) at = next(at);
    places_[at] = place;
  }
  [[gnu::noinline]] void grow() {
    const LargeVector<Place> old = std::exchange(places_, LargeVector<Place>(2 * places_.size()));
    mask_ = places_.size() - 1;
    for (const Place place : old) {
      if (place.number != none) put(place);
    }
  }

  std::size_t mask_ = 15;
  LargeVector<Place> places_ = LargeVector<Place>(mask_ + 1);
  std::size_t size_ = 0;
};

}  // namespace hearsay::run::data

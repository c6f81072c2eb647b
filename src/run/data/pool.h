// Numbered elements in blocks. Growing copies only the first block, so memory never stands at twice its need.
#pragma once

#include <cstdint>
#include <vector>

#include "run/data/archive.h"
#include "run/data/large_vector.h"

namespace hearsay::run::data {

template <class Element>
class Pool {
 public:
  /// One more than the highest number that was ever given out.
  std::uint32_t extent() const { return extent_; }
  std::size_t size() const { return extent_ - free_.size(); }

  Element& operator[](std::uint32_t number) { return blocks_[number / block_size][number % block_size]; }
  const Element& operator[](std::uint32_t number) const {
    return blocks_[number / block_size][number % block_size];
  }

  /// The element is new, or as it was when it was released. References to others may no longer hold.
  std::uint32_t take() {
    if (!free_.empty()) {
      const std::uint32_t number = free_.back();
      free_.pop_back();
      return number;
    }
    if (blocks_.empty() || blocks_.back().size() == blocks_.back().capacity()) make_room();
    blocks_.back().emplace_back();
    return extent_++;
  }
  void release(std::uint32_t number) { free_.push_back(number); }

  std::vector<bool> free_numbers() const {
    std::vector<bool> is_free(extent_);
    for (const std::uint32_t number : free_) is_free[number] = true;
    return is_free;
  }

  void serialize(Archive& archive) {
    std::uint32_t extent = extent_;
    archive(extent);
    for (std::uint32_t number = 0; number < extent; ++number)
      archive((*this)[archive.loading() ? take() : number]);
    archive(free_);
  }

 private:
  static constexpr std::size_t block_size = huge_page_bytes / sizeof(Element);

  [[gnu::noinline]] void make_room() {
    if (extent_ % block_size == 0) blocks_.emplace_back();
    const std::size_t doubled = 2 * std::size_t{extent_} + 4;
    blocks_.back().reserve(doubled < block_size / 4 ? doubled : block_size);
  }

  std::vector<LargeVector<Element>> blocks_;
  std::vector<std::uint32_t> free_;
  std::uint32_t extent_ = 0;
};

}  // namespace hearsay::run::data

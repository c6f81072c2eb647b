// A hash table from short texts to numbers, for the lookup that every event makes.
// A text of up to 16 bytes is known by its length and two words, so a hit compares no bytes.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "log/input/bytes.h"

namespace hearsay::log {

class NameTable {
 public:
  static constexpr std::uint32_t absent = ~std::uint32_t{0};

  /// `first` is first_word(name).
  std::uint32_t find(std::string_view name, std::uint64_t first) const {
    return entries_[position(name, first)].number;
  }
  std::uint32_t find(std::string_view name) const { return find(name, first_word_unpadded(name)); }

  /// Gives a new name the next number, and returns the name's number.
  std::uint32_t insert(std::string_view name) {
    if (const std::uint32_t known = find(name); known != absent) return known;
    names_.emplace_back(name);
    const auto number = static_cast<std::uint32_t>(names_.size() - 1);
    // A sparse table keeps collisions, and so mispredicted branches, rare.
    constexpr std::size_t small_table = 1024;
    if (names_.size() * (entries_.size() < small_table ? 16 : 4) > entries_.size()) {
      entries_.assign(entries_.size() * 4, Entry{});
      mask_ = entries_.size() - 1;
      shift_ = std::countl_zero(mask_);
      for (std::uint32_t old = 0; old < number; ++old) place(old);
    }
    place(number);
    return number;
  }

  const std::vector<std::string>& names() const { return names_; }

 private:
  struct alignas(32) Entry {
    std::uint64_t first = 0;
    std::uint64_t last = 0;
    std::uint32_t size = 0;
    std::uint32_t number = absent;
  };

  static std::uint64_t last_word(std::string_view name) {
    static constexpr std::array<char, 8> zeros{};
    // A table spares the branch on the length.
    const std::array<const char*, 2> ends{zeros.data() + zeros.size(), name.data() + name.size()};
    return load_word(ends[name.size() > 8 ? 1 : 0] - 8);
  }

  std::size_t position(std::string_view name, std::uint64_t first) const {
    constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
    const auto mix = [](std::uint64_t x) { return (x ^ x >> 29) * odd; };
    const std::uint64_t last = last_word(name);
    std::uint64_t hash = (first + name.size() + last * odd) * odd;
    for (std::size_t at = 8; at + 8 < name.size(); at += 8) hash = mix(hash + load_word(name.data() + at));
    for (std::size_t at = hash >> shift_;; at = (at + 1) & mask_) {
      const Entry& entry = entries_[at];
      const bool alike = ((entry.first ^ first) | (entry.last ^ last) | (entry.size ^ name.size())) == 0;
      if (entry.number == absent || (alike && (name.size() <= 16 || names_[entry.number] == name))) return at;
    }
  }

  void place(std::uint32_t number) {
    const std::string_view name = names_[number];
    const std::uint64_t first = first_word_unpadded(name);
    entries_[position(name, first)] = {first, last_word(name), static_cast<std::uint32_t>(name.size()),
                                       number};
  }

  std::vector<Entry> entries_ = std::vector<Entry>(16);
  std::size_t mask_ = 15;
  int shift_ = 60;  ///< Only the top bits of a product depend on all of its factor.
  std::vector<std::string> names_;
};

}  // namespace hearsay::log

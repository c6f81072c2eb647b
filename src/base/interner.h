// Numbers values densely, so that equal values get one number.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <type_traits>
#include <vector>

namespace hearsay {

/// For records made of 32-bit fields, which are hashed and compared as bytes. It holds each record once, and
/// measures faster than boost::unordered_flat_map beside a vector.
template <class Record>
class Interner {
  static_assert(std::has_unique_object_representations_v<Record> && sizeof(Record) % 4 == 0);

 public:
  /// The record's number; a new record gets size().
  std::uint32_t intern(const Record& record) {
    if (2 * records_.size() >= slots_.size()) grow();
    std::uint32_t& slot = slot_of(record);
    if (slot == empty) {
      slot = size();
      records_.push_back(record);
    }
    return slot;
  }

  const Record& operator[](std::uint32_t number) const { return records_[number]; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(records_.size()); }

 private:
  static constexpr std::uint32_t empty = UINT32_MAX;

  std::uint32_t& slot_of(const Record& record) {
    std::uint32_t fields[sizeof(Record) / 4];
    std::memcpy(fields, &record, sizeof(Record));
    std::uint64_t hash = 0;
    for (const std::uint32_t field : fields) hash = (hash ^ hash >> 29 ^ field) * 0x9E3779B97F4A7C15;
    for (std::size_t at = hash >> 32;; ++at) {
      std::uint32_t& slot = slots_[at & (slots_.size() - 1)];
      if (slot == empty || std::memcmp(&records_[slot], &record, sizeof(Record)) == 0) return slot;
    }
  }

  void grow() {
    slots_.assign(std::max<std::size_t>(64, 2 * slots_.size()), empty);
    for (std::uint32_t number = 0; number < size(); ++number) slot_of(records_[number]) = number;
  }

  std::vector<Record> records_;
  std::vector<std::uint32_t> slots_;
};

}  // namespace hearsay

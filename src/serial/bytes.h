// Numbers and texts as bytes that read the same on every machine. Numbers are LEB128.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

namespace hearsay::serial {

using Bytes = std::span<const std::byte>;

/// CRC-32.
std::uint32_t checksum(Bytes bytes);

/// A little-endian number that fills `bytes`, of which there are at most 4.
inline void put_fixed(std::span<std::byte> bytes, std::uint32_t value) {
  for (std::size_t at = 0; at < bytes.size(); ++at) bytes[at] = static_cast<std::byte>(value >> at * 8);
}

inline std::uint32_t get_fixed(Bytes bytes) {
  std::uint32_t value = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at)
    value |= std::to_integer<std::uint32_t>(bytes[at]) << at * 8;
  return value;
}

class ByteWriter {
 public:
  void number(std::uint64_t value) {
    constexpr std::size_t longest = 10;
    std::byte* out = extend(longest);
    for (; value >= 0x80; value >>= 7) *out++ = static_cast<std::byte>(value | 0x80);
    *out++ = static_cast<std::byte>(value);
    size_ = out - room_.data();
  }
  /// Four bytes. Faster than number() where the lengths would vary.
  void word(std::uint32_t value) { put_fixed({extend(sizeof value), sizeof value}, value); }
  void raw(Bytes bytes) { std::ranges::copy(bytes, extend(bytes.size())); }
  void text(std::string_view value) {
    number(value.size());
    raw(std::as_bytes(std::span(value)));
  }
  /// Room for the caller to fill.
  std::byte* extend(std::size_t size) {
    if (room_.size() - size_ < size) room_.resize(2 * size_ + size);
    return room_.data() + std::exchange(size_, size_ + size);
  }

  Bytes bytes() const { return {room_.data(), size_}; }
  void clear() { size_ = 0; }

 private:
  std::vector<std::byte> room_;
  std::size_t size_ = 0;
};

/// Throws Error at an attempt to read past the end.
class ByteReader {
 public:
  explicit ByteReader(Bytes bytes) : rest_(bytes) {}

  bool done() const { return rest_.empty(); }
  Bytes raw(std::size_t size) {
    if (size > rest_.size()) refuse();
    const Bytes taken = rest_.first(size);
    rest_ = rest_.subspan(size);
    return taken;
  }
  std::uint64_t number() {
    std::uint64_t value = 0;
    for (unsigned shift = 0; shift < 64; shift += 7) {
      const auto byte = std::to_integer<std::uint64_t>(raw(1)[0]);
      value |= (byte & 0x7f) << shift;
      if (byte < 0x80) return value;
    }
    refuse();
  }
  std::uint32_t word() { return get_fixed(raw(sizeof(std::uint32_t))); }
  std::string_view text() {
    const Bytes bytes = raw(number());
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
  }

  [[noreturn]] static void refuse();

 private:
  Bytes rest_;
};

}  // namespace hearsay::serial

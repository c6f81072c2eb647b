// Numbers and texts as bytes that read the same on every machine. Numbers are LEB128.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

namespace hearsay::api {

using Bytes = std::span<const std::byte>;

/// CRC-32.
std::uint32_t checksum(Bytes bytes);

class ByteWriter {
 public:
  void number(std::uint64_t value) {
    for (; value >= 0x80; value >>= 7) bytes_.push_back(static_cast<std::byte>(value | 0x80));
    bytes_.push_back(static_cast<std::byte>(value));
  }
  void raw(Bytes bytes) { bytes_.insert(bytes_.end(), bytes.begin(), bytes.end()); }
  void text(std::string_view value) {
    number(value.size());
    raw(std::as_bytes(std::span(value)));
  }
  /// Room for the caller to fill.
  std::byte* extend(std::size_t size) {
    for (std::size_t added = 0; added < size; ++added) bytes_.push_back({});
    return bytes_.data() + (bytes_.size() - size);
  }

  std::vector<std::byte>& bytes() { return bytes_; }
  const std::vector<std::byte>& bytes() const { return bytes_; }

 private:
  std::vector<std::byte> bytes_;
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
  std::string_view text() {
    const Bytes bytes = raw(number());
    return {reinterpret_cast<const char*>(bytes.data()), bytes.size()};
  }

  [[noreturn]] static void refuse();

 private:
  Bytes rest_;
};

/// A little-endian number that fills `bytes`, of which there are at most 4.
void put_fixed(std::span<std::byte> bytes, std::uint32_t value);
std::uint32_t get_fixed(Bytes bytes);

}  // namespace hearsay::api

#include "api/bytes.h"

#include <zlib.h>

#include "base/error.h"

namespace hearsay::api {

std::uint32_t checksum(Bytes bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

void ByteReader::refuse() {
  throw Error("the monitor's state is cut short or damaged", "pass it on whole and unchanged");
}

void put_fixed(std::span<std::byte> bytes, std::uint32_t value) {
  for (std::byte& byte : bytes) {
    byte = static_cast<std::byte>(value);
    value >>= 8;
  }
}

std::uint32_t get_fixed(Bytes bytes) {
  std::uint32_t value = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at)
    value |= std::to_integer<std::uint32_t>(bytes[at]) << at * 8;
  return value;
}

}  // namespace hearsay::api

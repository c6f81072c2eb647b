#include "serial/bytes.h"

#include <zlib.h>

#include "base/error.h"

namespace hearsay::serial {

std::uint32_t checksum(Bytes bytes) {
  return crc32_z(0, reinterpret_cast<const Bytef*>(bytes.data()), bytes.size());
}

void ByteReader::refuse() {
  throw Error("the monitor's state is cut short or damaged", "pass it on whole and unchanged");
}

}  // namespace hearsay::serial

#include "serial/envelope.h"

#include <fmt/core.h>

#include "base/error.h"

namespace hearsay::serial {

void Envelope::seal(std::span<std::byte> whole, std::uint32_t fingerprint) const {
  whole[0] = std::byte{version};
  put_fixed(whole.subspan(1, front - 1), fingerprint);
  put_fixed(whole.last(back), checksum(whole.first(whole.size() - back)));
}

Bytes Envelope::open(Bytes whole, std::uint32_t fingerprint) const {
  if (whole.size() < front + back ||
      get_fixed(whole.last(back)) != checksum(whole.first(whole.size() - back))) {
    refuse_damaged();
  }
  if (whole[0] != std::byte{version}) {
    throw Error(
        fmt::format("this is no {} of format {}, but of format {}", noun, version, get_fixed(whole.first(1))),
        "use the same version of hearsay on both sides");
  }
  if (get_fixed(whole.subspan(1, front - 1)) != fingerprint) {
    throw Error(fmt::format("the {} belongs to another spec", noun),
                "use the same spec, options and version of hearsay on both sides");
  }
  return whole.subspan(front, whole.size() - front - back);
}

void Envelope::refuse_damaged() const {
  throw Error(fmt::format("the {} is cut short or damaged", noun), "pass it on whole and unchanged");
}

}  // namespace hearsay::serial

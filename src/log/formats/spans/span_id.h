// One id has many spellings: hex in either case, hex without its leading zeros (Jaeger), and base64
// (protobuf's own JSON). Any other text is an id too, and equals only itself.
#pragma once

#include <compare>
#include <cstdint>
#include <string_view>

namespace hearsay::log::spans {

/// The id of a span or of a trace. Zero stands for none.
struct SpanId {
  std::uint64_t high = 0;
  std::uint64_t low = 0;

  static SpanId of_text(std::string_view text);

  bool is_none() const { return high == 0 && low == 0; }
  auto operator<=>(const SpanId&) const = default;
};

}  // namespace hearsay::log::spans

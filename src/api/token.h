// A token is one row in an envelope: two bytes that name its carrier, then the row, padded to the widest
// carrier's.
#pragma once

#include "api/compiled.h"
#include "serial/envelope.h"

namespace hearsay::api {

/// Lines that a token can name; the last bit of its two bytes marks a member that has ended.
inline constexpr std::size_t most_token_carriers = 0x8000;

struct TokenLabel {
  Carrier carrier;
  bool ended = false;
};

std::size_t token_size(const Compiled& spec);
/// `token` has token_size() bytes.
void write_token(const Compiled& spec, TokenLabel label, const Word* row, std::span<std::byte> token);
/// `row` has room for any carrier's row. Throws Error.
TokenLabel read_token(const Compiled& spec, serial::Bytes token, Word* row);
/// Words enough for any carrier's row.
std::size_t row_room(const Compiled& spec);

}  // namespace hearsay::api

#include "api/token.h"

#include <algorithm>

#include "hearsay/node.h"

namespace hearsay {
namespace api {
namespace {

constexpr std::size_t label_size = 2;

}  // namespace

std::size_t token_size(const Compiled& spec) {
  return serial::Envelope::front + label_size + spec.widest_row + serial::Envelope::back;
}

std::size_t row_room(const Compiled& spec) { return words_for(spec.widest_row * 8) + 1; }

void write_token(const Compiled& spec, TokenLabel label, const Word* row, std::span<std::byte> token) {
  std::ranges::fill(token, std::byte{});
  serial::put_fixed(token.subspan(serial::Envelope::front, label_size),
                    spec.layout.number(label.carrier) + (label.ended ? most_token_carriers : 0));
  spec.codec(label.carrier).pack(row, token.data() + serial::Envelope::front + label_size);
  serial::token_envelope.seal(token, spec.fingerprint);
}

TokenLabel read_token(const Compiled& spec, serial::Bytes token, Word* row) {
  const serial::Bytes content = serial::token_envelope.open(token, spec.fingerprint);
  if (token.size() != token_size(spec)) serial::token_envelope.refuse_damaged();
  const std::uint32_t label = serial::get_fixed(content.first(label_size));
  const std::size_t number = label % most_token_carriers;
  if (number >= spec.layout.number(Carrier::log())) serial::token_envelope.refuse_damaged();
  const run::RowCodec& codec = spec.codecs[number];
  codec.unpack(content.data() + label_size, row);
  if (!codec.is_sound(row)) serial::token_envelope.refuse_damaged();
  return {codec.carrier(), label >= most_token_carriers};
}

}  // namespace api

namespace {

constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

}  // namespace

std::string token_to_text(TokenView token) {
  std::string text;
  std::uint32_t held = 0;
  unsigned bits = 0;
  for (const std::byte byte : token) {
    held = held << 8 | std::to_integer<std::uint32_t>(byte);
    for (bits += 8; bits >= 6; bits -= 6) text += digits[held >> (bits - 6) & 63];
  }
  if (bits != 0) text += digits[held << (6 - bits) & 63];
  return text;
}

Token token_from_text(const Spec& spec, std::string_view text) {
  Token token;
  std::uint32_t held = 0;
  unsigned bits = 0;
  for (const char character : text) {
    const std::size_t digit = digits.find(character);
    if (digit == std::string_view::npos) serial::token_envelope.refuse_damaged();
    held = held << 6 | digit;
    bits += 6;
    if (bits < 8) continue;
    bits -= 8;
    token.push_back(static_cast<std::byte>(held >> bits));
  }
  if (token_to_text(token) != text) serial::token_envelope.refuse_damaged();
  std::vector<Word> row(api::row_room(spec.compiled()));
  api::read_token(spec.compiled(), token, row.data());
  return token;
}

}  // namespace hearsay

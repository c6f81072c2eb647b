#include "run/row_codec.h"

#include <algorithm>

namespace hearsay::run {
namespace {

constexpr std::size_t bytes_for(std::size_t bits) { return (bits + 7) / 8; }

}  // namespace

RowCodec::RowCodec(const cascade::Cascade& cascade, const run::Layout& layout, Carrier carrier)
    : carrier_(carrier), words_(layout.words(carrier)) {
  for (const Part part : {Part{0, layout.gossip_bits(carrier)},
                          Part{words_for(layout.gossip_bits(carrier)), layout.stage_bits(carrier)}}) {
    if (part.bits != 0) parts_.push_back(part);
    bytes_ += bytes_for(part.bits);
  }
  for (const cascade::Stage& stage : cascade.stages) {
    if (stage.kind == cascade::StageKind::table && stage.carrier == carrier && stage.outputs != 0) {
      bounds_.push_back({layout.place(stage.first_output), stage.outputs, stage.states});
    }
  }
}

void RowCodec::pack(const Word* row, std::byte* out) const {
  for (const Part part : parts_) {
    for (std::size_t bit = 0; bit < part.bits; bit += 8) {
      *out++ = static_cast<std::byte>(get_bits(row + part.word, bit, 8));
    }
  }
}

void RowCodec::unpack(const std::byte* in, Word* row) const {
  for (const Part part : parts_) {
    for (std::size_t bit = 0; bit < part.bits; bit += 8) {
      Word& word = row[part.word + bit / word_bits];
      word = (bit % word_bits == 0 ? 0 : word) | std::to_integer<Word>(*in++) << bit % word_bits;
    }
  }
}

bool RowCodec::is_sound(const Word* row) const {
  const auto is_tidy = [&](Part part) {
    return part.bits % word_bits == 0 || row[part.word + part.bits / word_bits] >> part.bits % word_bits == 0;
  };
  return std::ranges::all_of(parts_, is_tidy) &&
         std::ranges::all_of(bounds_, [&](Bound b) { return get_bits(row, b.place, b.bits) < b.states; });
}

std::vector<RowCodec> row_codecs(const cascade::Cascade& cascade, const run::Layout& layout) {
  std::vector<RowCodec> codecs;
  codecs.reserve(layout.carriers());
  for (const Carrier carrier : all_carriers(cascade.alphabet)) codecs.emplace_back(cascade, layout, carrier);
  codecs.emplace_back(cascade, layout, Carrier::log());
  return codecs;
}

}  // namespace hearsay::run

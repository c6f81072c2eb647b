// A row of state as bytes, with no padding and the same on every machine: the gossip's bits, then the
// stages'.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "run/layout.h"

namespace hearsay::run {

class RowCodec {
 public:
  RowCodec(const cascade::Cascade& cascade, const run::Layout& layout, Carrier carrier);

  Carrier carrier() const { return carrier_; }
  std::size_t bytes() const { return bytes_; }
  std::size_t words() const { return words_; }

  void pack(const Word* row, std::byte* out) const;
  void unpack(const std::byte* in, Word* row) const;
  /// Whether an engine can safely run from the row: no stray bit, and each table stage in one of its states.
  bool is_sound(const Word* row) const;

 private:
  /// Bits that lie together in a row and begin a word.
  struct Part {
    std::size_t word;
    std::size_t bits;
  };
  struct Bound {
    std::uint32_t place;
    std::uint32_t bits;
    std::uint32_t states;
  };

  Carrier carrier_;
  std::vector<Part> parts_;
  std::vector<Bound> bounds_;
  std::size_t bytes_ = 0;
  std::size_t words_;
};

/// One for each carrier, by its number in the layout.
std::vector<RowCodec> row_codecs(const cascade::Cascade& cascade, const run::Layout& layout);

}  // namespace hearsay::run

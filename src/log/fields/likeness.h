// How much a text resembles each of some patterns, to show the user a line that a pattern just misses. The
// measure is how many of the trigrams in the pattern's plain text, in any letter case, the text has too.
#pragma once

#include <bitset>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace hearsay::log {

class Likeness {
 public:
  Likeness() = default;
  explicit Likeness(const std::vector<std::string>& patterns);

  /// Leaves in `shared` the measure for each pattern.
  void measure(std::string_view text, std::vector<std::uint32_t>& shared) const;

 private:
  static constexpr std::size_t hashes = 1 << 14;
  static std::size_t hash(std::uint32_t trigram) { return trigram * 0x9E3779B1U >> 18; }

  std::size_t patterns_ = 0;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> trigrams_;  ///< Each with a pattern; sorted.
  std::bitset<hashes> may_occur_;
};

}  // namespace hearsay::log

// The outward values that a first reading of the log settled, kept for the second. Those that hold cost
// nothing.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <vector>

#include "base/bits.h"
#include "run/data/gates.h"

namespace hearsay::check {

using run::data::EventNumber;

class SettledValues {
 public:
  /// `column` is among the watched signals.
  void add(std::uint32_t column, const run::data::LateVerdict& verdict);
  /// Keeps those of the column's earliest events: `wanted` of them, or a good many if that is few.
  void add_witness(std::uint32_t column, EventNumber event, EventNumber witness, std::uint64_t wanted);

  /// For the events from `first`: clears the bits of `values` that are false, and sets those of `undecided`.
  void apply(EventNumber first, std::size_t count, BitColumns& values, BitColumns& undecided) const;
  std::optional<EventNumber> witness(std::uint32_t column, EventNumber event) const;

 private:
  static constexpr std::size_t page_events = 512;
  struct Page {
    std::array<Word, words_for(page_events)> failed{};
    std::array<Word, words_for(page_events)> undecided{};
  };

  std::map<std::pair<std::uint64_t, std::uint32_t>, Page> pages_;  ///< By page number and column.
  std::map<std::uint32_t, std::map<EventNumber, EventNumber>> witnesses_;
};

}  // namespace hearsay::check

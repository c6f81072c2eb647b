// Gossip by 64-bit counters, over just the processes that the queries name.
//
// For each named process i a row describes the last i-event known: its number on i, and for some other
// processes j the number of the last j-event before it. Number 0 is no event. Of two rows' accounts of i the
// one with the higher number is the later, and Y(i) <= Y(k) says that Y(k) had seen Y(i)'s number.
#pragma once

#include <optional>
#include <vector>

#include "run/gossip/gossip.h"

namespace hearsay::run {

class ClockGossip final : public Gossip {
 public:
  explicit ClockGossip(const cascade::Cascade& cascade);

  std::size_t bits(Carrier carrier) const override;
  void step(std::span<const RowAccess> accesses, Word* answers) override;

  /// For each word of a row, the process whose events it numbers. Only the order among a process's numbers
  /// matters, and whether they are 0, so a search may replace them by ranks.
  const std::vector<std::uint32_t>& counted_processes() const { return counted_; }

 private:
  /// The number of the last event of process `seen`, at or strictly before the last known event of `owner`.
  struct Counter {
    std::uint32_t owner;
    std::uint32_t seen;
    bool strict;
    auto operator<=>(const Counter&) const = default;
  };
  /// One owner's words; the first is its own number.
  struct Account {
    std::uint32_t process;
    std::size_t begin;
    std::size_t end;
  };
  /// Holds if word `event` is not 0, and word `horizon` is at least as large.
  struct Query {
    std::size_t event;
    std::size_t horizon;
  };

  void merge(std::span<const RowAccess> accesses);
  void advance();

  std::vector<Counter> counters_;
  std::vector<std::uint32_t> counted_;
  std::vector<Account> accounts_;
  std::vector<Query> queries_;
  std::vector<Word> known_;
  std::vector<Word> numbers_;  ///< By process: of its last event before this one.
  std::vector<std::uint8_t> on_;
};

}  // namespace hearsay::run

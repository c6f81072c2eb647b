// The violations in several files, held until the end and then listed in one fixed order: by stamp, then by
// file and position. So no violation stands before one in its causal past, and the list is the same however
// the files were merged or shared out.
#pragma once

#include <cstdint>
#include <functional>
#include <queue>
#include <span>
#include <string>
#include <vector>

#include "base/external_sort.h"
#include "check/tally.h"
#include "order/stamps.h"

namespace hearsay::check {

/// A violation's place in a listing.
struct ListingKey {
  std::uint64_t execution = 0;
  std::uint64_t stamp = 0;
  Spot spot;
  std::uint32_t claim = 0;

  auto operator<=>(const ListingKey&) const = default;
};

class Listing {
 public:
  struct Entry {
    ListingKey key;
    std::string_view text;
  };
  struct Admitted {
    Violation violation;
    ListingKey key;
  };

  /// `show` is how many of each claim are listed.
  Listing(std::size_t claims, std::uint64_t show);

  /// Those of the batch's violations that may be among the first, by event and then claim. Each is to be
  /// held.
  std::vector<Admitted> admit(const order::Batch& batch, const BitColumns& values,
                              std::span<const order::Stamp> stamps, const FileOrder& files);
  void hold(const ListingKey& key, std::string_view text);
  /// What follows is a trace of its own.
  void end_execution() { ++execution_; }

  /// The next to be listed, valid until the next call; null at the end. Nothing can be held after this.
  const Entry* next();

 private:
  bool is_full(std::uint32_t claim) const { return firsts_[claim].size() >= show_; }

  std::uint64_t show_;
  std::uint64_t execution_ = 0;
  std::vector<std::priority_queue<ListingKey>> firsts_;  ///< By claim. Not kept if all are listed.
  std::vector<std::uint64_t> listed_;
  ExternalSort held_;
  Entry entry_;
};

}  // namespace hearsay::check

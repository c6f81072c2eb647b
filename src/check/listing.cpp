#include "check/listing.h"
#include "log/input/bytes.h"

#include <algorithm>
#include <tuple>

namespace hearsay::check {

Listing::Listing(std::size_t claims, std::uint64_t show)
    : show_(show),
      firsts_(claims),
      listed_(claims),
      held_({std::size_t{4} << 20, SIZE_MAX, "the violations", "print fewer with --show"}) {}

std::vector<Listing::Admitted> Listing::admit(const order::Batch& batch, const BitColumns& values,
                                              std::span<const order::Stamp> stamps, const FileOrder& files) {
  std::vector<Admitted> admitted;
  for (std::uint32_t claim = 0; claim < firsts_.size() && show_ != 0; ++claim) {
    std::priority_queue<ListingKey>& firsts = firsts_[claim];
    for_each_violation(batch, values, claim, [&](std::uint32_t event) {
      // Most are turned away before their spot is looked up.
      if (is_full(claim) && ListingKey{execution_, stamps[event]} > firsts.top()) return true;
      const ListingKey key{execution_, stamps[event], files.spot(*batch.details, event), claim};
      if (is_full(claim) && key > firsts.top()) return true;
      if (is_full(claim)) firsts.pop();
      if (show_ != UINT64_MAX) firsts.push(key);
      admitted.push_back({{event, claim}, key});
      return true;
    });
  }
  std::erase_if(admitted, [&](const Admitted& one) {
    return is_full(one.violation.claim) && one.key > firsts_[one.violation.claim].top();
  });
  std::ranges::sort(admitted, {}, &Admitted::violation);
  return admitted;
}

void Listing::hold(const ListingKey& key, std::string_view text) {
  std::string bytes;
  for (const std::uint64_t part :
       {key.execution, key.stamp, std::uint64_t{key.spot.file}, key.spot.ordinal, std::uint64_t{key.claim}})
    append_big_endian(bytes, part);
  held_.add(bytes, text);
}

const Listing::Entry* Listing::next() {
  while (const ExternalSort::Entry* held = held_.next()) {
    const auto part = [&](std::size_t index) {
      return __builtin_bswap64(log::load_word(&held->key[8 * index]));
    };
    entry_ = {{part(0),
               part(1),
               {static_cast<std::uint32_t>(part(2)), part(3)},
               static_cast<std::uint32_t>(part(4))},
              held->value};
    if (listed_[entry_.key.claim]++ < show_) return &entry_;
  }
  return nullptr;
}

}  // namespace hearsay::check

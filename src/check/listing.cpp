#include "check/listing.h"

#include <algorithm>
#include <tuple>

namespace hearsay::check {

Listing::Listing(std::size_t claims, std::uint64_t show) : show_(show), firsts_(claims), listed_(claims) {}

std::vector<Listing::Admitted> Listing::admit(const order::Batch& batch, const BitColumns& values,
                                              std::span<const order::Stamp> stamps, const FileOrder& files) {
  std::vector<Admitted> admitted;
  for (std::uint32_t claim = 0; claim < firsts_.size(); ++claim) {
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

const Spool::Entry* Listing::next() {
  while (const Spool::Entry* entry = spool_.next()) {
    if (listed_[entry->key.claim]++ < show_) return entry;
  }
  return nullptr;
}

}  // namespace hearsay::check

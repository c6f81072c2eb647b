#include "order/recent_ids.h"

#include <boost/unordered/unordered_flat_map.hpp>
#include <utility>

#include "order/id_table.h"

namespace hearsay::order {

/// When the newer one is full, the older one is dropped.
struct RecentIds::Maps {
  boost::unordered_flat_map<std::uint64_t, std::uint64_t> newer, older;

  std::optional<std::uint64_t> find_older(std::uint64_t hash) const {
    const auto found = older.find(hash);
    return found == older.end() ? std::nullopt : std::optional(found->second);
  }
};

RecentIds::RecentIds() : maps_(std::make_unique<Maps>()) {}
RecentIds::RecentIds(RecentIds&&) noexcept = default;
RecentIds& RecentIds::operator=(RecentIds&&) noexcept = default;
RecentIds::~RecentIds() = default;

std::optional<std::uint64_t> RecentIds::find(std::string_view id) const {
  const std::uint64_t hash = fingerprint_id(id);
  const auto found = maps_->newer.find(hash);
  return found == maps_->newer.end() ? maps_->find_older(hash) : found->second;
}

std::optional<std::uint64_t> RecentIds::put(std::string_view id, std::uint64_t number) {
  if (maps_->newer.size() == capacity) {
    std::swap(maps_->newer, maps_->older);
    maps_->newer.clear();
  }
  const std::uint64_t hash = fingerprint_id(id);
  const auto [entry, is_new] = maps_->newer.try_emplace(hash, number);
  return is_new ? maps_->find_older(hash) : std::exchange(entry->second, number);
}

}  // namespace hearsay::order

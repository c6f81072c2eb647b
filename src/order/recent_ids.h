// What `until` and `unicast` free is still remembered for a while, to catch an id that turns up in another
// file. Memory stays bounded, so an id that was freed long ago passes for a new one.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string_view>

namespace hearsay::order {

/// A number for each of the ids that were put last. Ids are known by a hash of 64 bits.
class RecentIds {
 public:
  /// At least so many are remembered, and at most twice as many.
  static constexpr std::size_t capacity = 50'000;

  RecentIds();
  RecentIds(RecentIds&&) noexcept;
  RecentIds& operator=(RecentIds&&) noexcept;
  ~RecentIds();

  std::optional<std::uint64_t> find(std::string_view id) const;
  /// Returns the number that the id had.
  std::optional<std::uint64_t> put(std::string_view id, std::uint64_t number);

 private:
  struct Maps;
  std::unique_ptr<Maps> maps_;
};

}  // namespace hearsay::order

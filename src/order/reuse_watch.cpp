#include "order/reuse_watch.h"

#include <algorithm>

namespace hearsay::order {
namespace {

constexpr std::uint64_t file_bits = 0xffff;

bool is_same_id(std::uint64_t entry, std::uint64_t hash) { return (entry ^ hash) <= file_bits; }

/// 0 for no file. Files whose numbers are 255 apart pass for one.
std::uint64_t file_byte(std::uint64_t file) { return file < 256 ? file : file % 255 + 1; }

/// An end that one of the uses lacks does not count.
bool files_differ(std::uint64_t a, std::uint64_t b) {
  const auto differ = [&](std::uint64_t byte) {
    return (a & byte) != 0 && (b & byte) != 0 && ((a ^ b) & byte) != 0;
  };
  return differ(0xff) || differ(0xff00);
}

}  // namespace

void ReuseWatch::release(const IdTable& ids, std::span<const std::uint32_t> slots) {
  if (slots.empty()) return;
  freed_.resize(buckets);
  live_.resize(ids.slots());
  std::array<std::uint64_t, 64> hashes{};
  for (std::size_t base = 0; base < slots.size(); base += hashes.size()) {
    const std::size_t count = std::min(hashes.size(), slots.size() - base);
    for (std::size_t at = 0; at < count; ++at) {
      hashes[at] = ids.fingerprint(slots[base + at]);
      __builtin_prefetch(&freed_[hashes[at] % buckets]);
    }
    for (std::size_t at = 0; at < count; ++at) {
      const auto [received, sent] = std::exchange(live_[slots[base + at]], {});
      if ((received | sent) == 0) continue;
      const std::uint64_t entry =
          (hashes[at] & ~file_bits) | file_byte(sent >> turn_bits) << 8 | file_byte(received >> turn_bits);
      Bucket& bucket = freed_[hashes[at] % buckets];
      for (const std::uint64_t old : bucket) {
        if (is_same_id(old, entry) && (may_begin_mid_run_ || files_differ(old, entry)))
          note_guess(ids.text(slots[base + at]));
      }
      bucket = {entry, bucket[0], bucket[1], bucket[2]};
    }
  }
}

bool ReuseWatch::was_received(const IdTable& ids, std::uint32_t slot) const {
  if (slot < live_.size() && live_[slot][0] != 0) return true;
  const std::uint64_t hash = ids.fingerprint(slot);
  return !freed_.empty() && std::ranges::any_of(freed_[hash % buckets],
                                                [&](std::uint64_t old) { return is_same_id(old, hash); });
}

void ReuseWatch::note_guess(std::string_view id) {
  if (!guess_ || id < *guess_) guess_ = id;
}

}  // namespace hearsay::order

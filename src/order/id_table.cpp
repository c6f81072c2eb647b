#include "order/id_table.h"

#include <algorithm>
#include <array>
#include <cstring>
#include <utility>

#include "base/error.h"

namespace hearsay::order {
namespace {

constexpr std::size_t first_size = 64;
/// Smaller tables stay a quarter full, which makes probes predictable. Larger ones save memory instead.
constexpr std::size_t roomy_size = std::size_t{1} << 19;
/// Larger tables tend to fall out of the cache between one chunk and the next.
constexpr std::size_t cached_size = std::size_t{1} << 16;
constexpr std::size_t lookahead = 16;
constexpr std::uint64_t odd_constant = 0x9e3779b97f4a7c15;

std::uint64_t mix(std::uint64_t word, std::uint64_t factor = odd_constant) {
  const auto product = static_cast<__uint128_t>(word) * factor;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

std::uint64_t hash_short(std::uint64_t word, std::uint64_t seed) { return mix(mix(word ^ seed)); }

template <class Unsigned>
std::uint64_t load_at(std::string_view bytes, std::size_t at) {
  Unsigned word = 0;
  std::memcpy(&word, bytes.data() + at, sizeof word);
  return word;
}

/// Up to 8 bytes, zero-padded. Overlapping loads spare a call of memcpy.
std::uint64_t load(std::string_view bytes) {
  static_assert(std::endian::native == std::endian::little);
  if (bytes.size() >= 4) {
    return load_at<std::uint32_t>(bytes, 0) | load_at<std::uint32_t>(bytes, bytes.size() - 4)
                                                  << (bytes.size() - 4) * 8;
  }
  std::uint64_t word = 0;
  for (std::size_t at = 0; at < bytes.size(); ++at) word |= load_at<std::uint8_t>(bytes, at) << at * 8;
  return word;
}

/// For more than 8 bytes. A call of memcmp would cost as much as the comparison.
bool are_equal(std::string_view a, std::string_view b) {
  if (a.size() != b.size()) return false;
  const auto differences = [&](std::size_t at) {
    return load_at<std::uint64_t>(a, at) ^ load_at<std::uint64_t>(b, at);
  };
  for (std::size_t at = 0; at + 8 < a.size(); at += 8) {
    if (differences(at) != 0) return false;
  }
  return differences(a.size() - 8) == 0;
}

}  // namespace

// Each multiplication takes in two words, as in wyhash. The last two may overlap the others, and each other.
std::uint64_t hash_id(std::string_view id, std::uint64_t seed) {
  if (id.size() <= log::Id::inline_size) return hash_short(load(id), seed);
  const auto word = [&](std::size_t at) { return load_at<std::uint64_t>(id, at); };
  const std::uint64_t secret = seed ^ odd_constant;
  std::uint64_t hash = mix(~seed - id.size());
  for (std::size_t at = 0; at + 16 < id.size(); at += 16) hash = mix(word(at) ^ secret, word(at + 8) ^ hash);
  return mix(mix(word(std::max<std::size_t>(id.size(), 16) - 16) ^ secret, word(id.size() - 8) ^ hash));
}

std::uint64_t fingerprint_id(std::string_view id) { return hash_id(id, id.size() * odd_constant); }

std::uint64_t IdTable::fingerprint(std::uint32_t slot) const {
  const Key key = keys_[slot];
  return key.size <= log::Id::inline_size ? hash_short(key.word, key.size * odd_constant)
                                          : fingerprint_id(text(slot));
}

// An address differs from run to run, so no log can be made to collide. Slots do not depend on it.
IdTable::IdTable()
    : seed_(mix(reinterpret_cast<std::uintptr_t>(&first_size))),
      entries_(first_size),
      mask_(first_size - 1) {}

inline std::uint32_t IdTable::slot_of_short(Key key) {
  const auto hash = static_cast<std::uint32_t>(hash_short(key.word, seed_));
  for (std::size_t at = hash & mask_;; at = (at + 1) & mask_) {
    const Entry entry = entries_[at];
    if (entry.slot == no_slot) return add(key, hash);
    if (entry.hash == hash && keys_[entry.slot].word == key.word && keys_[entry.slot].size == key.size) {
      return entry.slot;
    }
  }
}

std::uint32_t IdTable::slot_of_long(std::string_view id) {
  const auto hash = static_cast<std::uint32_t>(hash_id(id, seed_));
  for (std::size_t at = hash & mask_; entries_[at].slot != no_slot; at = (at + 1) & mask_) {
    if (entries_[at].hash == hash && are_equal(text(entries_[at].slot), id)) return entries_[at].slot;
  }
  return add(keep_long(id), hash);
}

std::uint32_t IdTable::slot_of(std::string_view id) {
  if (id.size() > log::Id::inline_size) return slot_of_long(id);
  return slot_of_short({load(id), static_cast<std::uint32_t>(id.size())});
}

std::uint32_t IdTable::slot_of(const log::IdColumn& column, const log::Id& id) {
  return id.size <= log::Id::inline_size ? slot_of_short({id.key, id.size}) : slot_of_long(column.text(id));
}

[[gnu::flatten]] std::size_t IdTable::link(const log::IdColumn& column, std::size_t begin,
                                           std::uint32_t last_event, Link* links) {
  const std::span<const log::Id> ids = column.ids;
  const std::size_t prefetch_end = mask_ >= cached_size ? ids.size() : 0;
  std::size_t at = begin;
  for (; at < ids.size() && ids[at].event <= last_event; ++at) {
    if (at + lookahead < prefetch_end) {
      __builtin_prefetch(&entries_[hash_short(ids[at + lookahead].key, seed_) & mask_]);
    }
    links[at] = {ids[at].event, slot_of(column, ids[at])};
  }
  return at;
}

[[gnu::noinline]] IdTable::Key IdTable::keep_long(std::string_view id) {
  long_ids_ += id;
  return {long_ids_.size() - id.size(), static_cast<std::uint32_t>(id.size())};
}

inline std::uint32_t IdTable::take_slot(Key key) {
  std::uint32_t slot = slots();
  if (free_.empty()) {
    if (slot == no_slot / 2) {
      throw Error("more than 2^31 ids are live at once", "free them with `until` or `unicast`");
    }
    keys_.push_back(key);
  } else {
    slot = free_.back();
    free_.pop_back();
    keys_[slot] = key;
  }
  return slot;
}

std::uint32_t IdTable::keep(const log::IdColumn& column, const log::Id& id) {
  return take_slot(id.size <= log::Id::inline_size ? Key{id.key, id.size} : keep_long(column.text(id)));
}

[[gnu::noinline]] std::uint32_t IdTable::add(Key key, std::uint32_t hash) {
  if (++used_ > entries_.size() / 4 * (entries_.size() < roomy_size ? 1 : 3)) grow();
  const std::uint32_t slot = take_slot(key);
  place({hash, slot});
  return slot;
}

void IdTable::place(Entry entry) {
  std::size_t at = entry.hash & mask_;
  while (entries_[at].slot != no_slot) at = (at + 1) & mask_;
  entries_[at] = entry;
}

void IdTable::grow() {
  const std::vector<Entry> old = std::exchange(entries_, std::vector<Entry>(entries_.size() * 2));
  mask_ = entries_.size() - 1;
  for (const Entry entry : old) {
    if (entry.slot != no_slot) place(entry);
  }
}

std::uint32_t IdTable::hash_of(std::uint32_t slot) const {
  const Key key = keys_[slot];
  return key.size <= log::Id::inline_size ? hash_short(key.word, seed_) : hash_id(text(slot), seed_);
}

void IdTable::prefetch(std::string_view id) const {
  __builtin_prefetch(&entries_[hash_id(id, seed_) & mask_]);
}

void IdTable::remove(std::span<const std::uint32_t> slots) {
  constexpr std::size_t group_size = 64;
  std::array<Entry, group_size> group;
  for (std::size_t base = 0; base < slots.size(); base += group_size) {
    const std::size_t count = std::min(group_size, slots.size() - base);
    for (std::size_t at = 0; at < count; ++at) {
      group[at] = {hash_of(slots[base + at]), slots[base + at]};
      __builtin_prefetch(&entries_[group[at].hash & mask_]);
    }
    for (const Entry entry : std::span(group).first(count)) {
      erase(entry);
      release(entry.slot);
    }
  }
}

void IdTable::forget(std::uint32_t slot) { erase({hash_of(slot), slot}); }

void IdTable::pass_on(std::uint32_t slot, std::uint32_t heir) {
  std::size_t at = hash_of(slot) & mask_;
  while (entries_[at].slot != slot) at = (at + 1) & mask_;
  entries_[at].slot = heir;
}

void IdTable::erase(Entry entry) {
  std::size_t hole = entry.hash & mask_;
  while (entries_[hole].slot != entry.slot) hole = (hole + 1) & mask_;
  // Later entries of the cluster move back, so that no tombstone slows a long run down.
  for (std::size_t at = (hole + 1) & mask_; entries_[at].slot != no_slot; at = (at + 1) & mask_) {
    if (((at - entries_[at].hash) & mask_) >= ((at - hole) & mask_)) {
      entries_[hole] = entries_[at];
      hole = at;
    }
  }
  entries_[hole] = {};
  --used_;
}

void IdTable::release(std::uint32_t slot) {
  free_.push_back(slot);
  if (keys_[slot].size <= log::Id::inline_size) return;
  garbage_ += keys_[slot].size;
  keys_[slot] = {};
  constexpr std::size_t slack = 1 << 13;
  if (garbage_ > long_ids_.size() / 2 + keys_.size() + slack) compact_long_ids();
}

void IdTable::compact_long_ids() {
  std::string kept;
  kept.reserve(long_ids_.size() - garbage_);
  for (Key& key : keys_) {
    if (key.size <= log::Id::inline_size) continue;
    kept.append(long_ids_, key.word, key.size);
    key.word = kept.size() - key.size;
  }
  long_ids_ = std::move(kept);
  garbage_ = 0;
}

std::vector<std::uint32_t> IdTable::known_slots() const {
  std::vector<std::uint32_t> known;
  for (const Entry entry : entries_) {
    if (entry.slot != no_slot) known.push_back(entry.slot);
  }
  std::ranges::sort(known);
  return known;
}

void drop_repeats(std::vector<Link>& links) {
  auto kept = std::ranges::adjacent_find(links, {}, &Link::event);
  for (auto group = kept; group != links.end();) {
    const auto end = std::find_if(group, links.end(), [&](Link link) { return link.event != group->event; });
    if (end - group > 1) std::ranges::sort(group, end, {}, &Link::slot);
    for (std::uint32_t last = no_slot; group != end; ++group) {
      if (std::exchange(last, group->slot) != group->slot) *kept++ = *group;
    }
  }
  links.erase(kept, links.end());
}

void link_column(IdTable& table, const log::IdColumn& column, std::vector<Link>& links) {
  links.resize(column.ids.size());
  table.link(column, 0, UINT32_MAX, links.data());
  drop_repeats(links);
}

void link_column_apart(IdTable& table, const log::IdColumn& column, std::vector<Link>& links) {
  links.clear();
  for (const log::Id& id : column.ids) links.push_back({id.event, table.keep(column, id)});
}

}  // namespace hearsay::order

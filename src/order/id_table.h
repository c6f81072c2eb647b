// Ids to dense slots. Open addressing over (hash, slot) pairs, with each id stored once beside its slot:
// about 30 bytes for an id of up to 8 bytes, and no allocation for each. On columns of short ids it
// measures 1.5 to 2.5 times as fast as boost::unordered_flat_map.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "log/records.h"
#include "order/batch.h"

namespace hearsay::order {

inline constexpr std::uint32_t no_slot = ~std::uint32_t{0};

/// Well mixed in all 64 bits.
std::uint64_t hash_id(std::string_view id, std::uint64_t seed);
/// Tells ids apart where they are not kept. The same in every run.
std::uint64_t fingerprint_id(std::string_view id);

class IdTable {
 public:
  IdTable();

  /// The id's slot; a new id takes a free one.
  std::uint32_t slot_of(std::string_view id);
  std::uint32_t slot_of(const log::IdColumn& column, const log::Id& id);
  /// Fills `links`, which match the column's ids, from `begin` up to an event and with it. Returns where it
  /// ends.
  std::size_t link(const log::IdColumn& column, std::size_t begin, std::uint32_t last_event, Link* links);

  /// A slot that only keeps the id's text, as a forgotten one does.
  std::uint32_t keep(const log::IdColumn& column, const log::Id& id);

  /// From now on the slot's id counts as new. The slot keeps its text until it is released.
  void forget(std::uint32_t slot);
  /// Forgets the slot, and lets its id lead to `heir`, which keep() made for the same id.
  void pass_on(std::uint32_t slot, std::uint32_t heir);
  /// Lets a new id take a forgotten slot.
  void release(std::uint32_t slot);

  /// Forgets and releases them all, which is faster than one by one.
  void remove(std::span<const std::uint32_t> slots);
  /// Announces a slot_of() that is soon to come.
  void prefetch(std::string_view id) const;

  /// Those of the ids that are not forgotten, ascending.
  std::vector<std::uint32_t> known_slots() const;
  std::string_view text(std::uint32_t slot) const {
    const Key& key = keys_[slot];
    const bool is_short = key.size <= log::Id::inline_size;
    return {is_short ? reinterpret_cast<const char*>(&key) : long_ids_.data() + key.word, key.size};
  }
  /// fingerprint_id() of its text.
  std::uint64_t fingerprint(std::uint32_t slot) const;
  std::uint32_t slots() const { return static_cast<std::uint32_t>(keys_.size()); }

 private:
  struct Entry {
    std::uint32_t hash = 0;
    std::uint32_t slot = no_slot;
  };
  struct [[gnu::packed]] Key {
    std::uint64_t word = 0;  ///< As log::Id::key, with offsets into `long_ids_`.
    std::uint32_t size = 0;
  };

  std::uint32_t hash_of(std::uint32_t slot) const;
  std::uint32_t slot_of_short(Key key);
  std::uint32_t slot_of_long(std::string_view id);
  Key keep_long(std::string_view id);
  std::uint32_t take_slot(Key key);
  std::uint32_t add(Key key, std::uint32_t hash);
  void place(Entry entry);
  void erase(Entry entry);
  void grow();
  void compact_long_ids();

  std::uint64_t seed_;
  std::vector<Entry> entries_;
  std::size_t mask_;
  std::size_t used_ = 0;
  std::vector<Key> keys_;
  std::vector<std::uint32_t> free_;
  std::string long_ids_;
  std::size_t garbage_ = 0;  ///< Bytes of `long_ids_` that released slots left.
};

/// For links in the order of their events. Removes repeated pairs, and sorts each event's by slot.
void drop_repeats(std::vector<Link>& links);

/// Replaces `links` with those of a whole column, with no pair twice.
void link_column(IdTable& table, const log::IdColumn& column, std::vector<Link>& links);
/// For a column that has no pair twice. Each link gets a slot of its own, from IdTable::keep().
void link_column_apart(IdTable& table, const log::IdColumn& column, std::vector<Link>& links);

}  // namespace hearsay::order

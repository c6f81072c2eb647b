// A hash table from a slot (a member or a message) and a key to a value. The entries of a slot are linked, so
// that they go with their member at the cost of their own number.
#pragma once

#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "base/bits.h"
#include "run/data/digest.h"
#include "run/data/hash_index.h"
#include "run/data/pool.h"

namespace hearsay::run::data {

template <class Value>
class KeyedTable {
 public:
  explicit KeyedTable(std::uint64_t seed) : seed_(seed) {}

  std::size_t size() const { return nodes_.size(); }

  /// Whether it has outgrown the nearest caches. Then an entry can be loaded ahead, in two steps.
  bool is_large() const { return nodes_.extent() > 2048; }
  void prefetch_place(std::uint32_t slot, Digest key) const { index_.prefetch(hash_of(slot, key)); }
  void prefetch_value(std::uint32_t slot, Digest key) const {
    const std::uint32_t node = index_.find(hash_of(slot, key), [](std::uint32_t) { return true; });
    if (node == none) return;
    constexpr std::size_t line = 64;
    const auto* bytes = reinterpret_cast<const char*>(&nodes_[node]);
    for (std::size_t at = 0; at < sizeof(Node); at += line) prefetch_line(bytes + at);
    prefetch_line(bytes + sizeof(Node) - 1);
  }

  /// Gives each chosen key the number of its entry, which lasts until that is removed. The others, and now
  /// and then a key that is there, get HashIndex::none. Each step is taken for all keys, so their waits for
  /// memory overlap.
  void locate_many(std::uint32_t slot, const std::array<const Digest*, word_bits>& keys, Word chosen,
                   std::array<std::uint32_t, word_bits>& nodes) const {
    nodes.fill(none);
    for_each_bit(&chosen, word_bits, [&](std::size_t at) {
      nodes[at] = hash_of(slot, *keys[at]);
      index_.prefetch(nodes[at]);
    });
    for_each_bit(&chosen, word_bits, [&](std::size_t at) {
      nodes[at] = index_.find(nodes[at], [](std::uint32_t) { return true; });
      if (nodes[at] != none) prefetch_line(&nodes_[nodes[at]]);
    });
    for_each_bit(&chosen, word_bits, [&](std::size_t at) {
      if (nodes[at] != none && (nodes_[nodes[at]].key != *keys[at] || nodes_[nodes[at]].slot != slot))
        nodes[at] = none;
    });
  }
  Value& at(std::uint32_t node) { return nodes_[node].value; }

  /// A pointer lasts until the next insertion.
  Value* find(std::uint32_t slot, Digest key) {
    const std::uint32_t node = locate(slot, key);
    return node == none ? nullptr : &nodes_[node].value;
  }

  /// The value, and whether it is new.
  std::pair<Value&, bool> insert(std::uint32_t slot, Digest key) {
    if (const std::uint32_t node = locate(slot, key); node != none) return {nodes_[node].value, false};
    const std::uint32_t node = nodes_.take();
    if (slot >= heads_.size()) heads_.resize(slot + 1, none);
    Node& added = nodes_[node];
    added.key = key;
    added.slot = slot;
    added.previous = none;
    added.next = std::exchange(heads_[slot], node);
    if (added.next != none) nodes_[added.next].previous = node;
    if (key != sole_key) index_.insert(hash_of(slot, key), node);
    return {added.value, true};
  }

  void erase(std::uint32_t slot, Digest key) { remove(locate(slot, key)); }

  /// Removes the slot's entries, after calling visit(key, value) on each.
  template <class Visit>
  void drain(std::uint32_t slot, Visit&& visit) {
    while (slot < heads_.size() && heads_[slot] != none) {
      visit(nodes_[heads_[slot]].key, nodes_[heads_[slot]].value);
      remove(heads_[slot]);
    }
  }
  void drain(std::uint32_t slot) {
    drain(slot, [](Digest, Value&) {});
  }

  /// Calls keep(slot, key, value) on every entry, and removes those for which it returns false.
  template <class Keep>
  void filter(Keep&& keep) {
    for (std::uint32_t node = 0; node < nodes_.extent(); ++node) {
      if (nodes_[node].slot != none && !keep(nodes_[node].slot, nodes_[node].key, nodes_[node].value))
        remove(node);
    }
  }

  void serialize(Archive& archive, Carrier carrier) {
    serialize(archive, carrier, [&](Value& value) { archive(value); });
  }
  template <class SerializeValue>
  void serialize(Archive& archive, Carrier carrier, SerializeValue&& serialize_value) {
    for (const std::uint32_t slot : archive.slots(carrier)) {
      std::vector<Digest> keys;
      for (std::uint32_t node = slot < heads_.size() ? heads_[slot] : none; node != none;
           node = nodes_[node].next) {
        keys.push_back(nodes_[node].key);
      }
      archive(keys);
      for (const Digest key : keys) serialize_value(insert(slot, key).first);
    }
  }

 private:
  static constexpr std::uint32_t none = HashIndex::none;

  struct Node {
    Digest key;
    std::uint32_t slot = none;  ///< None if the node is free.
    std::uint32_t previous = none;
    std::uint32_t next = none;
    [[no_unique_address]] Value value{};
  };

  std::uint32_t hash_of(std::uint32_t slot, Digest key) const {
    constexpr std::uint64_t odd = 0x9E3779B97F4A7C15;
    const std::uint64_t first = (key.low ^ seed_) * odd;
    return ((first ^ first >> 32 ^ key.high ^ std::uint64_t{slot} << 24) * odd) >> 32;
  }

  // Without keys a slot has one entry at most, which needs no hashing.
  std::uint32_t locate(std::uint32_t slot, Digest key) const {
    if (slot >= heads_.size()) return none;
    if (key == sole_key || heads_[slot] == none) return heads_[slot];
    return index_.find(hash_of(slot, key), [&](std::uint32_t node) {
      return nodes_[node].key == key && nodes_[node].slot == slot;
    });
  }

  void remove(std::uint32_t node) {
    Node& gone = nodes_[node];
    if (gone.key != sole_key) index_.erase(hash_of(gone.slot, gone.key), node);
    (gone.previous == none ? heads_[gone.slot] : nodes_[gone.previous].next) = gone.next;
    if (gone.next != none) nodes_[gone.next].previous = gone.previous;
    gone.slot = none;
    gone.value = Value{};
    nodes_.release(node);
  }

  std::uint64_t seed_;
  Pool<Node> nodes_;
  std::vector<std::uint32_t> heads_;  ///< By slot.
  HashIndex index_;
};

}  // namespace hearsay::run::data

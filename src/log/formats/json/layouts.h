// The fast way through JSON Lines. A program writes its records in a few *layouts*: the same bytes between
// the values, every time. Layouts are learnt from records that simdjson has accepted, and kept in a trie.
// A later record is valid if the bytes between its values spell a path of the trie and each value is valid,
// and the path tells which slot each value feeds. Any other record is left to simdjson.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/collector.h"
#include "log/fields/value.h"
#include "log/formats/format.h"

namespace hearsay::log {

class JsonLayouts {
 public:
  JsonLayouts(Collector& collector, std::size_t nesting) : collector_(collector), nesting_(nesting) {}

  /// Feeds the collector from the object at `at`, and returns its end. If it returns null instead, the caller
  /// must drop the record. The text must be UTF-8, and end in `padding` zero bytes.
  const char* read(const char* at);
  /// Completes a record for each whole line that read() can take, and returns the start of the next line.
  const char* read_lines(const char* at, Chunk& chunk);

  /// `object` comes from JsonParser, and the collector has accepted it.
  void learn(const Value& object);

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  /// The bytes up to a value, and what becomes of that value; or the bytes that end the record.
  struct alignas(64) Edge {
    std::array<char, Sixteen::size> head{};
    std::uint32_t head_mask = 0;
    std::uint32_t size = 0;
    std::uint32_t text = 0;  ///< Where all of the bytes stand in `texts_`.
    std::uint32_t sibling = none;
    std::uint32_t next = none;  ///< The first edge after the value; none at the record's end.
    std::uint32_t first_slot = 0;
    std::uint32_t slot_count = 0;
    std::uint32_t only_slot = 0;      ///< If there is just one; this spares a load.
    std::uint32_t spare_depth = 0;    ///< How deep the value may nest.
    std::uint32_t flag_marks = none;  ///< The marks of the only slot, if that is a flag.
  };

  /// A value that is no object, and lies in no list.
  struct Leaf {
    const Value* value = nullptr;
    std::size_t depth = 0;
    std::vector<std::uint32_t> slots;
  };

  std::string_view text_of(const Edge& edge) const {
    return std::string_view(texts_).substr(edge.text, edge.size);
  }
  bool matches(const Edge& edge, const char* at) const;
  const char* read_value(const char* at, const Edge& edge);
  const char* read_for_each_slot(const char* at, const Edge& edge);
  const char* read_list(const char* at, std::uint32_t slot);
  const char* read_scalar(const char* at, std::uint32_t slot);
  static void find_leaves(const Value& object, std::size_t depth, std::vector<Leaf>& leaves);
  bool assign_slots(const Value& object, std::vector<Leaf>& leaves) const;
  std::uint32_t follow(std::uint32_t parent, std::string_view text, const Leaf& leaf);

  Collector& collector_;
  std::size_t nesting_;
  std::vector<Edge> edges_ = std::vector<Edge>(1);  ///< The first only leads to the root.
  std::string texts_;
  std::vector<std::uint32_t> slots_;
  std::size_t misses_ = 0;
};

}  // namespace hearsay::log

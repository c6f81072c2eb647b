// The fast way through JSON that a program wrote in a few *layouts*: the same bytes between the values, every
// time. Layouts are learnt from records that simdjson has accepted, and kept in a trie whose edges are those
// bytes. After {"action":"go","n":1} and {"action":"go","at":{"x":2}} it is
//
//   {"action":  --value-->  ,"n":       --value-->  }
//                           ,"at":{"x": --value-->  }}
//
// A later record is read by comparing its bytes with an edge, passing over one value, and so on. No key is
// parsed or looked up, since the edge knows which slots the value after it feeds.
//
// Invariant: a path from the root to an end, with any valid value that is no object in each gap, is a valid
// object, and the slots of an edge depend only on the edges before it. So records may share a path as far as
// they agree. Any record that leaves the trie is left to simdjson.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/collector.h"
#include "log/fields/value.h"
#include "log/formats/format.h"
#include "log/formats/json/value_reader.h"

namespace hearsay::log {

class JsonLayouts {
 public:
  JsonLayouts(Collector& collector, std::size_t nesting)
      : collector_(collector), values_(collector), nesting_(nesting) {}

  /// Feeds the collector from the object at `at`, and returns its end. If it returns null instead, the caller
  /// must drop the record. The text must be UTF-8, and end in `padding` zero bytes.
  const char* read(const char* at);
  /// Completes a record for each whole line that read() can take, and returns the start of the next line.
  const char* read_lines(const char* at, Chunk& chunk);

  /// `object` comes from JsonParser, and the collector has accepted it.
  void learn(const Value& object);
  /// Whether the log has shown so many layouts that choosing among them is slow.
  bool is_varied() const { return is_varied_; }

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
  bool find_leaves(const Value& object, std::vector<std::string_view>& keys, std::vector<bool>& fed,
                   std::vector<Leaf>& leaves) const;
  std::uint32_t follow(std::uint32_t parent, std::string_view text, const Leaf& leaf);

  Collector& collector_;
  JsonValueReader values_;
  std::size_t nesting_;
  std::vector<Edge> edges_ = std::vector<Edge>(1);  ///< The first only leads to the root.
  std::string texts_;
  std::vector<std::uint32_t> slots_;
  std::size_t misses_ = 0;
  bool is_varied_ = false;
};

}  // namespace hearsay::log

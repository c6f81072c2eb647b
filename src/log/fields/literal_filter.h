// Finds which of many literals occur in a text, while looking at only some of its bytes.
//
// If every literal has at least 3 + s bytes, then wherever one occurs, one of its first s groups of 4 bytes
// begins at a multiple of s. So the search hashes the 4 bytes at every s-th position, and a table tells at
// which offsets some literal has such bytes. Only then does it walk a trie of the literals, whose
// edges have up to 8 bytes.
//
// With "leader" and "follower", s is 3. In "a leader" it looks at "a le" and then "eade", which "leader" has
// at offset 1, and so walks the trie from position 3 - 1.
//
// Bytes are compared without bit 5, which ignores ASCII case and may report a literal that does not occur.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace hearsay::log {

class LiteralFilter {
 public:
  static constexpr std::size_t shortest = 4;

  LiteralFilter() = default;
  /// Each owner has some literals, of at least `shortest` bytes.
  explicit LiteralFilter(const std::vector<std::vector<std::string>>& literals);

  /// Appends the owners of the literals that occur, ascending, to an empty `owners`. It may need room for
  /// twice their number.
  void search(std::string_view text, std::vector<int>& owners) const;

 private:
  /// With the edge that leads to it. No two siblings begin with the same byte.
  struct Node {
    std::uint64_t bytes = 0;
    std::uint32_t size = 0;
    std::uint32_t child = 0;  ///< The first; 0 for none.
    std::uint32_t sibling = 0;
    std::uint32_t owners = 0;  ///< In `owners_`, for a literal that ends here.
  };

  std::uint32_t hash(const char* bytes) const;
  void insert(std::string_view literal, int owner);
  void split(std::uint32_t node, std::uint32_t size);
  void walk(std::string_view text, std::size_t at, std::vector<int>& owners) const;

  std::size_t stride_ = 8;
  std::size_t owner_count_ = 0;
  int shift_ = 0;
  std::vector<std::uint8_t> offsets_;  ///< By hash, a bit for each offset.
  std::array<std::uint32_t, 256> roots_{};
  std::vector<Node> nodes_ = std::vector<Node>(1);
  std::vector<std::vector<int>> owners_ = std::vector<std::vector<int>>(1);
};

}  // namespace hearsay::log

#include "log/fields/literal_filter.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>
#include <utility>

#include "base/distinct.h"
#include "log/input/bytes.h"

namespace hearsay::log {
namespace {

constexpr std::uint64_t case_bits = 0x2020202020202020;

/// Up to 8 bytes from `at`, without their case. Those past the text's end are spaces.
std::uint64_t caseless_word(std::string_view text, std::size_t at) {
  if (text.size() < 8) return word_of(text.substr(at)) | case_bits;
  const std::size_t from = std::min(at, text.size() - 8);
  return load_word(text.data() + from) >> 8 * (at - from) | case_bits;
}

[[gnu::noinline]] void tidy(std::vector<int>& owners) { sort_distinct(owners); }

bool begin_alike(std::uint64_t a, std::uint64_t b) { return ((a ^ b) & 0xFF) == 0; }

}  // namespace

LiteralFilter::LiteralFilter(const std::vector<std::vector<std::string>>& literals)
    : owner_count_(literals.size()) {
  std::size_t count = 0;
  for (const std::vector<std::string>& own : literals) {
    count += own.size();
    for (const std::string& literal : own) stride_ = std::min(stride_, literal.size() - shortest + 1);
  }
  if (count == 0) return;
  // A sparse table keeps false hits rare.
  const int bits = std::clamp(static_cast<int>(std::bit_width(count * stride_ * 64)), 12, 20);
  shift_ = 32 - bits;
  offsets_.resize(std::size_t{1} << bits);
  for (std::size_t owner = 0; owner < literals.size(); ++owner) {
    for (const std::string& literal : literals[owner]) insert(literal, static_cast<int>(owner));
  }
}

std::uint32_t LiteralFilter::hash(const char* bytes) const {
  std::uint32_t group = 0;
  std::memcpy(&group, bytes, sizeof group);
  return (group | 0x20202020U) * 0x9E3779B1U >> shift_;
}

void LiteralFilter::insert(std::string_view literal, int owner) {
  constexpr std::size_t longest_walk = 64;
  assert(literal.size() >= shortest && literal.size() >= stride_ + shortest - 1);
  for (std::size_t offset = 0; offset < stride_; ++offset) offsets_[hash(&literal[offset])] |= 1U << offset;
  literal = literal.substr(0, longest_walk);
  std::uint32_t node = 0;
  for (std::size_t at = 0; at < literal.size(); at += nodes_[node].size) {
    const std::uint64_t bytes = caseless_word(literal, at);
    const auto size = static_cast<std::uint32_t>(std::min<std::size_t>(literal.size() - at, 8));
    std::uint32_t& first = node == 0 ? roots_[bytes & 0xFF] : nodes_[node].child;
    node = first;
    while (node != 0 && !begin_alike(nodes_[node].bytes, bytes)) node = nodes_[node].sibling;
    if (node == 0) {
      node = nodes_.size();
      nodes_.push_back({.bytes = bytes, .size = size, .sibling = std::exchange(first, node)});
    }
    const auto shared = std::min<std::uint32_t>(size, std::countr_zero(nodes_[node].bytes ^ bytes) / 8);
    if (shared < nodes_[node].size) split(node, shared);
  }
  if (nodes_[node].owners == 0) {
    nodes_[node].owners = owners_.size();
    owners_.emplace_back();
  }
  std::vector<int>& owners = owners_[nodes_[node].owners];
  if (owners.empty() || owners.back() != owner) owners.push_back(owner);
}

void LiteralFilter::split(std::uint32_t node, std::uint32_t size) {
  const Node whole = nodes_[node];
  nodes_[node] = {whole.bytes, size, static_cast<std::uint32_t>(nodes_.size()), whole.sibling, 0};
  nodes_.push_back({whole.bytes >> 8 * size, whole.size - size, whole.child, 0, whole.owners});
}

[[gnu::noinline, gnu::flatten]] void LiteralFilter::walk(std::string_view text, std::size_t at,
                                                         std::vector<int>& owners) const {
  std::uint64_t bytes = caseless_word(text, at);
  for (std::uint32_t index = roots_[bytes & 0xFF]; index != 0;) {
    const Node& node = nodes_[index];
    if (!begin_alike(node.bytes, bytes)) {
      index = node.sibling;
      continue;
    }
    at += node.size;
    if ((node.bytes ^ bytes) << (64 - 8 * node.size) != 0 || at > text.size()) return;
    if (node.owners != 0) {
      if (owners.size() > owner_count_) tidy(owners);
      for (const int owner : owners_[node.owners]) owners.push_back(owner);
    }
    if (at == text.size()) return;
    bytes = caseless_word(text, at);
    index = node.child;
  }
}

void LiteralFilter::search(std::string_view text, std::vector<int>& owners) const {
  if (offsets_.empty()) return;
  const std::uint8_t* table = offsets_.data();
  for (std::size_t at = 0, stride = stride_; at + shortest <= text.size(); at += stride) {
    for (unsigned offsets = table[hash(text.data() + at)]; offsets != 0; offsets &= offsets - 1) {
      const std::size_t offset = std::countr_zero(offsets);
      if (offset <= at) walk(text, at - offset, owners);
    }
  }
  if (owners.size() > 1) tidy(owners);
}

}  // namespace hearsay::log

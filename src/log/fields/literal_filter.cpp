#include "log/fields/literal_filter.h"

#include <algorithm>
#include <bit>
#include <cassert>
#include <cstring>
#include <utility>

namespace hearsay::log {
namespace {

std::uint8_t without_case(char c) { return static_cast<std::uint8_t>(c) | 0x20U; }

void keep_distinct(std::vector<int>& owners) {
  std::ranges::sort(owners);
  owners.erase(std::unique(owners.begin(), owners.end()), owners.end());
}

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
  std::uint32_t node = 0;
  for (const char c : literal.substr(0, longest_walk)) {
    const std::uint8_t byte = without_case(c);
    std::uint32_t& first = node == 0 ? roots_[byte] : nodes_[node].child;
    node = first;
    while (node != 0 && nodes_[node].byte != byte) node = nodes_[node].sibling;
    if (node != 0) continue;
    node = nodes_.size();
    nodes_.push_back({.sibling = std::exchange(first, node), .byte = byte});
  }
  if (nodes_[node].owners == 0) {
    nodes_[node].owners = owners_.size();
    owners_.emplace_back();
  }
  std::vector<int>& owners = owners_[nodes_[node].owners];
  if (owners.empty() || owners.back() != owner) owners.push_back(owner);
}

void LiteralFilter::walk(std::string_view text, std::vector<int>& owners) const {
  std::uint32_t node = roots_[without_case(text[0])];
  for (std::size_t at = 1; node != 0; ++at) {
    if (nodes_[node].owners != 0) {
      if (owners.size() > owner_count_) keep_distinct(owners);
      for (const int owner : owners_[nodes_[node].owners]) owners.push_back(owner);
    }
    if (at == text.size()) return;
    node = nodes_[node].child;
    while (node != 0 && nodes_[node].byte != without_case(text[at])) node = nodes_[node].sibling;
  }
}

void LiteralFilter::search(std::string_view text, std::vector<int>& owners) const {
  if (offsets_.empty()) return;
  const std::uint8_t* table = offsets_.data();
  for (std::size_t at = 0, stride = stride_; at + shortest <= text.size(); at += stride) {
    for (unsigned offsets = table[hash(text.data() + at)]; offsets != 0; offsets &= offsets - 1) {
      const std::size_t offset = std::countr_zero(offsets);
      if (offset <= at) walk(text.substr(at - offset), owners);
    }
  }
  if (owners.size() > 1) keep_distinct(owners);
}

}  // namespace hearsay::log

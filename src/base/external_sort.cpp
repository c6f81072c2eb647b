#include "base/external_sort.h"

#include <algorithm>
#include <cassert>
#include <cstring>
#include <tuple>

namespace hearsay {
namespace {

/// An entry is stored as its key's size, its key and its value.
using KeySize = std::uint32_t;

ExternalSort::Entry split_entry(std::string_view bytes) {
  KeySize size = 0;
  std::memcpy(&size, bytes.data(), sizeof size);
  return {bytes.substr(sizeof size, size), bytes.substr(sizeof size + size)};
}

SpillOptions with_no_memory(SpillOptions options) {
  options.memory_bytes = 0;
  return options;
}

}  // namespace

ExternalSort::ExternalSort(const SpillOptions& options)
    : memory_bytes_(options.memory_bytes), file_(with_no_memory(options)) {}

ExternalSort::Prefix ExternalSort::prefix_of(std::string_view key) {
  Prefix prefix = {};
  key.copy(reinterpret_cast<char*>(prefix.data()), sizeof prefix);
  return {__builtin_bswap64(prefix[0]), __builtin_bswap64(prefix[1])};
}

std::string_view ExternalSort::bytes_of(std::size_t held) const {
  // Sorted entries lie all over the memory, and are visited in order.
  constexpr std::size_t ahead = 16;
  if (held + ahead < held_.size()) __builtin_prefetch(&bytes_[held_[held + ahead].begin]);
  return std::string_view(bytes_).substr(held_[held].begin, held_[held].size);
}

void ExternalSort::add(std::string_view key, std::string_view value) {
  assert(!is_reading_);
  const auto key_size = static_cast<KeySize>(key.size());
  held_.push_back({prefix_of(key), bytes_.size(), sizeof key_size + key.size() + value.size()});
  bytes_.append(reinterpret_cast<const char*>(&key_size), sizeof key_size).append(key).append(value);
  if (bytes_.size() + held_.size() * sizeof(Held) >= memory_bytes_) write_run();
}

void ExternalSort::sort_held() {
  const auto is_less = [&](const Held& a, const Held& b) {
    if (a.prefix[0] != b.prefix[0]) return a.prefix[0] < b.prefix[0];
    if (a.prefix[1] != b.prefix[1]) return a.prefix[1] < b.prefix[1];
    const auto key = [&](const Held& held) { return split_entry({&bytes_[held.begin], held.size}).key; };
    return std::pair(key(a), a.begin) < std::pair(key(b), b.begin);
  };
  if (!std::is_sorted(held_.begin(), held_.end(), is_less)) std::sort(held_.begin(), held_.end(), is_less);
}

void ExternalSort::write_run() {
  sort_held();
  for (std::size_t held = 0; held < held_.size(); ++held) file_.append_entry(bytes_of(held));
  run_ends_.push_back(file_.size());
  held_.clear();
  bytes_.clear();
}

bool ExternalSort::advance(Run& run) {
  std::string_view bytes;
  if (!run.cursor.next(bytes)) return false;
  run.entry = split_entry(bytes);
  run.prefix = prefix_of(run.entry.key);
  return true;
}

void ExternalSort::start_merging() {
  write_run();
  held_.shrink_to_fit();
  bytes_.shrink_to_fit();
  const std::size_t buffer_bytes = std::clamp<std::size_t>(memory_bytes_ / run_ends_.size(), 1 << 8, 1 << 16);
  std::uint64_t begin = 0;
  for (const std::uint64_t end : run_ends_) {
    Run& run = runs_.emplace_back(Run{SpillCursor(file_, begin, end, buffer_bytes), begin});
    if (advance(run)) heap_.push_back(&run);
    begin = end;
  }
}

const ExternalSort::Entry* ExternalSort::next() {
  const bool is_first = !std::exchange(is_reading_, true);
  if (run_ends_.empty()) {
    if (is_first) sort_held();
    if (next_held_ == held_.size()) return nullptr;
    entry_ = split_entry(bytes_of(next_held_++));
    return &entry_;
  }
  const auto is_later = [](const Run* a, const Run* b) {
    return std::tie(a->prefix, a->entry.key, a->begin) > std::tie(b->prefix, b->entry.key, b->begin);
  };
  if (is_first) {
    start_merging();
    std::make_heap(heap_.begin(), heap_.end(), is_later);
  } else if (!heap_.empty()) {
    std::pop_heap(heap_.begin(), heap_.end(), is_later);
    if (advance(*heap_.back())) {
      std::push_heap(heap_.begin(), heap_.end(), is_later);
    } else {
      heap_.pop_back();
    }
  }
  return heap_.empty() ? nullptr : &heap_.front()->entry;
}

}  // namespace hearsay

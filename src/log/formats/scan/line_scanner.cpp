#include "log/formats/scan/line_scanner.h"

#include <algorithm>
#include <cassert>

namespace hearsay::log {

LineScanner::LineScanner(Collector& collector, ScanKernel ScanKernels::* kernel, std::string_view key_ends)
    : collector_(collector) {
  constexpr std::size_t most_keys = 16;
  std::vector<std::string> names = collector.plan().names.names();
  std::erase_if(names,
                [&](const std::string& name) { return name.find_first_of(key_ends) != std::string::npos; });
  const auto fits = [](const std::string& name) {
    return !name.empty() && name[0] != 0 && name.size() < word_bits;
  };
  if (supported_scan_kernels().empty() || names.size() > most_keys || !std::ranges::all_of(names, fits))
    return;
  kernel_ = supported_scan_kernels().front().*kernel;
  std::ranges::sort(names);
  for (const std::string& name : names) {
    if (keys_.empty() || keys_.back().name[0] != name[0])
      first_key_[static_cast<unsigned char>(name[0])] = keys_.size();
    keys_.push_back({name, first_word_unpadded(name), low_bits(8 * std::min(name.size(), sizeof(Word))),
                     collector.plan().slots_named(name)});
    shapes_.push_back({SpreadByte(name[0]), name.size()});
  }
  keys_.emplace_back();
  for (const char c : key_ends) ends_key_[static_cast<unsigned char>(c)] = true;
}

std::span<const std::uint16_t> LineScanner::scan(const char* window, const Chunk& chunk) {
  kernel_({window, chunk.text.data() + chunk.text.size()}, shapes_, stops_);
  assert(std::is_sorted(stops_.places.begin(), stops_.places.begin() + stops_.count));
  for (Key& key : keys_) key.line = nullptr;
  return {stops_.places.data(), stops_.count};
}

bool LineScanner::settle(std::ptrdiff_t bytes_taken) {
  // A kernel that stops early has cost about what the slower ways need for this many bytes.
  constexpr std::ptrdiff_t cost = window_bytes / 8;
  constexpr std::ptrdiff_t most_credit = 16 * first_credit;
  credit_ = std::min(credit_ + bytes_taken - cost, most_credit);
  return bytes_taken != 0;
}

}  // namespace hearsay::log

// The order of events by file and position, which unlike that of checking is the same for any way of reading.
#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "log/records.h"

namespace hearsay::check {

struct Spot {
  std::uint32_t file = 0;  ///< Its place on the command line.
  std::uint64_t ordinal = 0;
  auto operator<=>(const Spot&) const = default;
};

class FileOrder {
 public:
  /// `files` must outlive it.
  explicit FileOrder(const std::vector<std::string>& files) {
    for (std::uint32_t file = 0; file < files.size(); ++file) {
      numbers_.emplace(files[file], file);
      if (files[file] == "-") standard_input_ = file;
    }
  }

  Spot spot(const log::Details& details, std::size_t event) const {
    const log::Position position = details.position(event);
    const auto found = numbers_.find(position.file);
    return {found == numbers_.end() ? standard_input_ : found->second, position.ordinal};
  }

 private:
  std::unordered_map<std::string_view, std::uint32_t> numbers_;
  std::uint32_t standard_input_ = 0;  ///< Its reader has a name of its own.
};

}  // namespace hearsay::check

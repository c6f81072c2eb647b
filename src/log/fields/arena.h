// Room for the texts of one record. A text never moves, and the memory serves the next record again.
#pragma once

#include <algorithm>
#include <string_view>
#include <vector>

namespace hearsay::log {

class Arena {
 public:
  std::string_view keep(std::string_view text) {
    if (text.empty()) return {};
    if (blocks_.empty() || text.size() > blocks_.back().size() - used_) grow(text.size());
    char* kept = blocks_.back().data() + used_;
    used_ += text.copy(kept, text.size());
    return {kept, text.size()};
  }

  /// Keeps only the last block, which is the largest.
  void clear() {
    if (blocks_.size() > 1) blocks_.erase(blocks_.begin(), blocks_.end() - 1);
    used_ = 0;
  }

 private:
  [[gnu::noinline]] void grow(std::size_t bytes) {
    blocks_.emplace_back(std::max(bytes, blocks_.empty() ? 512 : 2 * blocks_.back().size()));
    used_ = 0;
  }

  std::vector<std::vector<char>> blocks_;
  std::size_t used_ = 0;  ///< Of the last block.
};

}  // namespace hearsay::log

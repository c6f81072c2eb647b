// The patterns that one field is searched for. Many of them are run as one automaton, in one pass.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

namespace hearsay::log {

class PatternSet {
 public:
  PatternSet() = default;
  /// Throws Error for a pattern that is not RE2's.
  explicit PatternSet(const std::vector<std::string>& patterns);

  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

  /// Leaves in `found` the numbers of the patterns that occur in the text. The single pass allocates.
  void search(std::string_view text, bool may_allocate, std::vector<int>& found) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
  std::size_t size_ = 0;
};

}  // namespace hearsay::log

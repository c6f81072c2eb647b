// The patterns that one text is searched for, at about the cost of one pass however many they are.
//
// Most patterns need some literal, and one look for all the literals rules most patterns out. If many are
// left, they are run as one automaton. Its states grow with its patterns, so each takes a few hundred.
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
  /// The room that `found` may need.
  std::size_t most_found() const { return 3 * size_; }

  /// Leaves in `found` the numbers of the patterns that occur in the text. The joint automaton allocates.
  void search(std::string_view text, bool may_allocate, std::vector<int>& found) const;
  /// Likewise, ascending, but a few may not occur. For a caller who will search for their groups anyway.
  void candidates(std::string_view text, std::vector<int>& found) const;

 private:
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
  std::size_t size_ = 0;
};

}  // namespace hearsay::log

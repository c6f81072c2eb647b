#include "automata/commutation.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "automata/minimize.h"

namespace hearsay::automata {
namespace {

constexpr std::uint32_t none = -1;

/// The states after two words of one length, and the letters that each word ends with.
struct Run {
  std::uint32_t parent = none;
  std::uint32_t left = 0, right = 0;
  std::uint32_t left_letter = 0, right_letter = 0;
};

/// Breadth first over pairs of words. As in Hopcroft and Karp's equivalence test, a pair of states that
/// earlier pairs already link is dropped: a suffix that tells it apart also tells one of those apart.
class Search {
 public:
  explicit Search(const Dfa& dfa) : dfa_(dfa), reached_(dfa.states()), linked_(dfa.states()) {
    std::iota(linked_.begin(), linked_.end(), 0);
  }

  std::optional<WordPair> run(const std::vector<std::pair<std::uint32_t, std::uint32_t>>& swaps) {
    runs_.push_back({none, dfa_.start, dfa_.start});
    reached_[dfa_.start] = true;
    // A run with equal states is a common prefix. In each round the pairs are two letters longer.
    std::vector<std::uint32_t> prefixes{0};
    std::vector<std::uint32_t> pairs;
    while (!prefixes.empty() || !pairs.empty()) {
      pairs = extend(pairs);
      for (const std::uint32_t prefix : prefixes) {
        for (const auto& [first, second] : swaps) add_swap(prefix, first, second, pairs);
      }
      for (const std::uint32_t pair : pairs) {
        if (dfa_.accepting[runs_[pair].left] != dfa_.accepting[runs_[pair].right]) return words(pair);
      }
      prefixes = extend(prefixes);
    }
    return std::nullopt;
  }

 private:
  Run after(std::uint32_t run, std::uint32_t left_letter, std::uint32_t right_letter) const {
    return {run, dfa_.step(runs_[run].left, left_letter), dfa_.step(runs_[run].right, right_letter),
            left_letter, right_letter};
  }

  std::vector<std::uint32_t> extend(const std::vector<std::uint32_t>& level) {
    std::vector<std::uint32_t> longer;
    for (const std::uint32_t run : level) {
      for (std::uint32_t letter = 0; letter < dfa_.letters; ++letter) {
        const Run next = after(run, letter, letter);
        const bool is_prefix = runs_[run].left == runs_[run].right;
        if (is_prefix ? reached_[next.left] : !link(next)) continue;
        if (is_prefix) reached_[next.left] = true;
        longer.push_back(runs_.size());
        runs_.push_back(next);
      }
    }
    return longer;
  }

  void add_swap(std::uint32_t prefix, std::uint32_t first, std::uint32_t second,
                std::vector<std::uint32_t>& pairs) {
    runs_.push_back(after(prefix, first, second));
    const Run swapped = after(runs_.size() - 1, second, first);
    if (!link(swapped)) {
      runs_.pop_back();
      return;
    }
    pairs.push_back(runs_.size());
    runs_.push_back(swapped);
  }

  std::uint32_t root(std::uint32_t state) {
    while (linked_[state] != state) state = linked_[state] = linked_[linked_[state]];
    return state;
  }

  /// False if the run's states were linked before.
  bool link(const Run& run) {
    const std::uint32_t left = root(run.left);
    const std::uint32_t right = root(run.right);
    linked_[left] = right;
    return left != right;
  }

  WordPair words(std::uint32_t last) const {
    WordPair pair;
    for (std::uint32_t run = last; runs_[run].parent != none; run = runs_[run].parent) {
      pair.accepted.push_back(runs_[run].left_letter);
      pair.rejected.push_back(runs_[run].right_letter);
    }
    std::ranges::reverse(pair.accepted);
    std::ranges::reverse(pair.rejected);
    if (!dfa_.accepting[runs_[last].left]) std::swap(pair.accepted, pair.rejected);
    return pair;
  }

  const Dfa& dfa_;
  std::vector<Run> runs_;
  std::vector<bool> reached_;
  std::vector<std::uint32_t> linked_;
};

}  // namespace

std::optional<WordPair> find_noncommuting_words(
    const Dfa& dfa, const std::function<bool(std::uint32_t, std::uint32_t)>& independent) {
  std::vector<std::pair<std::uint32_t, std::uint32_t>> swaps;
  for (std::uint32_t first = 0; first < dfa.letters; ++first) {
    for (std::uint32_t second = first + 1; second < dfa.letters; ++second) {
      if (independent(first, second)) swaps.emplace_back(first, second);
    }
  }
  const Dfa minimal = minimize(dfa);
  return Search(minimal).run(swaps);
}

}  // namespace hearsay::automata

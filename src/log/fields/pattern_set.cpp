#include "log/fields/pattern_set.h"

#include <re2/filtered_re2.h>
#include <re2/re2.h>
#include <re2/set.h>

#include <algorithm>
#include <deque>
#include <numeric>

#include "base/error.h"
#include "log/fields/literal_filter.h"
#include "log/fields/value.h"
#include "log/input/bytes.h"

namespace hearsay::log {
namespace {

constexpr int patterns_a_set = 256;
constexpr std::ptrdiff_t worth_a_set = 3;

// Literals in lower case, of which every match holds one; none if there are no such. RE2 knows the pattern's
// literals and which combinations of them suffice. The shortest are let go while the rest are still needed.
std::vector<std::string> needed_literals(re2::FilteredRE2& filtered) {
  constexpr std::size_t most_to_try = 256;
  std::vector<std::string> atoms;
  filtered.Compile(&atoms);
  std::vector<int> by_size(atoms.size());
  std::iota(by_size.begin(), by_size.end(), 0);
  std::ranges::stable_sort(by_size, {}, [&](int atom) { return atoms[atom].size(); });
  std::vector<int> spared;
  const auto spared_suffice = [&] {
    std::vector<int> passed;
    filtered.AllPotentials(spared, &passed);
    return !passed.empty();
  };
  if (spared_suffice()) return {};
  if (atoms.size() > most_to_try) return atoms;
  std::vector<std::string> needed;
  for (const int atom : by_size) {
    spared.push_back(atom);
    if (!spared_suffice()) continue;
    spared.pop_back();
    needed.push_back(atoms[atom]);
  }
  return needed;
}

bool is_all_ascii(std::string_view text) {
  if (text.size() < 8) return (word_of(text) & 0x8080808080808080) == 0;
  std::uint64_t bits = load_word(text.data() + text.size() - 8);
  for (std::size_t at = 0; at + 8 < text.size(); at += 8) bits |= load_word(text.data() + at);
  return (bits & 0x8080808080808080) == 0;
}

// Whether a character beyond ASCII may stand for a letter of the pattern's literals, as the Kelvin sign does
// for k. It errs towards true.
bool may_reach_beyond_ascii(const std::string& pattern) {
  static const RE2 flags_or_codes(R"(\(\?[^P<:]|\\[xpP0-9])");
  return !is_all_ascii(pattern) || RE2::PartialMatch(pattern, flags_or_codes);
}

}  // namespace

struct PatternSet::Compiled {
  /// The patterns that their literals do not rule out, ascending.
  void filter(std::string_view text, std::vector<int>& found) const {
    found.clear();
    // RE2 lowers the case of all letters in its literals, and the filter that of ASCII's alone.
    if (needs_ascii && !is_all_ascii(text)) {
      found.resize(each.size());
      return std::iota(found.begin(), found.end(), 0);
    }
    literals.search(text, found);
    if (!unfiltered.empty()) add_unfiltered(found);
  }

  [[gnu::noinline]] void add_unfiltered(std::vector<int>& found) const {
    const bool is_mixed = !found.empty();
    found.insert(found.end(), unfiltered.begin(), unfiltered.end());
    if (is_mixed) std::ranges::sort(found);
  }

  /// Drops patterns that do not occur: by a joint automaton where many remain, else those that `keeps` does.
  template <class Keeps>
  [[gnu::noinline]] void narrow(std::string_view text, std::vector<int>& found, Keeps&& keeps) const {
    thread_local std::vector<int> matched;
    auto kept = found.begin();
    for (auto from = found.begin(); from != found.end();) {
      const int set = *from / patterns_a_set;
      const auto to = std::lower_bound(from, found.end(), (set + 1) * patterns_a_set);
      const bool is_joint = to - from >= worth_a_set && match_jointly(set, text, matched);
      std::ranges::sort(matched);
      for (; from != to; ++from) {
        if (is_joint ? std::ranges::binary_search(matched, *from % patterns_a_set) : keeps(*from))
          *kept++ = *from;
      }
    }
    found.erase(kept, found.end());
  }

  // The joint automaton can run out of memory where the single ones do not.
  bool match_jointly(int set, std::string_view text, std::vector<int>& matched) const {
    RE2::Set::ErrorInfo error{};
    matched.clear();
    return sets[set] != nullptr &&
           (sets[set]->Match(text, &matched, &error) || error.kind == RE2::Set::kNoError);
  }

  std::deque<re2::FilteredRE2> each;
  LiteralFilter literals;
  bool needs_ascii = false;
  std::vector<int> unfiltered;
  std::vector<std::unique_ptr<RE2::Set>> sets;
};

PatternSet::PatternSet(const std::vector<std::string>& patterns) : size_(patterns.size()) {
  if (patterns.empty()) return;
  auto compiled = std::make_shared<Compiled>();
  RE2::Options roomy(RE2::Quiet);
  roomy.set_max_mem(std::int64_t{32} << 20);
  std::vector<std::vector<std::string>> literals;
  for (const std::string& pattern : patterns) {
    const auto number = static_cast<int>(literals.size());
    re2::FilteredRE2& filtered = compiled->each.emplace_back(static_cast<int>(LiteralFilter::shortest));
    if (int id = 0; filtered.Add(pattern, RE2::Quiet, &id) != RE2::NoError) {
      throw Error("the pattern " + quote(pattern) + " is not valid: " + RE2(pattern, RE2::Quiet).error(),
                  "patterns use RE2's syntax");
    }
    if (literals.emplace_back(needed_literals(filtered)).empty()) compiled->unfiltered.push_back(number);
    compiled->needs_ascii |= may_reach_beyond_ascii(pattern);
    if (number % patterns_a_set == 0)
      compiled->sets.push_back(std::make_unique<RE2::Set>(roomy, RE2::UNANCHORED));
    compiled->sets.back()->Add(pattern, nullptr);
  }
  for (std::unique_ptr<RE2::Set>& set : compiled->sets) {
    if (size_ < worth_a_set || !set->Compile()) set.reset();
  }
  compiled->literals = LiteralFilter(literals);
  compiled_ = std::move(compiled);
}

void PatternSet::search(std::string_view text, bool may_allocate, std::vector<int>& found) const {
  const auto occurs = [&](int pattern) {
    return RE2::PartialMatch(text, compiled_->each[pattern].GetRE2(0));
  };
  compiled_->filter(text, found);
  if (may_allocate) return compiled_->narrow(text, found, occurs);
  std::erase_if(found, [&](int pattern) { return !occurs(pattern); });
}

void PatternSet::candidates(std::string_view text, std::vector<int>& found) const {
  if (size_ == 1) return found.assign(1, 0);
  compiled_->filter(text, found);
  if (std::ssize(found) >= worth_a_set) compiled_->narrow(text, found, [](int /*pattern*/) { return true; });
}

}  // namespace hearsay::log

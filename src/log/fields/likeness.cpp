#include "log/fields/likeness.h"

#include <algorithm>
#include <cctype>

#include "base/distinct.h"

namespace hearsay::log {
namespace {

constexpr char no_plain_text = '\n';

// The pattern, with a separator for each piece of syntax. A rough reading will do: it only picks a hint.
std::string plain_text_of(std::string_view pattern) {
  std::string plain;
  while (!pattern.empty()) {
    std::size_t last = 0;
    char kept = no_plain_text;
    if (pattern.starts_with('\\') && pattern.size() > 1) {
      last = 1;
      if (std::ispunct(static_cast<unsigned char>(pattern[1])) != 0) kept = pattern[1];
    } else if (pattern.starts_with("(?")) {
      last = pattern.find_first_of(">:)");
    } else if (pattern.starts_with('[') || pattern.starts_with('{')) {
      last = pattern.find(pattern[0] == '[' ? ']' : '}');
    } else if (std::string_view("()|*+?.^$").find(pattern[0]) == std::string_view::npos) {
      kept = pattern[0];
    }
    plain += kept;
    pattern.remove_prefix(std::min(last, pattern.size() - 1) + 1);
  }
  return plain;
}

template <class Visit>
void for_each_trigram(std::string_view text, Visit&& visit) {
  std::uint32_t trigram = 0;
  std::size_t run = 0;
  for (const char c : text) {
    trigram = (trigram << 8 | static_cast<unsigned char>(c) | 0x20U) & 0xFFFFFFU;
    run = c == no_plain_text ? 0 : run + 1;
    if (run >= 3) visit(trigram);
  }
}

}  // namespace

Likeness::Likeness(const std::vector<std::string>& patterns) : patterns_(patterns.size()) {
  for (std::uint32_t pattern = 0; pattern < patterns.size(); ++pattern) {
    for_each_trigram(plain_text_of(patterns[pattern]), [&](std::uint32_t trigram) {
      trigrams_.emplace_back(trigram, pattern);
      may_occur_.set(hash(trigram));
    });
  }
  sort_distinct(trigrams_);
}

void Likeness::measure(std::string_view text, std::vector<std::uint32_t>& shared) const {
  thread_local std::vector<std::uint32_t> met;
  met.clear();
  for_each_trigram(text, [&](std::uint32_t trigram) {
    if (may_occur_[hash(trigram)]) met.push_back(trigram);
  });
  sort_distinct(met);
  shared.assign(patterns_, 0);
  for (const std::uint32_t trigram : met) {
    auto at = std::ranges::lower_bound(trigrams_, std::pair(trigram, std::uint32_t{0}));
    for (; at != trigrams_.end() && at->first == trigram; ++at) ++shared[at->second];
  }
}

}  // namespace hearsay::log

#include "log/fields/pattern_set.h"

#include <re2/re2.h>
#include <re2/set.h>

#include <deque>

#include "base/error.h"
#include "log/fields/value.h"

namespace hearsay::log {

struct PatternSet::Compiled {
  std::deque<RE2> each;
  RE2::Set all{RE2::Quiet, RE2::UNANCHORED};
  bool has_all = false;
};

PatternSet::PatternSet(const std::vector<std::string>& patterns) : size_(patterns.size()) {
  constexpr std::size_t worth_a_set = 3;
  if (patterns.empty()) return;
  auto compiled = std::make_shared<Compiled>();
  for (const std::string& pattern : patterns) {
    if (const RE2& regex = compiled->each.emplace_back(pattern, RE2::Quiet); !regex.ok()) {
      throw Error("the pattern " + quote(pattern) + " is not valid: " + regex.error(),
                  "patterns use RE2's syntax");
    }
    compiled->all.Add(pattern, nullptr);
  }
  compiled->has_all = size_ >= worth_a_set && compiled->all.Compile();
  compiled_ = std::move(compiled);
}

void PatternSet::search(std::string_view text, bool may_allocate, std::vector<int>& found) const {
  found.clear();
  if (compiled_->has_all && may_allocate) {
    // The joint automaton can run out of memory where the single ones do not.
    RE2::Set::ErrorInfo error{};
    if (compiled_->all.Match(text, &found, &error) || error.kind == RE2::Set::kNoError) return;
    found.clear();
  }
  for (std::size_t pattern = 0; pattern < size_; ++pattern) {
    if (RE2::PartialMatch(text, compiled_->each[pattern])) found.push_back(static_cast<int>(pattern));
  }
}

}  // namespace hearsay::log

#include "log/patterns/regex.h"

#include <re2/re2.h>

#include <algorithm>

#include "log/patterns/backtracker.h"

namespace hearsay::log {

struct Regex::Engines {
  /// A named group.
  struct Group {
    int bracket = 0;  ///< RE2's number for it.
    std::size_t name = 0;
  };

  explicit Engines(const std::string& pattern) : re2(pattern, RE2::Quiet) {
    if (!re2.ok()) {
      const bool quotes_all = re2.error_arg() == pattern;
      error = quotes_all ? re2.error().substr(0, re2.error().find(':')) : re2.error();
      return;
    }
    for (const auto& [bracket, name] : re2.CapturingGroupNames()) {
      const std::size_t known = std::ranges::find(names, name) - names.begin();
      if (known == names.size()) names.push_back(name);
      groups.push_back({bracket, known});
    }
    if (const std::optional<RegexNode> tree = parse_regex(pattern)) {
      required_text = longest_required_text(*tree);
      program = compile_regex(*tree, groups.size());
    }
  }

  std::optional<std::string_view> ask_re2(std::string_view text, std::size_t from,
                                          std::vector<std::string_view>& texts) const {
    thread_local std::vector<re2::StringPiece> pieces;
    pieces.resize(groups.empty() ? 1 : groups.back().bracket + 1);
    if (!re2.Match(text, from, text.size(), RE2::UNANCHORED, pieces.data(), static_cast<int>(pieces.size())))
      return std::nullopt;
    texts.assign(names.size(), {});
    for (const auto [bracket, name] : groups) {
      if (texts[name].empty()) texts[name] = {pieces[bracket].data(), pieces[bracket].size()};
    }
    return std::string_view(pieces[0].data(), pieces[0].size());
  }

  RE2 re2;
  std::string error;
  std::vector<std::string> names;
  std::vector<Group> groups;
  std::string required_text;
  std::optional<RegexProgram> program;
};

Regex::Regex(const std::string& re2_pattern) : engines_(std::make_shared<const Engines>(re2_pattern)) {}

const std::string& Regex::error() const { return engines_->error; }

const std::vector<std::string>& Regex::names() const { return engines_->names; }

const std::string& Regex::required_text() const { return engines_->required_text; }

std::optional<std::string_view> Regex::search(std::string_view text, std::size_t from,
                                              std::vector<std::string_view>& groups) const {
  const Engines& engines = *engines_;
  if (!engines.program || text.empty()) return engines.ask_re2(text, from, groups);
  Backtracker backtracker(*engines.program, text);
  switch (backtracker.search(from)) {
    case Backtracker::Outcome::no_match: return std::nullopt;
    case Backtracker::Outcome::gave_up: return engines.ask_re2(text, from, groups);
    case Backtracker::Outcome::match: break;
  }
  groups.resize(engines.names.size());
  std::size_t named = 0;
  for (std::size_t group = 0; group < engines.groups.size(); ++group) {
    const std::size_t name = engines.groups[group].name;
    if (name == named || groups[name].empty()) groups[name] = backtracker.group(group);
    named = std::max(named, name + 1);
  }
  return backtracker.match();
}

}  // namespace hearsay::log

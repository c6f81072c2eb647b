#include "log/formats/text/pattern.h"

#include <re2/re2.h>

#include <algorithm>

#include "base/text.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

// Rewrites what JavaScript spells differently. Unnamed groups stop capturing, which makes matching cheaper.
class Translator {
 public:
  explicit Translator(std::string_view written) : rest_(written) {
    while (!rest_.empty()) {
      if (rest_.starts_with('\\')) {
        escape(true);
      } else if (rest_.starts_with('[')) {
        character_class();
      } else if (rest_.starts_with('(')) {
        group();
      } else {
        spans_lines |= rest_.starts_with('\n');
        keep(1);
      }
    }
  }

  std::string regex = "(?m)";
  bool spans_lines = false;

 private:
  void replace(std::size_t size, std::string_view text) {
    regex += text;
    rest_.remove_prefix(std::min(size, rest_.size()));
  }

  void keep(std::size_t size) { replace(size, rest_.substr(0, size)); }

  void escape(bool is_wanted) {
    spans_lines |= is_wanted && rest_.starts_with("\\n");
    if (rest_.starts_with("\\Q")) return keep(std::min(rest_.find("\\E"), rest_.size()) + 2);
    if (!rest_.starts_with("\\u") || rest_.size() < 6) return keep(2);
    replace(6, "\\x{" + std::string(rest_.substr(2, 4)) + "}");
  }

  void character_class() {
    spans_lines |= rest_.starts_with("[\\s\\S]") || rest_.starts_with("[\\S\\s]");
    // JavaScript's "any character", unless it begins a class such as [^]a].
    if (rest_.starts_with("[^]") && rest_.find_first_of("*+?{)") == 3) {
      spans_lines = true;
      return replace(3, "[\\s\\S]");
    }
    const bool is_negated = rest_.starts_with("[^");
    keep(is_negated ? 2 : 1);
    for (bool first = true; !rest_.empty() && (first || !rest_.starts_with(']')); first = false) {
      if (rest_.starts_with('\\')) {
        escape(!is_negated);
      } else {
        const std::size_t name_end = rest_.starts_with("[:") ? rest_.find(":]") : std::string_view::npos;
        keep(name_end == std::string_view::npos ? 1 : name_end + 2);
      }
    }
  }

  void group() {
    if (!rest_.starts_with("(?")) return replace(1, "(?:");
    if (rest_.starts_with("(?<") && !rest_.starts_with("(?<=") && !rest_.starts_with("(?<!"))
      return replace(3, "(?P<");
    const std::string_view flags = rest_.substr(0, rest_.find_first_not_of("imsU", 2));
    spans_lines |= flags.find('s') != std::string_view::npos;
    keep(1);
  }

  std::string_view rest_;
};

}  // namespace

Pattern::Pattern(const std::string& written, const Location& where) {
  const Translator translator(written);
  spans_lines_ = translator.spans_lines;
  regex_ = std::make_shared<const RE2>(translator.regex, RE2::Quiet);
  if (!regex_->ok()) {
    const std::string& error = regex_->error();
    const bool quotes_all = regex_->error_arg() == translator.regex;
    throw Error(where,
                "the pattern " + quote(written) +
                    " is not valid: " + (quotes_all ? error.substr(0, error.find(':')) : error),
                "patterns use RE2's syntax, which has no look-around and no back-references");
  }
  for (const auto& [index, name] : regex_->CapturingGroupNames()) {
    if (find_group(name))
      throw Error(where, "the pattern has two groups named " + quote(name), "rename one of them");
    names_.push_back(name);
  }
}

std::optional<std::size_t> Pattern::find_group(std::string_view name) const {
  const auto found = std::ranges::find(names_, name);
  return found == names_.end() ? std::nullopt : std::optional(found - names_.begin());
}

std::optional<std::string_view> Pattern::search(std::string_view text, std::size_t from,
                                                std::vector<std::string_view>& groups) const {
  thread_local std::vector<re2::StringPiece> pieces;
  pieces.resize(names_.size() + 1);
  while (from < text.size() && regex_->Match(text, from, text.size(), RE2::UNANCHORED, pieces.data(),
                                             static_cast<int>(pieces.size()))) {
    if (pieces[0].empty()) {
      from = pieces[0].data() - text.data();
      from += std::max<std::size_t>(utf8_length(text.substr(from)), 1);
      continue;
    }
    groups.clear();
    for (std::size_t group = 1; group < pieces.size(); ++group)
      groups.emplace_back(pieces[group].data(), pieces[group].size());
    return std::string_view(pieces[0].data(), pieces[0].size());
  }
  return std::nullopt;
}

}  // namespace hearsay::log

#include "log/formats/text/pattern.h"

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

  std::string regex;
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

Pattern::Pattern(const std::vector<std::string>& written, const Location& where) {
  std::vector<Regex> regexes;
  std::string alternatives;
  for (const std::string& one : written) {
    const Translator translator(one);
    spans_lines_ |= translator.spans_lines;
    alternatives += (alternatives.empty() ? "(?m:" : "|(?m:") + translator.regex + ")";
    if (const Regex& regex = regexes.emplace_back("(?m)" + translator.regex); !regex.ok()) {
      throw Error(where, "the pattern " + quote(one) + " is not valid: " + regex.error(),
                  "patterns use RE2's syntax, which has no look-around and no back-references");
    }
  }
  if (spans_lines_ && regexes.size() > 1) regexes = {Regex(alternatives)};
  if (!regexes.front().ok())
    throw Error(where, "the patterns cannot be joined: " + regexes.front().error(),
                "give fewer or shorter ones");
  for (Regex& regex : regexes) add(std::move(regex));
}

void Pattern::add(Regex regex) {
  Choice& choice = choices_.emplace_back(Choice{std::move(regex)});
  for (const std::string& name : choice.regex.names()) {
    choice.names.push_back(find_group(name).value_or(names_.size()));
    if (choice.names.back() == names_.size()) names_.push_back(name);
  }
}

std::optional<std::size_t> Pattern::find_group(std::string_view name) const {
  const auto found = std::ranges::find(names_, name);
  return found == names_.end() ? std::nullopt : std::optional(found - names_.begin());
}

std::optional<std::string_view> Matches::search(const Regex& regex, std::string_view text,
                                                std::vector<std::string_view>& groups) {
  while (from_ < text.size()) {
    const std::optional<std::string_view> match = regex.search(text, from_, groups);
    if (!match) break;
    from_ = match->data() + match->size() - text.data();
    if (!match->empty()) return match;
    from_ += std::max<std::size_t>(utf8_length(text.substr(from_)), 1);
  }
  return std::nullopt;
}

std::optional<std::string_view> Matches::search_line(const Pattern::Choice& choice) {
  const std::optional<std::string_view> match = search(choice.regex, line_, own_groups_);
  if (!match) return std::nullopt;
  choice_ = &choice;
  groups_.assign(pattern_.names_.size(), {});
  for (std::size_t group = 0; group < own_groups_.size(); ++group)
    groups_[choice.names[group]] = own_groups_[group];
  return match;
}

std::optional<std::string_view> Matches::next() {
  if (pattern_.choices_.size() == 1) return search(pattern_.choices_[0].regex, text_, groups_);
  for (; !text_.empty(); text_.remove_prefix(std::min(line_.size() + 1, text_.size()))) {
    if (const Pattern::Choice* choice = std::exchange(choice_, nullptr)) {
      if (const auto match = search_line(*choice)) return match;
      continue;
    }
    line_ = text_.substr(0, text_.find('\n'));
    for (const Pattern::Choice& choice : pattern_.choices_) {
      from_ = 0;
      if (const auto match = search_line(choice)) return match;
    }
  }
  return std::nullopt;
}

void Matches::resume_at(std::size_t begin) {
  if (pattern_.choices_.size() != 1) next();
  from_ = begin;
}

}  // namespace hearsay::log

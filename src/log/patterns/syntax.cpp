#include "log/patterns/syntax.h"

#include <re2/re2.h>

#include <algorithm>
#include <cctype>

#include "base/text.h"

namespace hearsay::log {
namespace {

using Kind = RegexNode::Kind;

struct LeftToRe2 {};

struct Flags {
  bool any_case = false;
  bool multi_line = false;
  bool dot_matches_all = false;
};

class RegexParser {
 public:
  explicit RegexParser(std::string_view pattern) : rest_(pattern) {}

  RegexNode choice(Flags flags, std::size_t depth) {
    constexpr std::size_t deepest = 50;
    if (depth > deepest) throw LeftToRe2();
    RegexNode node{Kind::choice};
    do {
      node.children.push_back(sequence(flags, depth));
    } while (accept("|"));
    return node.children.size() == 1 ? std::move(node.children[0]) : std::move(node);
  }

 private:
  bool accept(std::string_view text) {
    if (!rest_.starts_with(text)) return false;
    rest_.remove_prefix(text.size());
    return true;
  }

  std::string_view take(std::size_t size) {
    const std::string_view taken = rest_.substr(0, size);
    rest_.remove_prefix(taken.size());
    return taken;
  }

  RegexNode sequence(Flags& flags, std::size_t depth) {
    RegexNode node{Kind::sequence};
    while (!rest_.empty() && rest_.front() != '|' && rest_.front() != ')') {
      std::optional<RegexNode> item = accept("(") ? group(flags, depth) : atom(flags);
      if (RegexNode repeat{Kind::repeat}; take_counts(repeat)) {
        if (!item) throw LeftToRe2();
        repeat.greedy = !accept("?");
        repeat.children.push_back(std::move(*item));
        node.children.push_back(std::move(repeat));
      } else if (item && item->kind == Kind::text && !node.children.empty() &&
                 node.children.back().kind == Kind::text) {
        node.children.back().text += item->text;
      } else if (item) {
        node.children.push_back(std::move(*item));
      }
    }
    return node.children.size() == 1 ? std::move(node.children[0]) : std::move(node);
  }

  bool take_counts(RegexNode& repeat) {
    if (rest_.starts_with('{')) return take_braces(repeat);
    repeat.least = rest_.starts_with('+') ? 1 : 0;
    repeat.most = rest_.starts_with('?') ? 1 : RegexNode::unbounded;
    return accept("*") || accept("+") || accept("?");
  }

  // Any other brace stands for itself.
  bool take_braces(RegexNode& repeat) {
    static const RE2 counts(R"(\{(0|[1-9]\d{0,3})(,?)(0|[1-9]\d{0,3})?\})");
    re2::StringPiece rest(rest_);
    re2::StringPiece comma;
    std::string most;
    if (!RE2::Consume(&rest, counts, &repeat.least, &comma, &most)) return false;
    if (comma.empty() && !most.empty()) throw LeftToRe2();
    repeat.most = comma.empty() ? repeat.least : most.empty() ? RegexNode::unbounded : std::stoul(most);
    take(rest_.size() - rest.size());
    return true;
  }

  /// Nothing for a bracket that only sets flags, which hold to the end of the enclosing group.
  std::optional<RegexNode> group(Flags& flags, std::size_t depth) {
    Flags inner = flags;
    std::optional<std::uint32_t> number;
    if (accept("?P<")) {
      take(rest_.find('>') + 1);
      number = named_groups_++;
    } else if (accept("?")) {
      take_flags(inner);
      if (take(1) == ")") {
        flags = inner;
        return std::nullopt;
      }
    }
    RegexNode body = choice(inner, depth + 1);
    take(1);
    if (!number) return body;
    RegexNode node{.kind = Kind::group, .group = *number};
    node.children.push_back(std::move(body));
    return node;
  }

  void take_flags(Flags& flags) {
    for (bool on = true; !rest_.starts_with(':') && !rest_.starts_with(')');) {
      if (accept("-")) {
        on = false;
      } else if (accept("i")) {
        flags.any_case = on;
      } else if (accept("m")) {
        flags.multi_line = on;
      } else if (accept("s")) {
        flags.dot_matches_all = on;
      } else {
        throw LeftToRe2();
      }
    }
  }

  RegexNode atom(Flags flags) {
    const auto anchor = [](Anchor which) { return RegexNode{.kind = Kind::anchor, .anchor = which}; };
    if (accept("^")) return anchor(flags.multi_line ? Anchor::line_start : Anchor::text_start);
    if (accept("$")) return anchor(flags.multi_line ? Anchor::line_end : Anchor::text_end);
    if (accept("\\A")) return anchor(Anchor::text_start);
    if (accept("\\z")) return anchor(Anchor::text_end);
    if (accept("\\b")) return anchor(Anchor::word_edge);
    if (accept("\\B")) return anchor(Anchor::no_word_edge);
    if (rest_.starts_with('[')) return character(take(class_size()), flags);
    if (rest_.starts_with('.')) return character(take(1), flags);
    const bool is_escape = rest_.starts_with('\\');
    const std::string_view written = take(is_escape ? escape_size(rest_) : utf8_length(rest_));
    if (written.empty()) throw LeftToRe2();
    if (is_escape && std::isalnum(static_cast<unsigned char>(written[1])) != 0)
      return character(written, flags);
    if (flags.any_case && (written.size() > 2 || std::isalpha(static_cast<unsigned char>(written[0])) != 0 ||
                           (!is_escape && written.size() > 1)))
      return character(written, flags);
    return {Kind::text, std::string(written.substr(is_escape ? 1 : 0))};
  }

  static std::size_t escape_size(std::string_view escape) {
    if (escape.size() < 2 || std::string_view("CEQ01234567").find(escape[1]) != std::string_view::npos)
      throw LeftToRe2();
    if (escape[1] != 'x' && escape[1] != 'p' && escape[1] != 'P') return 2;
    if (escape.substr(2).starts_with('{')) return escape.find('}') + 1;
    return escape[1] == 'x' ? 4 : 3;
  }

  std::size_t class_size() const {
    static const RE2 named(R"(\[:\^?[a-z]+:\])");
    std::size_t at = rest_.starts_with("[^") ? 2 : 1;
    for (const std::size_t first = at; at < rest_.size();) {
      if (rest_[at] == ']' && at != first) return at + 1;
      if (re2::StringPiece rest(rest_.substr(at)); rest.starts_with("[:")) {
        if (rest_[at - 1] == '-' || !RE2::Consume(&rest, named)) break;
        at = rest_.size() - rest.size();
      } else {
        at += rest_[at] == '\\' ? 2 : 1;
      }
    }
    throw LeftToRe2();
  }

  static RegexNode character(std::string_view written, Flags flags) {
    constexpr int ascii = 128;
    const RE2 alone((flags.any_case ? "(?i)" : "") + std::string(flags.dot_matches_all ? "(?s)" : "") +
                        std::string(written),
                    RE2::Quiet);
    if (!alone.ok()) throw LeftToRe2();
    RegexNode node{Kind::character};
    for (int code = 0; code < ascii; ++code)
      node.ascii[code] = RE2::FullMatch(std::string(1, static_cast<char>(code)), alone);
    return node;
  }

  std::string_view rest_;
  std::uint32_t named_groups_ = 0;
};

}  // namespace

std::optional<RegexNode> parse_regex(std::string_view pattern) {
  constexpr std::size_t longest = 4096;
  if (pattern.size() > longest) return std::nullopt;
  try {
    return RegexParser(pattern).choice({}, 0);
  } catch (const LeftToRe2&) {
    return std::nullopt;
  }
}

std::string longest_required_text(const RegexNode& node) {
  if (node.kind == Kind::choice || (node.kind == Kind::repeat && node.least == 0)) return "";
  std::string longest = node.text;
  for (const RegexNode& child : node.children) {
    if (std::string text = longest_required_text(child); text.size() > longest.size())
      longest = std::move(text);
  }
  return longest;
}

}  // namespace hearsay::log

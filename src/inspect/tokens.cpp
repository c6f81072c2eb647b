#include "inspect/tokens.h"

#include <re2/re2.h>

#include <algorithm>
#include <deque>

#include "base/text.h"

namespace hearsay::inspect {
namespace {

bool is_ascii_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
bool is_ascii_word(char c) { return is_digit(c) || is_ascii_letter(c) || c == '_'; }
bool is_word(char c) { return is_ascii_word(c) || static_cast<unsigned char>(c) >= 0x80; }

Token time_at(std::string_view text) {
  static const std::deque<RE2> spellings = [] {
    std::deque<RE2> all;
    for (const char* pattern :
         {R"(\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?)",
          R"(\d+\/\d+\/\d+ \d\d:\d\d:\d\d(?:[.,]\d+)?)",
          R"(\d\d\/[A-Z][a-z]{2}\/\d{4}:\d\d:\d\d:\d\d [+-]\d{4})",
          R"([A-Z][a-z]{2} +\d\d? \d\d:\d\d:\d\d(?:\.\d+)?)", R"(\d\d:\d\d:\d\d(?:[.,]\d+)?\b)"})
      all.emplace_back(pattern);
    return all;
  }();
  constexpr std::size_t first_colon = 14;
  if (text.substr(0, first_colon).find(':') == std::string_view::npos) return {};
  for (const RE2& spelling : spellings) {
    re2::StringPiece match;
    if (spelling.Match(text, 0, text.size(), RE2::ANCHOR_START, &match, 1))
      return {Token::Kind::time, text.substr(0, match.size()), spelling.pattern()};
  }
  return {};
}

std::size_t quoted_length(std::string_view text) {
  for (std::size_t at = 1; at < text.size(); ++at) {
    if (text[at] == text[0]) return at + 1;
    if (text[at] == '\\') ++at;
  }
  return 0;
}

// Hyphens, dots and the like join the parts of one word. A colon, plus or tilde does so only after a digit,
// as in an address or a version, and not in `index:3`.
Token word_at(std::string_view text, bool follows_equals) {
  bool has_digit = false;
  std::size_t end = 1;
  for (; end < text.size(); ++end) {
    has_digit |= is_digit(text[end - 1]);
    const bool joins = std::string_view("-.@/").find(text[end]) != std::string_view::npos ||
                       (has_digit && std::string_view(":+~").find(text[end]) != std::string_view::npos);
    if (!is_word(text[end]) && !(joins && end + 1 < text.size() && is_word(text[end + 1]))) break;
  }
  const std::string_view word = text.substr(0, end);
  constexpr std::size_t shortest_hash = 8;
  const bool is_hash = end >= shortest_hash && word.find_first_not_of("abcdef") == std::string_view::npos;
  const bool is_call = is_ascii_letter(text[0]) && text.substr(end).starts_with('(');
  const bool varies = follows_equals || (!is_call && (is_hash || std::ranges::any_of(word, is_digit)));
  return {varies ? Token::Kind::value : Token::Kind::word, word};
}

bool begins_path(std::string_view text) {
  const std::size_t scheme = std::ranges::find_if_not(text, is_ascii_letter) - text.begin();
  if (scheme != 0) return text.substr(scheme).starts_with("://");
  return text.size() > 1 && text[0] == '/' && (is_word(text[1]) || text[1] == '.');
}

Token token_at(std::string_view text, char before) {
  if (text[0] == ' ' || text[0] == '\t')
    return {Token::Kind::space, text.substr(0, text.find_first_not_of(" \t"))};
  if (const Token time = time_at(text); time.varies()) return time;
  if (!is_word(before)) {
    if (const std::size_t length = text[0] == '"' || text[0] == '\'' ? quoted_length(text) : 0)
      return {Token::Kind::quoted, text.substr(0, length)};
    if (begins_path(text))
      return {Token::Kind::value, text.substr(0, text.find_first_of(" \t\f\"'<>(),;]}"))};
    if (text.size() > 1 && text[0] == '-' && is_digit(text[1])) return word_at(text, true);
  }
  return is_word(text[0]) ? word_at(text, before == '=') : Token{Token::Kind::mark, text.substr(0, 1)};
}

std::string literal_pattern(std::string_view text) {
  if (printable(text) != text && text != "\\") return ".+?";
  std::string pattern;
  for (const char c : text) {
    if (std::string_view(R"(\/.+*?()[]{}|^$)").find(c) != std::string_view::npos) pattern += '\\';
    pattern += c;
  }
  return pattern;
}

}  // namespace

std::string Token::key() const {
  const std::string_view part = kind == Kind::word || kind == Kind::mark ? text
                                : kind == Kind::quoted                   ? text.substr(0, 1)
                                                                         : pattern;
  return static_cast<char>('0' + static_cast<int>(kind)) + std::string(part) + '\n';
}

std::vector<Token> split_message(std::string_view text) {
  constexpr std::size_t most_tokens = 80;
  constexpr std::size_t most_bytes = 1'000;
  const std::string_view line = text.substr(0, text.find_first_of("\r\n"));
  std::vector<Token> tokens;
  std::size_t at = 0;
  while (at < line.size() && tokens.size() < most_tokens) {
    const Token token = token_at(line.substr(at), at == 0 ? ' ' : line[at - 1]);
    if (!token.varies() && token.text.size() > most_bytes) break;
    tokens.push_back(token);
    at += token.text.size();
  }
  // Something must follow the last varying part, or its group would not know where to end.
  for (; at < line.size() && !tokens.empty() && tokens.back().varies(); tokens.pop_back())
    at -= tokens.back().text.size();
  const bool is_blank = text.find_first_not_of("\r\n", at) == std::string_view::npos;
  if (at < text.size())
    tokens.push_back({Token::Kind::rest, text.substr(at),
                      is_blank            ? R"(\s*$)"
                      : at == line.size() ? R"([\r\n])"
                                          : ""});
  return tokens;
}

std::string pattern_of(std::span<const Token> tokens) {
  const Token& first = tokens.front();
  const bool all_same =
      std::ranges::all_of(tokens, [&](const Token& token) { return token.text == first.text; });
  switch (first.kind) {
    case Token::Kind::space: return all_same && first.text == " " ? " " : R"(\s+)";
    case Token::Kind::quoted: return ".*?";
    case Token::Kind::time:
    case Token::Kind::rest: return std::string(first.pattern);
    case Token::Kind::mark:
    case Token::Kind::word:
      if (all_same) return literal_pattern(first.text);
      break;
    case Token::Kind::value: break;
  }
  // Digits alone do not narrow it, since a part that is 0 in the sample may be a hexadecimal id later.
  const auto is_plain = [](const Token& token) { return std::ranges::all_of(token.text, is_ascii_word); };
  return std::ranges::all_of(tokens, is_plain) ? R"(\w+)" : R"(\S+?)";
}

std::string for_re2(std::string pattern) {
  // A literal `?` is escaped, so only a group is spelt like this.
  RE2::GlobalReplace(&pattern, R"(\(\?<)", "(?P<");
  return pattern;
}

std::string name_from(std::string_view text) {
  std::string name;
  for (const char c : text) {
    if (is_ascii_letter(c) || (is_digit(c) && !name.empty())) {
      name += c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_')) name.pop_back();
  return name;
}

std::string take_name(const std::string& name, std::set<std::string>& taken) {
  std::string fresh = name;
  for (int number = 2; !taken.insert(fresh).second; ++number) fresh = name + std::to_string(number);
  return fresh;
}

bool is_among(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace hearsay::inspect

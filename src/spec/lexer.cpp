#include "spec/lexer.h"

#include <fmt/core.h>
#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <utility>

#include "alphabet/number.h"
#include "base/text.h"
#include "base/unicode.h"

namespace hearsay::spec {
namespace {

constexpr std::size_t statement_keywords = 11;  // The first of reserved_words().
constexpr std::array<std::string_view, 7> long_symbols{"<->", "->", "<=", ">=", "==", "!=", "=~"};
constexpr std::string_view short_symbols = "<>()[]{},:;=!&|@?*+-/%";
// Word processors and web pages leave these behind: no-break space, zero-width space, byte-order mark.
constexpr std::array<std::string_view, 3> wide_spaces{"\xC2\xA0", "\xE2\x80\x8B", "\xEF\xBB\xBF"};

bool begins_name(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool continues_name(char c) { return begins_name(c) || is_digit(c); }

class Scanner {
 public:
  Scanner(const Source& source, std::uint32_t at) : source_(source), text_(source.text()), at_(at) {}

  std::vector<Token> tokens() {
    std::vector<Token> found;
    for (skip_space(); at_ < text_.size(); skip_space()) {
      const std::uint32_t begin = at_;
      const TokenKind kind = scan(wants_pattern(found));
      found.push_back({kind, {begin, at_}});
    }
    const std::uint32_t last = found.empty() ? 0 : found.back().span.end;
    found.push_back({TokenKind::end, {last, last}});
    return found;
  }

  std::string string() {
    const std::uint32_t begin = at_++;
    std::string value;
    while (peek() != '"') {
      if (at_line_end())
        source_.fail({begin, at_}, "this string never ends", "close it with `\"` on its line");
      const std::size_t length = utf8_length(text_.substr(at_));
      if (length == 0) stray();
      if (peek() == '\\') {
        value += escape();
      } else {
        value += text_.substr(at_, length);
        at_ += length;
      }
    }
    ++at_;
    return value;
  }

  Field field() {
    Field value;
    while (peek() == '.') {
      const std::uint32_t begin = ++at_;
      if (peek() == '"') {
        value.keys.push_back(string());
      } else if (begins_name(peek())) {
        skip_while(continues_name);
        value.keys.emplace_back(source_.text({begin, at_}));
      } else {
        source_.fail({begin - 1, at_}, "a field's name must follow the dot", R"(write .name or ."any text")");
      }
      while (peek() == '[' && is_digit(peek(1))) position(value);
    }
    return value;
  }

  std::string pattern() {
    const std::uint32_t begin = at_++;
    std::string value;
    while (peek() != '/') {
      if (at_line_end())
        source_.fail({begin, at_}, "this pattern never ends", "close it with `/` on its line");
      if (peek() == '\\' && (peek(1) == '/' || peek(1) == '\\')) value += text_[at_++];
      value += text_[at_++];
    }
    ++at_;
    return value;
  }

 private:
  // Elsewhere a slash divides.
  bool wants_pattern(const std::vector<Token>& found) const {
    const auto is = [&](std::size_t back, std::string_view text) {
      return found.size() >= back && source_.text(found[found.size() - back].span) == text;
    };
    return is(1, "=~") || is(1, "from") || (is(2, "from") && found.back().kind == TokenKind::field);
  }

  void position(Field& field) {
    const std::uint32_t begin = at_++;
    skip_while(is_digit);
    std::uint32_t element = 0;
    if (std::from_chars(&text_[begin + 1], text_.data() + at_, element).ec != std::errc() || peek() != ']') {
      source_.fail({begin, at_}, "this is no position in a list",
                   "write a whole number from 0, as in .value[0]");
    }
    ++at_;
    field.positions.push_back({static_cast<std::uint32_t>(field.keys.size() - 1), element});
  }

  char peek(std::size_t ahead = 0) const { return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0'; }
  bool at_line_end() const { return at_ >= text_.size() || peek() == '\n' || peek() == '\r'; }

  void skip_while(bool (*wanted)(char)) {
    while (wanted(peek())) ++at_;
  }

  template <std::size_t size>
  bool skip_any(const std::array<std::string_view, size>& choices) {
    const auto found =
        std::ranges::find_if(choices, [&](auto s) { return text_.substr(at_).starts_with(s); });
    if (found != choices.end()) at_ += found->size();
    return found != choices.end();
  }

  void skip_space() {
    while (true) {
      if (peek() == '#') {
        while (!at_line_end()) ++at_;
      } else if (peek() == ' ' || (peek() >= '\t' && peek() <= '\r')) {
        ++at_;
      } else if (!skip_any(wide_spaces)) {
        return;
      }
    }
  }

  TokenKind scan(bool wants_pattern) {
    const char first = peek();
    if (begins_name(first)) {
      skip_while(continues_name);
      return TokenKind::word;
    }
    if (is_digit(first) || (first == '-' && is_digit(peek(1)))) {
      number();
      return TokenKind::number;
    }
    if (first == '"') {
      string();
      return TokenKind::string;
    }
    if (first == '.') {
      field();
      return TokenKind::field;
    }
    if (first == '/' && wants_pattern) {
      pattern();
      return TokenKind::pattern;
    }
    if (skip_any(long_symbols)) return TokenKind::symbol;
    if (short_symbols.find(first) == std::string_view::npos) stray();
    ++at_;
    return TokenKind::symbol;
  }

  void number() {
    ++at_;
    skip_while(is_digit);
    if (peek() == '.' && is_digit(peek(1))) {
      ++at_;
      skip_while(is_digit);
    }
    const std::size_t digits_at = peek(1) == '-' || peek(1) == '+' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(digits_at))) {
      at_ += digits_at;
      skip_while(is_digit);
    }
  }

  std::string escape() {
    constexpr std::string_view letters = "\"\\/nrt";
    if (const std::size_t found = letters.find(peek(1)); found != std::string_view::npos) {
      at_ += 2;
      return {"\"\\/\n\r\t"[found]};
    }
    std::string_view rest = text_.substr(at_);
    const auto code = take_unicode_escape(rest);
    if (!code)
      source_.fail({at_, at_ + 1}, "unknown or incomplete escape in a string",
                   R"(the escapes are \" \\ \/ \n \r \t and \uXXXX)");
    const std::uint32_t begin = std::exchange(at_, text_.size() - rest.size());
    if (is_surrogate(*code))
      source_.fail({begin, at_}, "half of a surrogate pair is no character", "write the character itself");
    std::string bytes;
    append_utf8(bytes, *code);
    return bytes;
  }

  [[noreturn]] void stray() const {
    const auto length = static_cast<std::uint32_t>(utf8_length(text_.substr(at_)));
    if (length == 0) source_.fail({at_, at_ + 1}, "this byte is not UTF-8", "save the spec as UTF-8");
    const std::string_view character = text_.substr(at_, length);
    const char* remedy = "names have only letters, digits and `_`; put any other action in double quotes";
    if (character == "'" || character == "“" || character == "”" || character == "‘" || character == "’") {
      remedy = "strings take straight double quotes: \"like this\"";
    }
    source_.fail({at_, at_ + length}, fmt::format("unexpected character `{}`", character), remedy);
  }

  const Source& source_;
  std::string_view text_;
  std::uint32_t at_;
};

/// RE2 spells a named group `(?P<name>`. Also tells whether there is one.
bool respell_groups(std::string& pattern) {
  bool has_group = false;
  bool in_class = false;
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    const std::string_view rest = std::string_view(pattern).substr(at);
    if (rest.starts_with("\\Q")) {
      at = std::min(pattern.find("\\E", at), pattern.size()) + 1;
    } else if (rest[0] == '\\') {
      ++at;
    } else if (in_class) {
      if (rest.starts_with("[:")) at = std::min(pattern.find(":]", at), pattern.size()) + 1;
      in_class = rest[0] != ']';
    } else if (rest[0] == '[') {
      in_class = true;
      at += rest.starts_with("[^]") ? 2 : rest.starts_with("[]") ? 1 : 0;
    } else if (rest.starts_with("(?<") && rest.size() > 3 && begins_name(rest[3])) {
      pattern.insert(at + 2, "P");
      has_group = true;
    }
  }
  return has_group;
}

std::string checked_pattern(const Source& source, Span span, std::string pattern) {
  if (const RE2 compiled(pattern, RE2::Quiet); !compiled.ok()) {
    source.fail(span, "bad pattern: " + compiled.error(), "patterns are in RE2's syntax");
  }
  return pattern;
}

}  // namespace

std::vector<Token> tokenize(const Source& source) { return Scanner(source, 0).tokens(); }

std::string string_value(const Source& source, Span span) { return Scanner(source, span.begin).string(); }

Field field_value(const Source& source, Span span) { return Scanner(source, span.begin).field(); }

std::string pattern_value(const Source& source, Span span) {
  std::string pattern = Scanner(source, span.begin).pattern();
  if (respell_groups(pattern)) {
    source.fail(span, "a named group in `=~` binds nothing",
                fmt::format("to make its text a field, write `field from .f {}` above the rules",
                            shortened(source.text(span), 60)));
  }
  return checked_pattern(source, span, std::move(pattern));
}

std::string capturing_pattern_value(const Source& source, Span span) {
  std::string pattern = Scanner(source, span.begin).pattern();
  respell_groups(pattern);
  return checked_pattern(source, span, std::move(pattern));
}

Number number_value(const Source& source, Span span) {
  const Number value = read_number(source.text(span)).value_or(0);
  const std::string_view mantissa = source.text(span).substr(0, source.text(span).find_first_of("eE"));
  if (std::isinf(value) || (value == 0 && mantissa.find_first_of("123456789") != std::string_view::npos)) {
    source.fail(span, "this number is out of range", "compare it as a string, in quotes");
  }
  // An integer has no negative zero, and the fingerprints of tokens tell the two apart.
  return value == 0 && source.text(span).find_first_of(".eE") == std::string_view::npos ? 0 : value;
}

bool is_name(std::string_view text) {
  return !text.empty() && begins_name(text.front()) && std::ranges::all_of(text, continues_name);
}

const std::vector<std::string>& reserved_words() {
  static const std::vector<std::string> words{
      "process", "family",    "channel",    "action", "let",          "path",   "rule",
      "final",   "automaton", "assume",     "model",  "true",         "false",  "some",
      "all",     "since",     "previously", "once",   "historically", "before", "end"};
  return words;
}

bool is_reserved(std::string_view word) { return std::ranges::count(reserved_words(), word) != 0; }

bool begins_statement(std::string_view word) {
  return std::count(reserved_words().begin(), reserved_words().begin() + statement_keywords, word) != 0;
}

}  // namespace hearsay::spec

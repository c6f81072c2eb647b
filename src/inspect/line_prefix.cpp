#include "inspect/line_prefix.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "inspect/tokens.h"

namespace hearsay::inspect {
namespace {

bool is_level(const Token& token) {
  return token.kind == Token::Kind::word &&
         is_among(name_from(token.text), {"trace", "debug", "info", "notice", "warn", "warning", "error",
                                          "fatal", "critical", "severe"});
}

/// A word that stands alone in brackets is an id, such as a thread's name.
std::vector<Token> split_line(std::string_view line) {
  std::vector<Token> tokens = split_message(line);
  for (std::size_t k = 1; k + 1 < tokens.size(); ++k) {
    const bool is_bracketed = tokens[k - 1].text == "[" && tokens[k + 1].text == "]";
    if (is_bracketed && tokens[k].kind == Token::Kind::word && !is_level(tokens[k]))
      tokens[k].kind = Token::Kind::value;
  }
  return tokens;
}

/// Keeps the lines that have the commonest kind of token at this place, and returns those tokens.
std::vector<Token> keep_commonest(std::vector<std::vector<Token>>& lines, std::size_t place) {
  const auto key = [&](const std::vector<Token>& line) {
    return place >= line.size() ? "" : is_level(line[place]) ? "level" : line[place].key();
  };
  std::map<std::string, std::size_t> counts;
  for (const std::vector<Token>& line : lines) ++counts[key(line)];
  const std::string commonest =
      std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; })->first;
  std::erase_if(lines, [&](const auto& line) { return commonest.empty() || key(line) != commonest; });
  std::vector<Token> tokens;
  tokens.reserve(lines.size());
  for (const std::vector<Token>& line : lines) tokens.push_back(line[place]);
  return tokens;
}

}  // namespace

std::string line_pattern(std::span<const std::string_view> lines) {
  // The lines of a stack trace have no prefix, and say nothing about the others'.
  std::vector<std::vector<Token>> sharing(lines.size());
  std::ranges::transform(lines, sharing.begin(), split_line);
  std::size_t needed = (lines.size() + 1) / 2;
  std::set<std::string> names{"message"};
  std::string pattern;
  std::size_t whole_parts = 0;  // The prefix ends at a space outside brackets.
  int depth = 0;
  for (std::size_t place = 0;; ++place) {
    const std::vector<Token> tokens = keep_commonest(sharing, place);
    if (tokens.size() < needed) break;
    const Token& token = tokens.front();
    if (token.varies()) needed = std::max(needed, tokens.size() - tokens.size() / 20);
    if (is_level(token)) {
      pattern += fmt::format(R"((?<{}>\w+))", take_name("level", names));
    } else if (token.kind == Token::Kind::value || token.kind == Token::Kind::time) {
      const char* name = token.kind == Token::Kind::time ? "time" : "id";
      pattern += fmt::format("(?<{}>{})", take_name(name, names), pattern_of(tokens));
    } else if (token.kind == Token::Kind::space) {
      pattern += R"(\s+)";
      if (depth == 0) whole_parts = pattern.size();
    } else if (token.kind == Token::Kind::mark) {
      pattern += pattern_of(tokens);
      depth +=
          int{is_among(token.text, {"[", "(", "{", "<"})} - int{is_among(token.text, {"]", ")", "}", ">"})};
    } else {
      break;
    }
  }
  return R"(^\s*)" + pattern.substr(0, whole_parts) + R"((?<message>.*\S))";
}

}  // namespace hearsay::inspect

// Splits the text of a message into words, punctuation and the parts that are likely to vary.
#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hearsay::inspect {

struct Token {
  enum class Kind : char { word, space, mark, value, quoted, time, rest };

  Kind kind = Kind::mark;
  std::string_view text;
  std::string_view pattern;  ///< For a time, that of its spelling; for the rest, that of its start.

  bool varies() const { return kind == Kind::value || kind == Kind::quoted || kind == Kind::time; }
  /// Equal for tokens that may stand in the same place of one shape.
  std::string key() const;
};

/// The tokens spell the text. One of the kind `rest` stands for the end of a long text, or of one with
/// several lines.
std::vector<Token> split_message(std::string_view text);

/// A pattern that matches each of these tokens, which stand in one place of a shape.
std::string pattern_of(std::span<const Token> tokens);

/// A pattern made here, with its groups spelt as RE2 wants them.
std::string for_re2(std::string pattern);

/// In lower case, with `_` for each run of other characters than ASCII letters and digits. May be empty.
std::string name_from(std::string_view text);

/// The name itself, or else with the first number that makes it new. It is then taken.
std::string take_name(const std::string& name, std::set<std::string>& taken);

bool is_among(std::string_view word, std::initializer_list<std::string_view> words);

}  // namespace hearsay::inspect

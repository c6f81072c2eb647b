// Splits a spec into tokens. Words are not classified here: most are special only in their places.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "alphabet/alphabet.h"
#include "spec/source.h"

namespace hearsay::spec {

enum class TokenKind : std::uint8_t { word, string, number, field, pattern, symbol, end };

struct Token {
  TokenKind kind = TokenKind::end;
  Span span;
};

/// The last token has the kind `end`.
std::vector<Token> tokenize(const Source& source);

// The values of tokens.
std::string string_value(const Source& source, Span span);
Field field_value(const Source& source, Span span);
std::string pattern_value(const Source& source, Span span);
/// With named groups, in RE2's spelling.
std::string capturing_pattern_value(const Source& source, Span span);
Number number_value(const Source& source, Span span);

bool is_name(std::string_view text);
bool is_reserved(std::string_view word);
bool begins_statement(std::string_view word);
const std::vector<std::string>& reserved_words();

}  // namespace hearsay::spec

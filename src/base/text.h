// Users' text, made safe to show, and near misses among names.
#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace hearsay {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Bytes in the well-formed UTF-8 character that `text` begins with, or 0 if it begins with none.
std::size_t utf8_length(std::string_view text);

/// For terminals: control characters, bidirectional overrides and ill-formed bytes become escapes.
std::string printable(std::string_view text);

/// At most `bytes` of the text, cut between characters, and "…" if anything was cut.
std::string shortened(std::string_view text, std::size_t bytes);

/// A JSON string, quotes included. Ill-formed UTF-8 becomes U+FFFD.
std::string json_string(std::string_view text);

/// The candidate that `name` is most likely a misspelling of, if any is close.
std::optional<std::string> nearest_spelling(std::string_view name, std::span<const std::string> candidates);

/// "1 event", "12,000 events".
std::string counted(std::size_t count, std::string_view noun);

/// "12,000".
std::string with_commas(std::size_t number);

}  // namespace hearsay

#include "emit/c/text.h"

#include <fmt/core.h>

#include <set>

#include "base/text.h"

namespace hearsay::emit {
namespace {

bool is_alphanumeric(char c) { return is_digit(c) || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

// C++ reserves every name with two underscores in a row.
std::string plain(std::string_view name) {
  std::string result;
  bool gap = false;
  for (const char c : name) {
    if (is_alphanumeric(c)) {
      if (gap && !result.empty()) result += '_';
      result += c;
    }
    gap = !is_alphanumeric(c);
  }
  return result.empty() ? "unnamed" : result;
}

}  // namespace

std::vector<std::string> c_suffixes(const std::vector<std::string>& names) {
  std::vector<std::string> suffixes(names.size());
  std::set<std::string> taken;
  for (std::size_t index = 0; index < names.size(); ++index) {
    if (plain(names[index]) == names[index] && taken.insert(names[index]).second)
      suffixes[index] = names[index];
  }
  for (std::size_t index = 0; index < names.size(); ++index) {
    for (std::size_t attempt = 1; suffixes[index].empty(); ++attempt) {
      const std::string candidate = plain(names[index]) + (attempt == 1 ? "" : fmt::format("_{}", attempt));
      if (taken.insert(candidate).second) suffixes[index] = candidate;
    }
  }
  return suffixes;
}

std::string c_string(std::string_view text) {
  // Left out: the quote and backslash, `?` of trigraphs, and `*` of comments.
  constexpr std::string_view harmless = " _-+.,:;!#%&'()<=>[]^{|}~/";
  std::string literal = "\"";
  for (const char c : text) {
    if (is_alphanumeric(c) || harmless.find(c) != std::string_view::npos) {
      literal += c;
    } else {
      literal += fmt::format("\\{:03o}", static_cast<unsigned char>(c));
    }
  }
  return literal + '"';
}

std::string joined(const std::vector<std::string>& parts, std::string_view separator) {
  std::string text;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    if (index > 0) text += separator;
    text += parts[index];
  }
  return text;
}

}  // namespace hearsay::emit

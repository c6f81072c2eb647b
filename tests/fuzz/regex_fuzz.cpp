// The backtracker must find what RE2 finds. An input is a pattern, a line break, and a text.
#include <re2/re2.h>

#include <cstdint>
#include <string>

#include "log/patterns/regex.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  const std::size_t end = input.find('\n');
  if (end == std::string_view::npos) return 0;
  const std::string pattern(input.substr(0, end));
  const std::string_view text = input.substr(end + 1);
  const RE2 re2(pattern, RE2::Quiet);
  if (!re2.ok()) return 0;
  re2::StringPiece expected;
  const bool is_found = re2.Match(text, 0, text.size(), RE2::UNANCHORED, &expected, 1);
  std::vector<std::string_view> groups;
  const auto match = hearsay::log::Regex(pattern).search(text, 0, groups);
  if (match.has_value() != is_found ||
      (match && (match->data() != expected.data() || match->size() != expected.size())))
    __builtin_trap();
  return 0;
}

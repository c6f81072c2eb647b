#include "log/formats/guess.h"

#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>
#include <cctype>

#include "log/formats/shiviz/header.h"
#include "log/input/encoding.h"
#include "log/input/unpack.h"

namespace hearsay::log {
namespace {

template <class Fits>
const FormatEntry* first_format(Fits&& fits) {
  const auto found = std::ranges::find_if(formats(), fits);
  return found == formats().end() ? nullptr : &*found;
}

const FormatEntry* format_of_options(const ReadOptions& options) {
  if (!options.format.empty()) return &format_named(options.format);
  if (!options.patterns.empty())
    return &format_named(is_shiviz_pattern(options.patterns.front()) ? "shiviz" : "text");
  return nullptr;
}

const FormatEntry* format_of_name(std::string name) {
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::tolower(c); });
  // Compression and rotation add suffixes, as in app.jsonl.2.gz.
  for (std::size_t dot = name.rfind('.'); dot != std::string::npos; dot = name.rfind('.')) {
    const std::string_view suffix = std::string_view(name).substr(dot);
    const auto bears_it = [&](const FormatEntry& format) {
      return std::ranges::count(format.suffixes, suffix) != 0;
    };
    if (const FormatEntry* format = first_format(bears_it)) return format;
    const bool is_number = suffix.find_first_not_of(".0123456789") == std::string_view::npos;
    if (!is_number && suffix != ".gz" && suffix != ".zst" && suffix != ".zstd") break;
    name.resize(dot);
  }
  return nullptr;
}

const FormatEntry* format_of_content(Input& input, const ReadOptions& options) {
  constexpr std::ptrdiff_t enough_lines_live = 4;
  const auto fits = [&](const FormatEntry& format) {
    return format.guess != nullptr && format.guess(input, options);
  };
  do {
    if (const FormatEntry* format = first_format(fits)) return format;
    if (input.live() && std::ranges::count(input.head(), '\n') >= enough_lines_live) break;
  } while (input.head().size() < FormatEntry::guess_bytes && input.look_further());
  return nullptr;
}

const FormatEntry& guess_format(Input& input, const Alphabet& /*alphabet*/, const ReadOptions& options) {
  const FormatEntry* named = format_of_name(input.name());
  while (trimmed(input.head()).empty() && input.head().size() < FormatEntry::guess_bytes &&
         input.look_further()) {
  }
  if (trimmed(input.head()).empty()) return named != nullptr ? *named : format_named("jsonl");
  const auto outranks = [&](const FormatEntry& format) {
    return format.outranks_suffixes && format.guess(input, options);
  };
  if (const FormatEntry* format = first_format(outranks)) return *format;
  if (named != nullptr) return *named;
  if (const FormatEntry* format = format_of_content(input, options)) return *format;
  throw Error({input.name()}, "cannot tell the format of a log that begins " + quote(first_line(input)),
              fmt::format("give --format, one of {}; for any other text, give --pattern or put `action NAME "
                          "from /PATTERN/` in the spec",
                          fmt::join(format_names(), ", ")));
}

}  // namespace

const FormatEntry& prepare_input(Input& input, const Alphabet& alphabet, const ReadOptions& options) {
  const FormatEntry* given = format_of_options(options);
  unpack(input, options.limits.window_bytes);
  const auto claims = [&](const FormatEntry& format) {
    return (given == nullptr || given == &format) && format.claims_bytes != nullptr &&
           format.claims_bytes(input);
  };
  if (const FormatEntry* binary = first_format(claims)) return *binary;
  refuse_binary(input);
  decode(input, options.encoding);
  return given != nullptr ? *given : guess_format(input, alphabet, options);
}

std::string_view first_line(const Input& input) {
  const std::string_view head = trimmed(input.head());
  return trimmed(head.substr(0, head.find('\n')));
}

bool looks_like(std::string_view bytes, const std::string& regex) {
  return RE2::PartialMatch(bytes, RE2(regex, RE2::Latin1));
}

}  // namespace hearsay::log

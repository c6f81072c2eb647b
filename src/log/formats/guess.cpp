#include "log/formats/guess.h"

#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "log/formats/json/prefix.h"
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
  if (!options.records.empty()) return &format_named("jsonl");
  return options.columns.empty() ? nullptr : &format_named("csv");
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

constexpr std::size_t guess_lines = 40;

/// The first lines of the head that are whole and not blank.
std::vector<std::string> head_lines(const Input& input) {
  std::vector<std::string> lines;
  std::string_view rest = input.head().substr(0, FormatEntry::guess_bytes);
  for (std::size_t end = rest.find('\n'); end != std::string_view::npos && lines.size() < guess_lines;
       end = rest.find('\n')) {
    if (!trimmed(rest.substr(0, end)).empty()) lines.emplace_back(rest.substr(0, end + 1));
    rest.remove_prefix(end + 1);
  }
  return lines;
}

bool line_fits(const FormatEntry& format, const std::string& line, const ReadOptions& options) {
  return format.guess(*Input::of_text("", line), options);
}

/// `expects_text`: the spec can read any text, so only a good fit counts, and a pipe is known by its first
/// line.
const FormatEntry* format_of_content(Input& input, const ReadOptions& options, bool expects_text) {
  using Sign = FormatEntry::Sign;
  const auto fits_start = [&](const FormatEntry& format) {
    if (format.guess == nullptr || !format.guess(input, options)) return false;
    if (!expects_text || format.sign != Sign::each_line || input.live()) return true;
    const std::vector<std::string> lines = head_lines(input);
    const auto fits = [&](const std::string& line) { return line_fits(format, line, options); };
    return lines.empty() || starts_with_json(input.head()) ||
           2 * static_cast<std::size_t>(std::ranges::count_if(lines, fits)) > lines.size();
  };
  for (std::size_t tried = 1;;) {
    if (const FormatEntry* format = first_format(fits_start)) return format;
    const std::vector<std::string> lines = head_lines(input);
    if (expects_text && input.live() && !lines.empty()) return nullptr;
    for (; tried < lines.size() && !expects_text; ++tried) {
      const auto fits_later = [&](const FormatEntry& format) {
        return format.sign != Sign::start_of_file && line_fits(format, lines[tried], options);
      };
      if (const FormatEntry* format = first_format(fits_later)) return format;
    }
    if (input.live() && lines.size() == guess_lines) return nullptr;
    if (input.head().size() >= FormatEntry::guess_bytes || !input.look_further()) return nullptr;
  }
}

const FormatEntry* guess_format(Input& input, const ReadOptions& options, bool expects_text) {
  const FormatEntry* named = format_of_name(input.name());
  while (trimmed(input.head()).empty() && input.head().size() < FormatEntry::guess_bytes &&
         input.look_further()) {
  }
  if (trimmed(input.head()).empty()) return named != nullptr ? named : &format_named("jsonl");
  const auto outranks = [&](const FormatEntry& format) {
    return format.outranks_suffixes && format.guess(input, options);
  };
  if (const FormatEntry* format = first_format(outranks)) return format;
  return named != nullptr ? named
                          : format_of_content(input, options, expects_text && !options.skip_bad_lines);
}

const FormatEntry* decode_and_guess(Input& input, const ReadOptions& options, bool expects_text) {
  const FormatEntry* given = format_of_options(options);
  unpack(input, options.limits.window_bytes);
  const auto claims = [&](const FormatEntry& format) {
    return (given == nullptr || given == &format) && format.claims_bytes != nullptr &&
           format.claims_bytes(input);
  };
  if (const FormatEntry* binary = first_format(claims)) return binary;
  refuse_binary(input);
  decode(input, options.encoding);
  return given != nullptr ? given : guess_format(input, options, expects_text);
}

bool searches_whole_text(const RecordStatement& statement) {
  return !statement.pattern.empty() && !statement.source;
}

}  // namespace

const FormatEntry* try_prepare_input(Input& input, const ReadOptions& options) {
  return decode_and_guess(input, options, false);
}

const FormatEntry& prepare_input(Input& input, const Alphabet& alphabet, const ReadOptions& options) {
  const bool expects_text = std::ranges::any_of(alphabet.records.statements, searches_whole_text);
  if (const FormatEntry* format = decode_and_guess(input, options, expects_text)) return *format;
  if (expects_text) return format_named("lines");
  const std::string_view line = first_line(input);
  const bool is_garbled = line.find('\0') != std::string_view::npos || recode_legacy_lines(line);
  throw Error(
      {input.name()}, "cannot tell the format of a log that begins " + quote(line),
      is_garbled && options.encoding.empty()
          ? "it is not UTF-8: name its encoding with --encoding, or give --format"
          : fmt::format("for text, put `action NAME from /PATTERN/` in the spec or give --pattern; for "
                        "CSV with no header, give --columns; else give --format, one of {}",
                        fmt::join(format_names(), ", ")));
}

std::string_view whole_first_line(Input& input) {
  const auto is_whole = [&] {
    return input.head().find('\n', first_line(input).data() - input.head().data()) != std::string_view::npos;
  };
  while (!is_whole() && input.head().size() < FormatEntry::guess_bytes && input.look_further()) {
  }
  return first_line(input);
}

std::string_view first_line(const Input& input) {
  const std::string_view head = trimmed(input.head());
  return trimmed(head.substr(0, head.find('\n')));
}

bool looks_like(std::string_view bytes, const std::string& regex) {
  return RE2::PartialMatch(bytes, RE2(regex, RE2::Latin1));
}

}  // namespace hearsay::log

#include "log/formats/guess.h"

#include <re2/re2.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "log/formats/json/json.h"

namespace hearsay::log {
namespace {

constexpr std::size_t far_enough = 1 << 16;

bool contains(std::string_view text, std::string_view part) {
  return text.find(part) != std::string_view::npos;
}

bool search(std::string_view text, const std::string& regex) {
  return RE2::PartialMatch(text, RE2(regex, RE2::Latin1));
}

std::string format_of_name(std::string name) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> extensions = {
      {{".jsonl", "jsonl"},
       {".ndjson", "jsonl"},
       {".csv", "csv"},
       {".tsv", "csv"},
       {".word", "word"},
       {".std", "std"},
       {".jsonocel", "ocel"}}};
  std::ranges::transform(name, name.begin(), [](unsigned char c) { return std::tolower(c); });
  // Compression and rotation add suffixes, as in app.jsonl.2.gz.
  for (std::size_t dot = name.rfind('.'); dot != std::string::npos; dot = name.rfind('.')) {
    const std::string_view extension = std::string_view(name).substr(dot);
    for (const auto& [known, format] : extensions) {
      if (extension == known) return std::string(format);
    }
    const bool is_number = extension.find_first_not_of(".0123456789") == std::string_view::npos;
    if (!is_number && extension != ".gz" && extension != ".zst" && extension != ".zstd") break;
    name.resize(dot);
  }
  return "";
}

bool is_ocel(Input& input) {
  while (JsonDepth().find_close(input.head(), 0) == std::string_view::npos &&
         input.head().size() < far_enough && input.look_further()) {
  }
  const std::string_view head = input.head().substr(0, far_enough);
  const std::string_view first = head.substr(0, JsonDepth().find_close(head, 0));
  if (contains(first, "\"ocel:global-") || contains(first, "\"ocel:events\"") ||
      contains(first, "\"ocel:objects\""))
    return true;
  if (contains(first, "\"objectTypes\"") || contains(first, "\"eventTypes\""))
    return search(first, R"re("(object|event)Types"\s*:\s*\[\s*[{\]])re");
  return contains(first, "\"objects\"") || contains(first, "\"events\"")
             ? search(first, R"re(\A\s*\{\s*"(objects|events)"\s*:\s*\[\s*\{)re") &&
                   (contains(first, "\"relationships\"") || first.size() == far_enough)
             : false;
}

std::string format_of_lines(std::string_view head, const ReadOptions& options) {
  const std::string_view first = head.substr(0, head.find('\n'));
  if (is_shiviz_pattern(first)) return "shiviz";
  if (search(head, R"(\A\[\s*[{\]])")) return "jsonl";
  if (search(first, R"(^\w+\|\w+(\(.*\))?\|)") && search(first, R"(\)\||\|(begin|end)\|)")) return "std";
  const std::string action = RE2::QuoteMeta(options.action_field.empty() ? "action" : options.action_field);
  if (search(first, "(^|[,;\t|])[ \"]*" + action + "[ \"\r]*([,;\t|]|$)")) return "csv";
  return search(head, R"re((?m)^\S+ \{\s*"[^"]*"\s*:\s*\d+\s*[,}])re") ? "shiviz" : "";
}

}  // namespace

bool is_shiviz_pattern(std::string_view regex) {
  const auto has_group = [&](const std::string& name) {
    return contains(regex, "(?<" + name + ">") || contains(regex, "(?P<" + name + ">");
  };
  return has_group("host") && has_group("clock");
}

bool holds_clock(std::string_view line) {
  return contains(line, "{") && search(line, R"re(\{\s*\\?"[^"]*"\s*:\s*\d)re");
}

std::string guess_format(Input& input, const ReadOptions& options) {
  if (!options.format.empty()) return options.format;
  if (!options.pattern.empty()) return is_shiviz_pattern(options.pattern) ? "shiviz" : "text";
  if (std::string format = format_of_name(input.name()); !format.empty()) return format;
  while (trimmed(input.head()).empty() && input.head().size() < far_enough && input.look_further()) {
  }
  if (trimmed(input.head()).empty()) return "jsonl";
  if (trimmed(input.head()).starts_with('{')) return is_ocel(input) ? "ocel" : "jsonl";
  constexpr std::ptrdiff_t enough_lines_live = 4;
  do {
    if (std::string format = format_of_lines(trimmed(input.head()), options); !format.empty()) return format;
    if (input.live() && std::ranges::count(input.head(), '\n') >= enough_lines_live) break;
  } while (input.head().size() < far_enough && input.look_further());
  const std::string_view head = trimmed(input.head());
  throw Error({input.name()},
              "cannot tell the format of a log that begins " + quote(head.substr(0, head.find('\n'))),
              "give --format jsonl, csv, word, shiviz, std or ocel; or --pattern for any other text");
}

}  // namespace hearsay::log

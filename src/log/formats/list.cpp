// The one table of formats.
#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "log/formats/entry.h"

namespace hearsay::log {

std::span<const FormatEntry> formats() {
  static const std::vector<FormatEntry> table = {
      // Documents, and what begins with a bracket, stand before JSON as such.
      spans_format(),
      ocel_format(),
      xes_format(),
      edn_format(),
      jsonl_format(),
      // Lines of a fixed shape.
      std_format(),
      csv_format(),
      shiviz_format(),
      logfmt_format(),
      // Never guessed from content.
      word_format(),
      text_format(),
      lines_format(),
  };
  return table;
}

std::vector<std::string> format_names() {
  std::vector<std::string> names;
  for (const FormatEntry& format : formats()) names.emplace_back(format.name);
  std::ranges::sort(names);
  return names;
}

const FormatEntry& format_named(std::string_view name) {
  const auto found = std::ranges::find(formats(), name, &FormatEntry::name);
  if (found != formats().end()) return *found;
  const std::vector<std::string> names = format_names();
  const auto near = nearest_spelling(name, names);
  throw Error("there is no format " + quote(name),
              near ? "did you mean " + quote(*near) + "?"
                   : fmt::format("the formats are {}", fmt::join(names, ", ")));
}

}  // namespace hearsay::log

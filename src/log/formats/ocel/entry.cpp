// How an OCEL log, and its notation, is known.
#include "log/formats/entry.h"

#include <algorithm>

#include "log/formats/document/json_outline.h"
#include "log/formats/ocel/database.h"
#include "log/formats/ocel/ocel.h"
#include "log/formats/xml/xml.h"

namespace hearsay::log {
namespace {

/// Waits until something other than white space lies at or after `position` in the head, if anything does.
std::optional<char> first_byte_from(Input& input, std::size_t position) {
  while (trimmed(input.head().substr(position)).empty()) {
    if (input.head().size() - position > FormatEntry::guess_bytes || !input.look_further())
      return std::nullopt;
  }
  return trimmed(input.head().substr(position)).front();
}

// A line of JSON Lines may have any of these keys too, but then another line follows it.
bool is_ocel_json(Input& input, const ReadOptions& options) {
  const JsonOutline json(input, std::max(options.limits.line_bytes, FormatEntry::guess_bytes));
  if (json.is_in_list() || json.has("action")) return false;
  const auto has_lists = [&](std::initializer_list<std::string_view> keys) {
    return std::ranges::any_of(keys, [&](std::string_view key) { return json.has_list(key); });
  };
  const bool has_version_1 = json.has("ocel:events") || json.has("ocel:objects") ||
                             json.has("ocel:global-log") || json.has("ocel:global-event") ||
                             json.has("ocel:global-object");
  const bool has_declarations = has_lists({"objectTypes", "eventTypes", "objects"});
  const bool has_relationships = has_lists({"events/relationships", "objects/relationships"});
  if (json.end() == 0) return has_version_1 || has_declarations || has_relationships;
  const bool has_version_2 = json.has_list("events") && (has_declarations || has_relationships);
  return (has_version_1 || has_version_2) && first_byte_from(input, json.end()) != '{';
}

bool is_ocel(Input& input, const ReadOptions& options) {
  if (!options.records.empty()) return false;
  const std::vector<std::string> elements = elements_of_xml_log(input);
  constexpr std::array<std::string_view, 4> own = {"object-types", "event-types", "objects", "events"};
  return std::ranges::find_first_of(elements, own) != elements.end() || is_ocel_json(input, options);
}

std::unique_ptr<Reader> read_ocel_files(SharedContext context, Inputs inputs) {
  auto table = std::make_shared<OcelTable>(*context);
  for (const auto& input : inputs) {
    if (is_sqlite(*input)) {
      add_ocel_sqlite(*input, *context, *table);
    } else if (first_byte_from(*input, 0) == '<') {
      add_ocel_xml(*input, *context, *table);
    } else {
      table->add_json(*input);
    }
  }
  table->sort_by_time();
  return read_table(std::move(context), std::move(table), inputs.front()->name());
}

}  // namespace

FormatEntry ocel_format() {
  return {.name = "ocel",
          .suffixes = {".jsonocel", ".xmlocel"},
          .claims_bytes = is_sqlite,
          .guess = is_ocel,
          .read_joined = read_ocel_files};
}

}  // namespace hearsay::log

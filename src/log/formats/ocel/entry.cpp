// How an OCEL log is known.
#include "log/formats/entry.h"

#include "log/formats/guess.h"
#include "log/formats/json/json.h"
#include "log/formats/table.h"

namespace hearsay::log {
namespace {

bool is_ocel(Input& input, const ReadOptions& /*options*/) {
  constexpr std::size_t far_enough = FormatEntry::guess_bytes;
  if (!trimmed(input.head()).starts_with('{')) return false;
  while (JsonDepth().find_close(input.head(), 0) == std::string_view::npos &&
         input.head().size() < far_enough && input.look_further()) {
  }
  const std::string_view head = input.head().substr(0, far_enough);
  const std::string_view first = head.substr(0, JsonDepth().find_close(head, 0));
  const auto has = [&](std::string_view part) { return first.find(part) != std::string_view::npos; };
  if (has("\"ocel:global-") || has("\"ocel:events\"") || has("\"ocel:objects\"")) return true;
  if (has("\"objectTypes\"") || has("\"eventTypes\""))
    return looks_like(first, R"re("(object|event)Types"\s*:\s*\[\s*[{\]])re");
  return (has("\"objects\"") || has("\"events\"")) &&
         looks_like(first, R"re(\A\s*\{\s*"(objects|events)"\s*:\s*\[\s*\{)re") &&
         (has("\"relationships\"") || first.size() == far_enough);
}

}  // namespace

FormatEntry ocel_format() {
  return {.name = "ocel", .suffixes = {".jsonocel"}, .guess = is_ocel, .read_joined = read_ocel};
}

}  // namespace hearsay::log

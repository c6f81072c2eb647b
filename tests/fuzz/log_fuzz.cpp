// Each reader must read any bytes or refuse them with an Error, keep the promises of Records, and give the
// same events however the input is cut into chunks. The first byte picks the reader.
#include <algorithm>
#include <cstdint>
#include <string>

#include "log/open.h"

namespace hearsay::log::log_fuzz {
namespace {

Alphabet make_alphabet() {
  Alphabet alphabet;
  alphabet.fields = {{{"k"}}, {{"a", "b"}}, {{"ok"}}, {{"recv"}}, {{"thread"}}};
  alphabet.tests = {{TestKind::action, "go"},
                    {TestKind::truth, "", 2},
                    {TestKind::has, "", 0},
                    {TestKind::match, "^x.*y", 0},
                    {TestKind::compare, "", 0, Comparison::less, std::string("m")},
                    {TestKind::compare, "", 1, Comparison::greater_equal, Number{1.5}}};
  alphabet.families = {{"k", {0}}, {"recv", {3}}, {"thread", {4}}};
  return alphabet;
}

ReadOptions options_for(char selector) {
  switch (selector) {
    case 'j': return {.format = "jsonl"};
    case 'c': return {.format = "csv"};
    case 'w': return {.format = "word"};
    case 't': return {.patterns = {R"((?<action>\w+)\((?<k>[^)]*)\)$)"}};
    case 'm': return {.patterns = {R"((?<action>\w*)\n(?<k>.*))"}, .delimiter = "^--"};
    case 'v': return {.format = "shiviz"};
    case 'V': return {.format = "shiviz", .allow_missing_sends = true};
    case 's': return {.format = "std"};
    case 'o': return {.format = "ocel"};
    case 'l': return {.format = "logfmt"};
    case 'L': return {.format = "logfmt", .skip_bad_lines = true};
    case 'n': return {.format = "lines"};
    case 'J': return {.format = "jsonl", .skip_bad_lines = true};
    case 'r': return {.records = "a.b"};
    case 'k': return {.clock = "vc"};
    case 'C': return {.columns = "action,k,a.b"};
    case 'T': return {.patterns = {R"((?<action>go) (?<k>\d+)|(?<k>\w+?)\b:)", R"(^(?<action>.*)=)"}};
    case 'e': return {.format = "edn"};
    case 'x': return {.format = "xes"};
    case 'p': return {.format = "spans"};
    case 'S': return {.format = "csv", .sort_by = {"time"}};
    default: return {};
  }
}

void require(bool holds) {
  if (!holds) __builtin_trap();
}

void describe(const Records& records, std::string& description) {
  std::vector<std::string> ids(records.count);
  for (const IdColumn& column : records.ids) {
    std::uint32_t last = 0;
    for (const Id& id : column.ids) {
      require(std::exchange(last, id.event) <= id.event && id.event < records.count);
      ids[id.event] += column.text(id);
    }
  }
  for (std::size_t event = 0; event < records.count; ++event) {
    const Origin origin = records.details->origin(event);
    require(origin.line != 0 && origin.ordinal != 0);
    description += std::to_string(origin.line) + origin.action.value_or("") + ids[event];
    for (const auto& [name, value] : records.details->fields(event)) description.append(name).append(value);
    for (std::size_t test = 0; test < records.tests.columns(); ++test)
      description += records.tests.get(test, event) ? '1' : '0';
  }
}

/// Nothing if the log is refused.
std::optional<std::string> read_all(const std::string& text, const ReadOptions& options) {
  static const Alphabet alphabet = make_alphabet();
  std::string description;
  Observations observations;
  try {
    const auto reader = open_text(alphabet, "log", text, options, observations);
    for (Records records; reader->read(records);) describe(records, description);
  } catch (const Error&) {
    return std::nullopt;
  }
  return description;
}

void fuzz(std::string_view input) {
  ReadOptions options = options_for(input.front());
  options.threads = 1;
  options.limits.line_bytes = std::max<std::size_t>(input.size(), 100);
  const std::string text(input.substr(1));
  const auto whole = read_all(text, options);
  options.limits.line_bytes = 100;
  const auto in_pieces = read_all(text, options);
  require(!in_pieces || in_pieces == whole);
}

}  // namespace
}  // namespace hearsay::log::log_fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size != 0) hearsay::log::log_fuzz::fuzz({reinterpret_cast<const char*>(data), size});
  return 0;
}

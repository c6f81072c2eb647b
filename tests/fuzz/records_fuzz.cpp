// Any record statements and field paths must read any log or refuse it with an Error, and give the same
// events however the log is cut into chunks. The input is a spec, a line `---`, and the log.
#include <algorithm>
#include <cstdint>
#include <string>

#include "log/open.h"
#include "spec/lower.h"
#include "spec/parse.h"

namespace hearsay::log::records_fuzz {
namespace {

void require(bool holds) {
  if (!holds) __builtin_trap();
}

// Ignored records keep their numbers, so no event's number exceeds the count of all records.
std::string events_of(const Alphabet& alphabet, const std::string& log, const ReadOptions& options) {
  Observations observations;
  const auto reader = open_text(alphabet, "log", log, options, observations);
  std::string events;
  std::uint64_t count = 0;
  for (Records records; reader->read(records);) {
    count += records.count;
    std::vector<std::string> rows(records.count);
    for (const IdColumn& column : records.ids) {
      for (const Id& id : column.ids) rows.at(id.event).append(column.text(id)).append("+");
    }
    for (std::size_t event = 0; event < records.count; ++event) {
      const Origin origin = records.details->origin(event);
      require(origin.ordinal != 0 && origin.ordinal <= count + observations.ignored);
      events += std::to_string(origin.ordinal) + origin.action.value_or("") + rows[event];
      for (const auto& [name, value] : records.details->fields(event)) events.append(name).append(value);
      for (std::size_t test = 0; test < records.tests.columns(); ++test)
        events += records.tests.get(test, event) ? '1' : '0';
    }
  }
  return events + std::to_string(observations.ignored);
}

void fuzz(std::string_view spec_text, const std::string& log) try {
  const Alphabet alphabet = spec::lower(spec::parse("spec.pdl", std::string(spec_text))).alphabet;
  ReadOptions options{.format = log.starts_with('{') ? "jsonl" : "csv", .threads = 1};
  const std::string whole = events_of(alphabet, log, options);
  options.limits.line_bytes = 100;
  require(events_of(alphabet, log, options) == whole);
} catch (const Error& error) {
  require(!error.cause().empty());
}

}  // namespace
}  // namespace hearsay::log::records_fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  constexpr std::string_view divider = "\n---\n";
  const std::string_view input(reinterpret_cast<const char*>(data), size);
  if (const std::size_t at = input.find(divider); at != std::string_view::npos)
    hearsay::log::records_fuzz::fuzz(input.substr(0, at), std::string(input.substr(at + divider.size())));
  return 0;
}

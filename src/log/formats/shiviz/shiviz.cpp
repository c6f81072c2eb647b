// ShiViz logs: text in which each event has a host and a vector clock, as GoVector and ShiVector write.
#include "base/text.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/shiviz/clocks.h"
#include "log/formats/shiviz/header.h"
#include "log/formats/shiviz/messages.h"
#include "log/formats/text/matches.h"

namespace hearsay::log {
namespace {

class ShivizTable final : public MatchTable {
 public:
  void add_file(Input& input, Context& context) {
    const ReadOptions& options = context.options;
    const File& file = load(input, context);
    const ShivizHeader header = read_shiviz_header(file.text());
    const bool has_patterns = !options.patterns.empty();
    if (!has_patterns && header.pattern == shiviz_default_pattern) refuse_clocks_after_events(file);
    const Location source = has_patterns ? Location{"--pattern"} : Location{file.name, header.line};
    const Pattern pattern(
        has_patterns ? options.patterns : std::vector{allow_spaces_after_clock(header.pattern)}, source);
    check_groups(pattern, source);
    std::optional<Pattern> delimiter;
    if (!options.delimiter.empty()) {
      delimiter.emplace(std::vector{options.delimiter}, Location{"--delimiter"});
    } else if (!header.delimiter.empty()) {
      delimiter.emplace(std::vector{header.delimiter}, Location{file.name, header.line + 1});
    }
    search(file, header.first_event_line, pattern, delimiter, context.observations,
           [](std::string_view text, const Location& location) {
             if (is_vector_clock(text)) throw located(clock_without_host(text), location);
           });
  }

  Stamp stamp(const Row& row) const { return {trimmed(group(row, "host")), group(row, "clock")}; }

  std::optional<Value> describe(const Row& row, Values& values) const override {
    MatchTable::describe(row, values);
    messages.describe(row, values);
    const std::string_view action = group(row, "action");
    return Value::of_text(action.empty() ? trimmed(group(row, "event")) : action);
  }

  ClockMessages messages;

 private:
  static std::string allow_spaces_after_clock(std::string pattern) {
    constexpr std::string_view clock_end = R"(})\n)";
    if (const std::size_t at = pattern.find(clock_end); at != std::string::npos)
      pattern.insert(at + 2, R"([ \t]*)");
    return pattern;
  }

  // With the default pattern, a log whose clocks follow their events would give each the next event's text.
  static void refuse_clocks_after_events(const File& file) {
    const std::string_view text = trimmed(file.text());
    const std::string_view last_line = text.substr(text.rfind('\n') + 1);
    if (holds_clock(text.substr(0, text.find('\n'))) || !holds_clock(last_line)) return;
    throw Error(
        {file.name},
        "this log begins with an event's text and ends with a clock, while the default pattern expects "
        "the reverse",
        "give --pattern '" + std::string(shiviz_text_first_pattern) + "', or another that fits");
  }

  static void check_groups(const Pattern& pattern, const Location& source) {
    for (const char* name : {"host", "clock"}) {
      if (pattern.find_group(name)) continue;
      throw Error(source, "a ShiViz pattern needs the group " + quote(name),
                  "the default is " + std::string(shiviz_default_pattern));
    }
    for (const char* name : {"send", "recv"}) {
      if (!pattern.find_group(name)) continue;
      throw Error(source, "the field " + quote(name) + " is worked out from the clocks",
                  "rename the pattern's group");
    }
  }
};

bool is_shiviz(Input& input, const ReadOptions& /*options*/) {
  static const Regex clock_line(R"re((?m)^\S+ (?P<clock>\{\s*"[^"\n]*"\s*:\s*\d+\s*[,}].*))re");
  if (is_shiviz_pattern(first_line(input))) return true;
  std::vector<std::string_view> groups;
  return clock_line.search(input.head(), 0, groups) && is_vector_clock(trimmed(groups[0]));
}

std::unique_ptr<Reader> read_clock_text(SharedContext context, Inputs inputs) {
  const std::string& name = inputs.front()->name();
  auto table = std::make_shared<ShivizTable>();
  for (const auto& input : inputs) table->add_file(*input, *context);
  table->messages.arrange(context, table, table->take_executions(context->options.execution, name),
                          [&](const Table::Row& row) { return table->stamp(row); });
  return read_table(std::move(context), std::move(table), name);
}

}  // namespace

FormatEntry shiviz_format() {
  return {.name = "shiviz",
          .guess = is_shiviz,
          .read_joined = read_clock_text,
          .order_statements = ClockMessages::order_statements(),
          .sorts_itself = true,
          .options = {"--pattern", "--delimiter"}};
}

}  // namespace hearsay::log

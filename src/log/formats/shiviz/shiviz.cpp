// ShiViz logs: text in which each event has a host and a vector clock, as GoVector and ShiVector write.
#include "base/text.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/shiviz/clocks.h"
#include "log/formats/shiviz/header.h"
#include "log/formats/text/matches.h"

namespace hearsay::log {
namespace {

constexpr const char* default_pattern = R"((?<host>\S*) (?<clock>{.*})\n(?<event>.*))";

std::string allow_spaces_after_clock(std::string pattern) {
  constexpr std::string_view clock_end = R"(})\n)";
  if (const std::size_t at = pattern.find(clock_end); at != std::string::npos)
    pattern.insert(at + 2, R"([ \t]*)");
  return pattern;
}

// With the default pattern, a log whose clocks follow their events would give each the next event's text.
void refuse_clocks_after_events(const Table::File& file) {
  const std::string_view text = trimmed(file.text());
  const std::string_view last_line = text.substr(text.rfind('\n') + 1);
  if (holds_clock(text.substr(0, text.find('\n'))) || !holds_clock(last_line)) return;
  throw Error({file.name},
              "this log begins with an event's text and ends with a clock, while the default pattern expects "
              "the reverse",
              R"(give --pattern '(?<event>.*)\n(?<host>\S*) (?<clock>{.*})', or another that fits)");
}

class ShivizTable final : public MatchTable {
 public:
  void add_file(Input& input, Context& context) {
    const ReadOptions& options = context.options;
    const File& file = load(input, context);
    std::string_view rest = file.text();
    const auto take_line = [&] {
      const std::string_view line = rest.substr(0, rest.find('\n'));
      rest.remove_prefix(std::min(line.size() + 1, rest.size()));
      return std::string(trimmed(line));
    };
    std::uint64_t line = 1;
    std::string own_pattern = take_line();
    for (; own_pattern.empty() && !rest.empty(); ++line) own_pattern = take_line();
    const bool has_preamble = is_shiviz_pattern(own_pattern);
    const std::string own_delimiter = has_preamble ? take_line() : "";
    if (!has_preamble) own_pattern = default_pattern;
    if (!has_preamble && options.patterns.empty()) refuse_clocks_after_events(file);

    const Location source = options.patterns.empty() ? Location{file.name, line} : Location{"--pattern"};
    const Pattern pattern(
        options.patterns.empty() ? allow_spaces_after_clock(own_pattern) : options.patterns.front(), source);
    check_groups(pattern, source);
    // A file may leave out the delimiter's line altogether.
    const bool lacks_delimiter = has_preamble && holds_clock(own_delimiter);
    std::optional<Pattern> delimiter;
    if (!options.delimiter.empty()) {
      delimiter.emplace(options.delimiter, Location{"--delimiter"});
    } else if (!own_delimiter.empty() && !lacks_delimiter) {
      delimiter.emplace(own_delimiter, Location{file.name, line + 1});
    }
    if (has_preamble) line += lacks_delimiter ? 1 : 2;
    search(file, line, pattern, delimiter, context.observations,
           [](std::string_view text, const Location& location) {
             if (is_vector_clock(text)) throw located(clock_without_host(text), location);
           });
  }

  /// Returns how many clock entries named no event.
  std::size_t add_execution(const Execution& execution, bool allow_missing) {
    std::vector<Stamp> stamps;
    stamps.reserve(execution.size());
    for (const Row& row : execution) stamps.push_back({trimmed(group(row, "host")), group(row, "clock")});
    const Causality causality =
        find_causality(stamps, [&](std::size_t event) { return execution[event].location(); }, allow_missing);
    Execution ordered;
    for (const std::size_t event : causality.order) {
      const Row& row = ordered.emplace_back(execution[event]);
      messages_.resize(std::max(messages_.size(), row.data + 1));
      for (const std::size_t sender : causality.senders[event]) {
        messages_[execution[sender].data].sent =
            std::string(stamps[sender].host) + ":" + std::to_string(causality.counters[sender]);
        messages_[row.data].senders.push_back(execution[sender].data);
      }
    }
    append_execution(ordered);
    return causality.dropped;
  }

  std::optional<Value> describe(const Row& row, Values& values) const override {
    MatchTable::describe(row, values);
    const Messages& messages = messages_[row.data];
    if (!messages.sent.empty()) values.push_back(Value::of_text(messages.sent, "send"));
    if (!messages.senders.empty()) {
      const std::size_t list = open_value(values, Value::Kind::list, "recv");
      for (const std::size_t sender : messages.senders)
        values.push_back(Value::of_text(messages_[sender].sent));
      close_value(values, list);
    }
    const std::string_view action = group(row, "action");
    return Value::of_text(action.empty() ? trimmed(group(row, "event")) : action);
  }

 private:
  struct Messages {
    std::string sent;
    std::vector<std::size_t> senders;
  };

  static void check_groups(const Pattern& pattern, const Location& source) {
    for (const char* name : {"host", "clock"}) {
      if (pattern.find_group(name)) continue;
      throw Error(source, "a ShiViz pattern needs the group " + quote(name),
                  std::string("the default is ") + default_pattern);
    }
    for (const char* name : {"send", "recv"}) {
      if (!pattern.find_group(name)) continue;
      throw Error(source, "the field " + quote(name) + " is worked out from the clocks",
                  "rename the pattern's group");
    }
  }

  std::vector<Messages> messages_;  ///< For each match.
};

bool is_shiviz(Input& input, const ReadOptions& /*options*/) {
  return is_shiviz_pattern(first_line(input)) ||
         looks_like(input.head(), R"re((?m)^\S+ \{\s*"[^"]*"\s*:\s*\d+\s*[,}])re");
}

}  // namespace

std::unique_ptr<Reader> read_shiviz(SharedContext context, Inputs inputs) {
  const std::string& name = inputs.front()->name();
  auto table = std::make_shared<ShivizTable>();
  for (const auto& input : inputs) table->add_file(*input, *context);
  std::size_t dropped = 0;
  for (const auto& execution : table->take_executions(context->options.execution, name)) {
    dropped += table->add_execution(execution, context->options.allow_missing_sends);
  }
  context->observations.missing_sends += dropped;
  return read_table(std::move(context), std::move(table), name);
}

FormatEntry shiviz_format() {
  return {.name = "shiviz",
          .guess = is_shiviz,
          .read_joined = read_shiviz,
          .order_statements = {"family host", "channel msg from .send to .recv"}};
}

}  // namespace hearsay::log

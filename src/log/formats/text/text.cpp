// Any text, through --pattern: each match is an event, and the named groups are its fields. A pattern that
// stays within a line is streamed; one that spans lines, or a delimiter, needs the whole file.
#include "log/formats/entry.h"
#include "log/formats/format.h"
#include "log/formats/reports.h"
#include "log/formats/text/matches.h"
#include "log/formats/text/pattern.h"

namespace hearsay::log {
namespace {

class LineMatcher final : public Parser {
 public:
  LineMatcher(const Pattern& pattern, Collector& collector) : matches_(pattern), collector_(collector) {
    for (const std::string& name : pattern.names()) {
      slots_.push_back(collector.plan().slots_named(name));
      collector.note_field_name(name);
    }
  }

  void parse(Chunk& chunk) override {
    chunk.for_each_line([&](std::string_view line, bool /*is_ended*/) {
      bool has_match = false;
      matches_.start(line);
      while (const auto match = matches_.next()) {
        constexpr std::size_t short_line = 1 << 10;
        const std::string_view shown = line.size() <= short_line ? line : whole_lines(*match, line);
        add_groups(matches_.groups());
        chunk.end_record(collector_, shown.data(), shown.data() + shown.size(), match->data() - shown.data());
        has_match = true;
      }
      if (!has_match) chunk.odd_lines.add(chunk.line);
    });
  }

 private:
  void add_groups(const std::vector<std::string_view>& groups) {
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if (groups[group].empty()) continue;
      for (const std::uint32_t slot : slots_[group]) collector_.add_padded_text(slot, groups[group]);
    }
  }

  Matches matches_;
  Collector& collector_;
  std::vector<std::vector<std::uint32_t>> slots_;
};

class TextLines final : public Format {
 public:
  explicit TextLines(Pattern pattern) : pattern_(std::move(pattern)) {}

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<LineMatcher>(pattern_, collector);
  }

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    Matches matches(pattern_);
    matches.start(chunk.substr(place.begin, place.size));
    matches.resume_at(place.part);
    matches.next();
    const std::vector<std::string_view>& groups = matches.groups();
    Values values;
    open_value(values, Value::Kind::object);
    for (std::size_t group = 0; group < groups.size(); ++group) {
      if (!groups[group].empty()) values.push_back(Value::of_text(groups[group], pattern_.names()[group]));
    }
    close_value(values, 0);
    visit(values[0]);
  }

  Warning odd_lines_warning(const std::string& file, const OddLines& odd) const override {
    if (odd.is_all) throw nothing_matches({file, odd.first_line});
    return unmatched_warning(file, odd);
  }

 private:
  Pattern pattern_;
};

std::unique_ptr<Reader> read_matches(SharedContext context, std::unique_ptr<Input> input) {
  const ReadOptions& options = context->options;
  const char* example = "name a group for each field, as in --pattern '(?<thread>\\w+): (?<action>\\w+)'";
  if (options.patterns.empty()) throw Error("the format 'text' needs --pattern", example);
  Pattern pattern(options.patterns, {"--pattern"});
  if (pattern.names().empty()) throw Error({"--pattern"}, "the pattern has no named group", example);
  if (!pattern.spans_lines() && options.delimiter.empty()) {
    return read_in_chunks(std::move(context), std::move(input),
                          std::make_shared<TextLines>(std::move(pattern)));
  }
  std::optional<Pattern> delimiter;
  if (!options.delimiter.empty()) delimiter.emplace(std::vector{options.delimiter}, Location{"--delimiter"});
  auto table = std::make_shared<MatchTable>();
  table->search(table->load(*input, *context), 1, pattern, delimiter, context->observations);
  for (const auto& execution : table->take_executions(options.execution, input->name()))
    table->append_execution(execution);
  return read_table(std::move(context), std::move(table), input->name());
}

}  // namespace

FormatEntry text_format() {
  return {.name = "text", .read = read_matches, .options = {"--pattern", "--delimiter"}};
}

}  // namespace hearsay::log

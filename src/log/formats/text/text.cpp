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
  LineMatcher(const Pattern& pattern, Collector& collector) : pattern_(pattern), collector_(collector) {
    for (const std::string& name : pattern.names()) {
      slots_.push_back(collector.plan().slots_named(name));
      collector.note_field_name(name);
    }
  }

  void parse(Chunk& chunk) override {
    chunk.for_each_line([&](std::string_view line, bool /*is_ended*/) {
      std::size_t from = 0;
      while (const auto match = pattern_.search(line, from, groups_)) {
        add_groups();
        chunk.end_record(collector_, match->data(), match->data() + match->size());
        from = match->data() + match->size() - line.data();
      }
      if (from == 0) chunk.odd_lines.add(chunk.line);
    });
  }

 private:
  void add_groups() {
    for (std::size_t group = 0; group < groups_.size(); ++group) {
      if (groups_[group].empty()) continue;
      for (const std::uint32_t slot : slots_[group]) collector_.add_padded_text(slot, groups_[group]);
    }
  }

  const Pattern& pattern_;
  Collector& collector_;
  std::vector<std::vector<std::uint32_t>> slots_;
  std::vector<std::string_view> groups_;
};

class TextLines final : public Format {
 public:
  explicit TextLines(Pattern pattern) : pattern_(std::move(pattern)) {}

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<LineMatcher>(pattern_, collector);
  }

  // Anchors look beyond the match, so it is searched for again within its line.
  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    const std::size_t begin = chunk.rfind('\n', place.begin) + 1;
    const std::string_view line = line_content(chunk.substr(begin, chunk.find('\n', begin) - begin));
    std::vector<std::string_view> groups;
    pattern_.search(line, chunk.data() + place.begin - line.data(), groups);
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

}  // namespace

std::unique_ptr<Reader> read_text(SharedContext context, std::unique_ptr<Input> input) {
  const ReadOptions& options = context->options;
  const char* example = "name a group for each field, as in --pattern '(?<thread>\\w+): (?<action>\\w+)'";
  if (options.patterns.empty()) throw Error("the format 'text' needs --pattern", example);
  Pattern pattern(options.patterns.front(), {"--pattern"});
  if (pattern.names().empty()) throw Error({"--pattern"}, "the pattern has no named group", example);
  if (!pattern.spans_lines() && options.delimiter.empty()) {
    return read_in_chunks(std::move(context), std::move(input),
                          std::make_shared<TextLines>(std::move(pattern)));
  }
  std::optional<Pattern> delimiter;
  if (!options.delimiter.empty()) delimiter.emplace(options.delimiter, Location{"--delimiter"});
  auto table = std::make_shared<MatchTable>();
  table->search(table->load(*input, *context), 1, pattern, delimiter, context->observations);
  for (const auto& execution : table->take_executions(options.execution, input->name()))
    table->append_execution(execution);
  return read_table(std::move(context), std::move(table), input->name());
}

FormatEntry text_format() { return {.name = "text", .read = read_text}; }

}  // namespace hearsay::log

// A series of EDN maps, bare or in one vector or list, as Jepsen writes its histories.
#include "log/formats/document/utf8_input.h"
#include "log/formats/edn/parser.h"
#include "log/formats/entry.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

/// The bracket that ends the series; nothing for bare maps.
using Closer = std::optional<char>;

class EdnRecords final : public Parser {
 public:
  EdnRecords(Closer closer, std::size_t nesting, bool skips_bad_lines, Collector& collector)
      : closer_(closer), edn_(nesting), skips_bad_lines_(skips_bad_lines), collector_(collector) {}

  void parse(Chunk& chunk) override {
    edn_.start(chunk.text);
    counted_to_ = edn_.at();
    try {
      parse_series(chunk);
    } catch (const BadRecord& bad) {
      // A record that never ends is reported where it begins.
      if (!bad.cut_off) move_to(chunk, edn_.at());
      if (!bad.cut_off || chunk.last) throw;
      throw BadRecord{"not valid EDN: a tag or a '#_' has no value", "mend the record, or what wrote it"};
    }
  }

 private:
  void move_to(Chunk& chunk, const char* target) {
    chunk.line += count_line_breaks({std::exchange(counted_to_, target), target});
  }

  bool find_value(Chunk& chunk) {
    const bool found = edn_.find_value();
    move_to(chunk, edn_.at());
    return found;
  }

  void parse_series(Chunk& chunk) {
    if (closer_ && chunk.first && find_value(chunk)) edn_.skip_byte();
    while (find_value(chunk)) {
      if (*edn_.at() == closer_) return end_series(chunk);
      if (skips_bad_lines_ && !may_begin_edn_record(*edn_.at())) {
        chunk.odd_lines.add(chunk.line);
        edn_.start(edn_.rest().substr(std::min(edn_.rest().find('\n'), edn_.rest().size())));
      } else {
        add_record(chunk);
      }
    }
    if (closer_ && chunk.last) {
      throw BadRecord{"the log is cut off before the " + quote({&*closer_, 1}) + " that ends its events",
                      last_record_cut_off().remedy, true};
    }
  }

  void add_record(Chunk& chunk) {
    const std::string_view text = edn_.rest();
    const Value* record = may_begin_edn_record(text[0]) ? &edn_.parse() : nullptr;
    if (record == nullptr || record->kind != Value::Kind::object) {
      edn_.start(text);
      const BadRecord bad{
          "expected an EDN map, but found " + quote(text.substr(0, text.find_first_of("\r\n"))),
          "each event is one {...}; for another kind of log, give --format"};
      throw record == nullptr && !closer_ ? no_record(bad) : BadRecord(bad);
    }
    collector_.add_object(*record);
    chunk.end_record(collector_, text.data(), edn_.at());
  }

  void end_series(Chunk& chunk) {
    edn_.skip_byte();
    if (!find_value(chunk)) return;
    throw BadRecord{
        "not valid EDN: " + quote(edn_.rest().substr(0, edn_.rest().find('\n'))) + " follows the events",
        "keep all events in one vector, or write the maps with nothing around them"};
  }

  Closer closer_;
  EdnParser edn_;
  bool skips_bad_lines_;
  Collector& collector_;
  const char* counted_to_ = nullptr;
};

class Edn final : public Format {
 public:
  Edn(Closer closer, const ReadOptions& options)
      : closer_(closer),
        nesting_(options.limits.nesting),
        skips_bad_lines_(options.skip_bad_lines && !closer) {}

  Splitter splitter() const override {
    return [depth = EdnDepth(closer_ ? 1 : 0, skips_bad_lines_)](std::string_view bytes) mutable {
      return depth.find_last_close(bytes);
    };
  }

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<EdnRecords>(closer_, nesting_, skips_bad_lines_, collector);
  }

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    EdnParser edn(nesting_);
    edn.start(chunk.substr(place.begin, place.size));
    visit(edn.parse());
  }

  Warning odd_lines_warning(const std::string& file, const OddLines& odd) const override {
    return bad_lines_warning(file, odd);
  }

 private:
  Closer closer_;
  std::size_t nesting_;
  bool skips_bad_lines_;
};

Closer find_closer(Input& input, std::size_t most_bytes) {
  bool is_comment = false;
  for (std::size_t at = 0; at < most_bytes && (at < input.head().size() || input.look_further()); ++at) {
    const char c = input.head()[at];
    is_comment = c == ';' || (is_comment && c != '\n');
    if (is_comment || c == ',' || trimmed({&c, 1}).empty()) continue;
    return c == '[' ? Closer(']') : c == '(' ? Closer(')') : std::nullopt;
  }
  return std::nullopt;
}

std::unique_ptr<Reader> read_edn(SharedContext context, std::unique_ptr<Input> input) {
  const ReadOptions& options = context->options;
  auto format = std::make_shared<Edn>(find_closer(*input, options.limits.line_bytes), options);
  return read_in_chunks(std::move(context), std::move(input), std::move(format));
}

// A map whose first key is a keyword.
bool is_edn(Input& input, const ReadOptions& /*options*/) {
  const std::string blanks = R"((?:[\s,]|;.*\n)*)";
  const std::string opening = R"(\A)" + blanks + R"([\[(]?)" + blanks + R"((?:#[\w.:/-]+\s*)?\{)" + blanks;
  // Were the head to end here, JSON would claim it.
  while (looks_like(input.head(), opening + R"(\z)") && input.head().size() < FormatEntry::guess_bytes &&
         input.look_further()) {
  }
  return looks_like(input.head(), opening + ":");
}

}  // namespace

FormatEntry edn_format() { return {.name = "edn", .suffixes = {".edn"}, .guess = is_edn, .read = read_edn}; }

}  // namespace hearsay::log

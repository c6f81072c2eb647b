// JSON Lines, and the other ways to write a series of objects: in one list, or each over several lines.
#include <algorithm>

#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/json/json.h"
#include "log/formats/json/layouts.h"
#include "log/formats/json/prefix.h"
#include "log/formats/json/wrapped.h"
#include "log/formats/reports.h"
#include "log/formats/scan/line_scanner.h"
#include "log/formats/shiviz/clocks.h"
#include "log/formats/two_ways.h"

namespace hearsay::log {
namespace {

constexpr std::size_t npos = std::string_view::npos;

enum class Framing { lines, list, spread };

struct JsonOptions {
  Framing framing = Framing::lines;
  std::size_t nesting = 0;
  bool skips_bad_lines = false;
};

const Value& parse_object(std::string_view text, std::size_t nesting) {
  if (!text.starts_with('{')) {
    throw BadJson{{"expected a JSON object, but found " + quote(text.substr(0, text.find('\n'))),
                   "each event is one {...}; for another kind of log, give --format"}};
  }
  return JsonParser::shared().parse(text, nesting);
}

class JsonRecords final : public Parser {
 public:
  JsonRecords(const JsonOptions& options, Collector& collector)
      : options_(options),
        collector_(collector),
        layouts_(collector, options.nesting),
        values_(collector),
        scanner_(collector, &ScanKernels::json, "\""),
        prefix_slots_(collector.plan().slots_named(prefix_field)) {}

  void parse(Chunk& chunk) override {
    if (options_.framing == Framing::lines) return parse_lines(chunk);
    std::string_view rest = chunk.text;
    if (options_.framing == Framing::list) return parse_list(chunk, rest);
    while (skip_space(chunk, rest)) parse_spread_object(chunk, rest);
  }

 private:
  void add_record(Chunk& chunk, std::string_view text, std::size_t prefix = 0) {
    const Value& object = parse_object(text.substr(prefix), options_.nesting);
    collector_.add_object(prefix == 0 ? object : with_prefix(object, text.substr(0, prefix), prefixed_));
    if (prefix == 0 || find_member(object, prefix_field) == nullptr) layouts_.learn(object);
    has_met_prefix_ |= prefix != 0;
    chunk.end_record(collector_, text.data(), text.data() + text.size(), prefix);
  }

  /// The fast way, for an object whose layout is known.
  bool add_known(Chunk& chunk, std::string_view line, std::size_t prefix) {
    const bool feeds_prefix = prefix != 0 && !prefix_slots_.empty();
    if ((prefix != 0 && !has_met_prefix_) || (feeds_prefix && line.find(prefix_field, prefix) != npos))
      return false;
    if (layouts_.read(line.data() + prefix) != line.data() + line.size()) {
      collector_.drop_record();
      return false;
    }
    if (feeds_prefix) {
      for (const std::uint32_t slot : prefix_slots_)
        collector_.add_padded_text(slot, trimmed(line.substr(0, prefix)));
    }
    chunk.end_record(collector_, line.data(), line.data() + line.size(), prefix);
    return true;
  }

  [[gnu::flatten]] const char* scan_lines(const char* at, Chunk& chunk) {
    return scanner_.read_lines(at, chunk, [&](const char* key_end, const std::vector<std::uint32_t>& slots) {
      const char* value = key_end + (key_end[2] == ' ' ? 3 : 2);
      return (slots.size() == 1 && *value != '[' ? values_.read_scalar(value, slots[0])
                                                 : values_.read(value, slots)) != nullptr;
    });
  }

  const char* read_usual_lines(const char* at, Chunk& chunk) {
    const bool scans = layouts_.is_varied() && scanner_.pays() && options_.nesting >= scanned_json_depth;
    at = scans ? scan_lines(at, chunk) : layouts_.read_lines(at, chunk);
    collector_.drop_record();
    return at;
  }

  void parse_lines(Chunk& chunk) {
    scanner_.start_chunk();
    read_lines_two_ways(
        chunk, [&](const char* at) { return read_usual_lines(at, chunk); },
        [&](std::string_view line, bool is_ended) { parse_line(chunk, trimmed(line), is_ended); });
  }

  void parse_line(Chunk& chunk, std::string_view line, bool is_ended) {
    const std::size_t prefix = prefix_size(line);
    if (!is_ended && line[prefix] == '{' && JsonDepth().find_close(line.substr(prefix), 0) == npos)
      throw last_record_cut_off();
    if (add_known(chunk, line, prefix)) return;
    // An exception for each line of a stack trace would cost more than the records do.
    if (options_.skips_bad_lines && (line[prefix] != '{' || !line.ends_with('}')))
      return chunk.odd_lines.add(chunk.line);
    try {
      add_record(chunk, line, prefix);
    } catch (const BadJson& bad) {
      if (bad.is_over_limit) throw;
      if (!options_.skips_bad_lines) throw no_record(bad);
      chunk.odd_lines.add(chunk.line);
    }
  }

  /// Whether anything is left.
  static bool skip_space(Chunk& chunk, std::string_view& rest) {
    for (; !rest.empty() && trimmed(rest.substr(0, 1)).empty(); rest.remove_prefix(1)) {
      if (rest.front() == '\n') ++chunk.line;
    }
    return !rest.empty();
  }

  void parse_spread_object(Chunk& chunk, std::string_view& rest) {
    const char* stop = layouts_.read(rest.data());
    if (stop != nullptr) chunk.end_record(collector_, rest.data(), stop);
    const std::string_view text =
        stop != nullptr ? std::string_view(rest.data(), stop) : parse_new_object(chunk, rest);
    chunk.line += std::ranges::count(text, '\n');
    rest.remove_prefix(text.size());
  }

  std::string_view parse_new_object(Chunk& chunk, std::string_view rest) {
    collector_.drop_record();
    const std::size_t size = JsonDepth().find_close(rest, 0);
    if (size == npos && rest.starts_with('{')) {
      // With a closing bracket at the very end, the log is whole and the record is at fault.
      if (options_.framing != Framing::list || !trimmed(rest).ends_with("\n]")) throw last_record_cut_off();
    }
    const std::string_view text = rest.substr(0, size);
    try {
      add_record(chunk, text);
    } catch (const BadJson& bad) {
      chunk.line += std::ranges::count(text.substr(0, bad.offset), '\n');
      throw;
    }
    return text;
  }

  // Chunks end just after an element, so each but the first begins with a comma or the closing bracket.
  void parse_list(Chunk& chunk, std::string_view rest) {
    for (bool opens = chunk.first; skip_space(chunk, rest); opens = false) {
      if (!opens && rest.front() == ']') return end_list(chunk, rest);
      if (!opens && rest.front() != ',') {
        throw BadRecord{
            "not valid JSON: expected a comma or ']', but found " + quote(rest.substr(0, rest.find('\n'))),
            "put a comma between the objects of a list"};
      }
      rest.remove_prefix(1);
      if (!skip_space(chunk, rest)) break;
      if (opens && rest.front() == ']') return end_list(chunk, rest);
      parse_spread_object(chunk, rest);
    }
    if (chunk.last)
      throw BadRecord{"the log is cut off before the ']' that ends its list", last_record_cut_off().remedy,
                      true};
  }

  static void end_list(Chunk& chunk, std::string_view rest) {
    rest.remove_prefix(1);
    if (skip_space(chunk, rest)) {
      throw BadRecord{
          "not valid JSON: " + quote(rest.substr(0, rest.find('\n'))) + " follows the list of events",
          "keep all events in one list, or write one object a line"};
    }
  }

  JsonOptions options_;
  Collector& collector_;
  JsonLayouts layouts_;
  JsonValueReader values_;
  LineScanner scanner_;
  std::vector<std::uint32_t> prefix_slots_;
  bool has_met_prefix_ = false;
  Values prefixed_;
};

class Json final : public Format {
 public:
  explicit Json(const JsonOptions& options) : options_(options) {}

  Splitter splitter() const override {
    if (options_.framing == Framing::lines) return Format::splitter();
    return [depth = JsonDepth(),
            outside = options_.framing == Framing::list ? 1 : 0](std::string_view bytes) mutable {
      std::size_t whole = 0;
      for (std::size_t size = 0; size != npos; size = depth.find_close(bytes.substr(whole), outside))
        whole += size;
      return whole;
    };
  }

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<JsonRecords>(options_, collector);
  }

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    const std::string_view text = chunk.substr(place.begin, place.size);
    const Value& object = JsonParser::shared().parse(text.substr(place.part), options_.nesting);
    Values prefixed;
    visit(place.part == 0 ? object : with_prefix(object, text.substr(0, place.part), prefixed));
  }

  Warning odd_lines_warning(const std::string& file, const OddLines& odd) const override {
    return bad_lines_warning(file, odd);
  }

 private:
  JsonOptions options_;
};

Framing find_framing(Input& input, bool skips_bad_lines) {
  constexpr std::size_t far_enough = 1 << 20;
  while (trimmed(input.head()).size() < 2 && input.head().size() < far_enough && input.look_further()) {
  }
  if (trimmed(input.head()).starts_with('[') && starts_with_json(input.head())) return Framing::list;
  const std::string_view line = whole_first_line(input);
  if (line == "{") return Framing::spread;
  const bool goes_on =
      line.starts_with("{\"") && (line.ends_with('{') || line.ends_with('[') || line.ends_with(','));
  return goes_on && !skips_bad_lines && input.head().size() < FormatEntry::guess_bytes ? Framing::spread
                                                                                       : Framing::lines;
}

bool is_json(Input& input, const ReadOptions& /*options*/) {
  while (trimmed(input.head()).size() < 2 && input.head().size() < FormatEntry::guess_bytes &&
         input.look_further()) {
  }
  if (starts_with_json(input.head())) return true;
  const std::string_view line = whole_first_line(input);
  const std::size_t prefix = prefix_size(line);
  const std::string_view object = line.substr(prefix);
  return prefix != 0 && JsonDepth().find_close(object, 0) == object.size() && !is_vector_clock(object);
}

std::unique_ptr<Reader> read_objects(SharedContext context, std::unique_ptr<Input> input) {
  const ReadOptions& options = context->options;
  const bool is_wrapped = !options.records.empty();
  auto format = std::make_shared<Json>(
      JsonOptions{is_wrapped ? Framing::spread : find_framing(*input, options.skip_bad_lines),
                  options.limits.nesting, options.skip_bad_lines});
  if (is_wrapped) return read_wrapped(std::move(context), std::move(input), std::move(format));
  return read_in_chunks(std::move(context), std::move(input), std::move(format));
}

}  // namespace

FormatEntry jsonl_format() {
  return {.name = "jsonl",
          .suffixes = {".jsonl", ".ndjson"},
          .guess = is_json,
          .read = read_objects,
          .options = {"--records"},
          .sign = FormatEntry::Sign::each_line};
}

}  // namespace hearsay::log

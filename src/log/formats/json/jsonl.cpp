// JSON Lines, and the other ways to write a series of objects: in one list, or each over several lines.
#include <algorithm>

#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/json/json.h"
#include "log/formats/json/layouts.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

constexpr std::size_t npos = std::string_view::npos;

enum class Framing { lines, list, spread };

class JsonRecords final : public Parser {
 public:
  JsonRecords(Framing framing, std::size_t nesting, Collector& collector)
      : framing_(framing), nesting_(nesting), collector_(collector), layouts_(collector, nesting) {}

  void parse(Chunk& chunk) override {
    if (framing_ == Framing::lines) return parse_lines(chunk);
    std::string_view rest = chunk.text;
    if (framing_ == Framing::list) return parse_list(chunk, rest);
    while (skip_space(chunk, rest)) parse_spread_object(chunk, rest);
  }

 private:
  void add_record(Chunk& chunk, std::string_view text) {
    if (!text.starts_with('{')) {
      throw BadRecord{"expected a JSON object, but found " + quote(text.substr(0, text.find('\n'))),
                      "each event is one {...}; for another kind of log, give --format"};
    }
    const Value& object = JsonParser::shared().parse(text, nesting_);
    collector_.add_object(object);
    layouts_.learn(object);
    chunk.end_record(collector_, text.data(), text.data() + text.size());
  }

  void parse_lines(Chunk& chunk) {
    const char* const end = chunk.text.data() + chunk.text.size();
    for (const char* at = chunk.text.data();; ++chunk.line) {
      at = layouts_.read_lines(at, chunk);
      collector_.drop_record();
      const std::string_view rest(at, end);
      const std::size_t size = rest.find('\n');
      parse_line(chunk, trimmed(line_content(rest.substr(0, size))), size != npos);
      if (size == npos) return;
      at += size + 1;
    }
  }

  void parse_line(Chunk& chunk, std::string_view line, bool is_ended) {
    if (line.empty()) return;
    if (!is_ended && line.starts_with('{') && JsonDepth().find_close(line, 0) == npos)
      throw last_record_cut_off();
    add_record(chunk, line);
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
      if (framing_ != Framing::list || !trimmed(rest).ends_with("\n]")) throw last_record_cut_off();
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

  Framing framing_;
  std::size_t nesting_;
  Collector& collector_;
  JsonLayouts layouts_;
};

class Json final : public Format {
 public:
  Json(Framing framing, std::size_t nesting) : framing_(framing), nesting_(nesting) {}

  Splitter splitter() const override {
    if (framing_ == Framing::lines) return Format::splitter();
    return
        [depth = JsonDepth(), outside = framing_ == Framing::list ? 1 : 0](std::string_view bytes) mutable {
          std::size_t whole = 0;
          for (std::size_t size = 0; size != npos; size = depth.find_close(bytes.substr(whole), outside))
            whole += size;
          return whole;
        };
  }

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<JsonRecords>(framing_, nesting_, collector);
  }

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    visit(JsonParser::shared().parse(chunk.substr(place.begin, place.size), nesting_));
  }

 private:
  Framing framing_;
  std::size_t nesting_;
};

Framing find_framing(Input& input) {
  constexpr std::size_t far_enough = 1 << 20;
  while (trimmed(input.head()).size() < 2 && input.head().size() < far_enough && input.look_further()) {
  }
  const std::string_view head = trimmed(input.head());
  if (head.starts_with('[')) return Framing::list;
  return trimmed(head.substr(0, head.find('\n'))) == "{" ? Framing::spread : Framing::lines;
}

bool is_json(Input& input, const ReadOptions& /*options*/) {
  const std::string_view head = trimmed(input.head());
  return head.starts_with('{') || (head.starts_with('[') && looks_like(head, R"(\A\[\s*[{\]])"));
}

}  // namespace

std::unique_ptr<Reader> read_json(SharedContext context, std::unique_ptr<Input> input) {
  auto format = std::make_shared<Json>(find_framing(*input), context->options.limits.nesting);
  return read_in_chunks(std::move(context), std::move(input), std::move(format));
}

FormatEntry jsonl_format() {
  return {.name = "jsonl", .suffixes = {".jsonl", ".ndjson"}, .guess = is_json, .read = read_json};
}

}  // namespace hearsay::log

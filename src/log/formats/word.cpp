// Action names between white space, as the paper writes traces.
#include <array>

#include "log/formats/entry.h"
#include "log/formats/format.h"

namespace hearsay::log {
namespace {

constexpr std::string_view white_space = " \t\n\v\f\r";

bool is_space(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

class WordParser final : public Parser {
 public:
  explicit WordParser(Collector& collector)
      : collector_(collector), slots_(collector.plan().slots_named("action")) {
    collector.note_field_name("action");
  }

  [[gnu::flatten]] void parse(Chunk& chunk) override {
    const char* end = chunk.text.data() + chunk.text.size();
    for (const char* at = chunk.text.data(); at != end;) {
      if (is_space(*at)) {
        chunk.line += *at++ == '\n' ? 1 : 0;
        continue;
      }
      const char* begin = at;
      while (at != end && !is_space(*at)) ++at;
      for (const std::uint32_t slot : slots_) collector_.add_padded_text(slot, {begin, at});
      chunk.end_record(collector_, begin, at);
    }
  }

 private:
  Collector& collector_;
  std::vector<std::uint32_t> slots_;
};

class Words final : public Format {
 public:
  Splitter splitter() const override {
    return [](std::string_view bytes) { return bytes.find_last_of(white_space) + 1; };
  }

  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<WordParser>(collector);
  }

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    const std::array record{Value{Value::Kind::object, 1},
                            Value::of_text(chunk.substr(place.begin, place.size), "action")};
    visit(record[0]);
  }
};

std::unique_ptr<Reader> read_word(SharedContext context, std::unique_ptr<Input> input) {
  return read_in_chunks(std::move(context), std::move(input), std::make_shared<Words>());
}

}  // namespace

FormatEntry word_format() { return {.name = "word", .suffixes = {".word"}, .read = read_word}; }

}  // namespace hearsay::log

// Each line that is not blank is a record with no fields, from which the spec's patterns make events.
#include "log/formats/entry.h"
#include "log/formats/format.h"

namespace hearsay::log {
namespace {

class LineParser final : public Parser {
 public:
  explicit LineParser(Collector& collector) : collector_(collector) {}

  void parse(Chunk& chunk) override {
    chunk.for_each_line([&](std::string_view line, bool /*is_ended*/) {
      chunk.end_record(collector_, line.data(), line.data() + line.size());
    });
  }

 private:
  Collector& collector_;
};

class Lines final : public Format {
 public:
  std::unique_ptr<Parser> parser(Collector& collector) const override {
    return std::make_unique<LineParser>(collector);
  }

  void describe(std::string_view /*chunk*/, Place /*place*/, const RecordVisitor& visit) const override {
    visit(Value{Value::Kind::object});
  }
};

std::unique_ptr<Reader> read_lines(SharedContext context, std::unique_ptr<Input> input) {
  return read_in_chunks(std::move(context), std::move(input), std::make_shared<Lines>());
}

}  // namespace

FormatEntry lines_format() { return {.name = "lines", .read = read_lines}; }

}  // namespace hearsay::log

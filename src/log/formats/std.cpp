// STD, the trace format of race and deadlock predictors such as RAPID: `T1|acq(9)|51`.
#include <algorithm>
#include <array>

#include "base/text.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/two_ways.h"

namespace hearsay::log {
namespace {

enum Name : std::uint8_t { action, by, thread, lock, var, operand, loc };
constexpr std::array<std::string_view, 7> names = {"action", "by", "thread", "lock", "var", "operand", "loc"};

class StdLine {
 public:
  /// False if the line is not of the form THREAD|OPERATION(OPERAND)|LOCATION.
  bool read(std::string_view line) {
    const std::size_t bar = line.find('|');
    if (bar == std::string_view::npos) return false;
    actor_ = thread_name(trimmed(line.substr(0, bar)), actor_text_);
    line.remove_prefix(bar + 1);
    const std::size_t last_bar = line.find('|');
    location_ = last_bar == std::string_view::npos ? "" : trimmed(line.substr(last_bar + 1));
    const std::string_view call = trimmed(line.substr(0, last_bar));
    const std::size_t bracket = call.find('(');
    operation_ = trimmed(call.substr(0, bracket));
    operand_ = {};
    if (bracket != std::string_view::npos) {
      if (!call.ends_with(')')) return false;
      operand_ = trimmed(call.substr(bracket + 1, call.size() - bracket - 2));
    } else if (last_bar == std::string_view::npos && operation_ != "begin" && operation_ != "end") {
      return false;
    }
    operand_name_ = operand_name(operation_);
    if (operand_name_ == thread) operand_ = thread_name(operand_, target_text_);
    return !actor_.empty() && !operation_.empty() && (operand_name_ == operand || !operand_.empty());
  }

  /// Reads a short line with no spaces, both bars and an operand, such as nearly all are. Returns the line
  /// break that ends it, or null for any other line. `padding` readable bytes must follow the text.
  const char* read_usual(const char* line) {
    const Sixteen low(line);
    const Sixteen high(line + Sixteen::size);
    const auto find = [&](auto&& test) {
      return test(low) | std::uint64_t{test(high)} << Sixteen::size | std::uint64_t{1} << 32;
    };
    const int end = std::countr_zero(find([](Sixteen bytes) { return bytes.between(0, ' '); }));
    const std::uint64_t bars = find([](Sixteen bytes) { return bytes.equal('|'); });
    const int first_bar = std::countr_zero(bars);
    const int second_bar = std::countr_zero(bars & (bars - 1));
    const int bracket = std::countr_zero(find([](Sixteen bytes) { return bytes.equal('('); }));
    if (line[end] != '\n' || second_bar >= end || bracket <= first_bar + 1 || bracket + 2 >= second_bar ||
        line[second_bar - 1] != ')' || line[0] < 'A' || line[0] > 'z')
      return nullptr;
    actor_ = {line, line + first_bar};
    operation_ = {line + first_bar + 1, line + bracket};
    operand_ = {line + bracket + 1, line + second_bar - 1};
    location_ = {line + second_bar + 1, line + end};
    operand_name_ = operand_name(operation_);
    return operand_name_ == thread ? nullptr : line + end;
  }

  /// Calls visit(name, text) for each field, and twice in a row for a list of two threads.
  template <class Visit>
  void for_each_field(Visit&& visit) const {
    visit(action, operation_);
    visit(by, actor_);
    visit(thread, actor_);
    if (!operand_.empty()) visit(operand_name_, operand_);
    if (!location_.empty()) visit(loc, location_);
  }

 private:
  static Name operand_name(std::string_view operation) {
    // One test for both, since which of them comes cannot be predicted.
    if (operation.size() == 1) return (operation[0] - 'r') * (operation[0] - 'w') == 0 ? var : operand;
    if (operation == "acq" || operation == "rel" || operation == "req") return lock;
    return operation == "fork" || operation == "join" ? thread : operand;
  }

  // Both 9 and T9 mean thread T9.
  static std::string_view thread_name(std::string_view written, std::string& storage) {
    if (written.empty() || !std::ranges::all_of(written, is_digit)) return written;
    return storage.assign("T").append(written);
  }

  std::string_view actor_;
  std::string_view operation_;
  std::string_view operand_;
  std::string_view location_;
  Name operand_name_ = operand;
  std::string actor_text_;
  std::string target_text_;
};

class StdParser final : public Parser {
 public:
  StdParser(bool skips_bad_lines, Collector& collector)
      : skips_bad_lines_(skips_bad_lines), collector_(collector) {
    for (std::size_t name = 0; name < names.size(); ++name) {
      slots_[name] = collector.plan().slots_named(names[name]);
      collector.note_field_name(names[name]);
    }
  }

  void parse(Chunk& chunk) override {
    read_lines_two_ways(
        chunk, [&](const char* at) { return read_usual_lines(at, chunk); },
        [&](std::string_view text, bool is_ended) { parse_line(chunk, text, is_ended); });
  }

 private:
  [[gnu::flatten]] const char* read_usual_lines(const char* at, Chunk& chunk) {
    for (; const char* end = line_.read_usual(at); at = end + 1, ++chunk.line) {
      line_.for_each_field([&](Name name, std::string_view value) {
        for (const std::uint32_t slot : slots_[name]) collector_.add_padded_text(slot, value);
      });
      chunk.end_record(collector_, at, end);
    }
    return at;
  }

  void parse_line(Chunk& chunk, std::string_view text, bool is_ended) {
    if (text.starts_with('#')) return;
    if (!line_.read(text)) {
      if (!is_ended) throw last_record_cut_off();
      if (skips_bad_lines_) return chunk.odd_lines.add(chunk.line);
      throw no_record({quote(text) + " is not an STD event",
                       "write THREAD|OPERATION(OPERAND)|LOCATION, as in T1|acq(9)|51"});
    }
    line_.for_each_field([&](Name name, std::string_view value) {
      for (const std::uint32_t slot : slots_[name]) collector_.add_text(slot, value);
    });
    chunk.end_record(collector_, text.data(), text.data() + text.size());
  }

  bool skips_bad_lines_;
  Collector& collector_;
  std::array<std::vector<std::uint32_t>, names.size()> slots_;
  StdLine line_;
};

class Std final : public LineFormat<StdParser> {
 public:
  using LineFormat::LineFormat;

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    StdLine line;
    line.read(chunk.substr(place.begin, place.size));
    Values values;
    open_value(values, Value::Kind::object);
    line.for_each_field([&](Name name, std::string_view text) {
      if (values.back().key == names[name]) {
        const Value first = std::exchange(values.back(), Value{Value::Kind::list, 2, names[name]});
        values.push_back(first);
      }
      values.push_back(Value::of_text(text, names[name]));
    });
    close_value(values, 0);
    visit(values[0]);
  }
};

bool is_std(Input& input, const ReadOptions& /*options*/) {
  const std::string_view first = whole_first_line(input);
  return looks_like(first, R"(^\w+\|\w+(\(.*\))?\|)") && looks_like(first, R"(\)\||\|(begin|end)\|)");
}

}  // namespace

FormatEntry std_format() {
  return {.name = "std",
          .suffixes = {".std"},
          .guess = is_std,
          .read = read_line_format<Std>,
          .sign = FormatEntry::Sign::each_line};
}

}  // namespace hearsay::log

// logfmt, as Heroku, go-kit, logrus and slog write it: `level=info msg="job done" job=7 slow`.
#include <algorithm>
#include <deque>

#include "base/unicode.h"
#include "log/formats/format.h"
#include "log/formats/guess.h"
#include "log/formats/reports.h"
#include "log/formats/scan/line_scanner.h"
#include "log/formats/two_ways.h"

namespace hearsay::log {
namespace {

struct Pair {
  enum class Kind : std::uint8_t { bare_key, plain, escaped };

  std::string_view key;
  std::string_view written;  ///< The value, without its quotes.
  Kind kind = Kind::bare_key;

  /// Go also writes \xNN and \UNNNNNNNN. Any other backslash stands for itself, as in a Windows path.
  std::string_view value(std::string& storage) const {
    if (kind != Kind::escaped) return kind == Kind::plain ? written : "true";
    storage.clear();
    for (std::string_view rest = written; !rest.empty();) {
      if (rest.front() == '\\' && take_json_escape(rest, storage)) continue;
      if (const auto byte = take_hex(rest, "\\x", 2)) {
        storage += static_cast<char>(*byte);
      } else if (const auto code = take_hex(rest, "\\U00", 6)) {
        append_utf8(storage, *code);
      } else {
        storage += rest.front();
        rest.remove_prefix(1);
      }
    }
    return storage;
  }
};

/// Splits one line, which a control character and `padding` readable bytes must follow.
class PairScanner {
 public:
  explicit PairScanner(std::string_view line) : at_(line.data()), end_(line.data() + line.size()) {}

  /// Calls visit(pair) for each; false if the line is no record.
  template <class Visit>
  bool for_each(Visit&& visit) {
    bool has_value = false;
    for (; at_ < end_; ++at_) {
      if (is_gap(*at_)) continue;
      Pair pair;
      pair.key =
          take([](Sixteen bytes) { return bytes.between(0, ' ') | bytes.equal('=') | bytes.equal('"'); });
      if (pair.key.empty() || !take_rest(pair)) return false;
      has_value |= pair.kind != Pair::Kind::bare_key;
      visit(pair);
    }
    return has_value;
  }

  /// Reads what follows a key.
  bool take_rest(Pair& pair) { return (*at_ != '=' || take_value(pair)) && is_gap(*at_); }

 private:
  static bool is_gap(char c) { return static_cast<unsigned char>(c) <= ' '; }

  template <class Stops>
  std::string_view take(Stops&& stops) {
    const char* begin = at_;
    std::uint32_t found = 0;
    while ((found = stops(Sixteen(at_))) == 0) at_ += Sixteen::size;
    at_ += std::countr_zero(found);
    return {begin, at_};
  }

  bool take_value(Pair& pair) {
    pair.kind = Pair::Kind::plain;
    if (*++at_ != '"') {
      pair.written = take([](Sixteen bytes) { return bytes.between(0, ' '); });
      return true;
    }
    for (const char* begin = ++at_; at_ < end_; at_ += *at_ == '\\' ? 2 : 1) {
      take([](Sixteen bytes) { return bytes.between(0, ' ' - 1) | bytes.equal('"') | bytes.equal('\\'); });
      if (*at_ == '\\') pair.kind = Pair::Kind::escaped;
      if (*at_ != '"') continue;
      pair.written = {begin, at_++};
      return true;
    }
    return false;
  }

  const char* at_;
  const char* end_;
};

class LogfmtParser final : public Parser {
 public:
  LogfmtParser(bool skips_bad_lines, Collector& collector)
      : skips_bad_lines_(skips_bad_lines),
        collector_(collector),
        scanner_(collector, &ScanKernels::logfmt, "= \r\n") {}

  void parse(Chunk& chunk) override {
    // The scanner learns no names of fields, so the first lines go without it.
    constexpr std::uint64_t first_lines = 1000;
    scanner_.start_chunk();
    read_lines_two_ways(
        chunk, [&](const char* at) { return record_ < first_lines ? at : scan_lines(at, chunk); },
        [&](std::string_view line, bool is_ended) { parse_line(chunk, line, is_ended); });
  }

 private:
  struct Key {
    std::vector<std::uint32_t> slots;
    std::uint64_t record = 0;  ///< The last that had it.
    Pair pair;                 ///< In that record.
  };

  [[noreturn, gnu::noinline]] static void refuse(std::string_view line) {
    throw no_record({"expected key=value pairs, but found " + quote(line),
                     "put a value with spaces in double quotes, and close them"});
  }

  [[gnu::flatten]] const char* scan_lines(const char* at, Chunk& chunk) {
    const char* const end = chunk.text.data() + chunk.text.size();
    return scanner_.read_lines(at, chunk, [&](const char* key_end, const std::vector<std::uint32_t>& slots) {
      Pair pair;
      PairScanner({key_end, end}).take_rest(pair);
      add(pair, slots);
      return true;
    });
  }

  [[gnu::flatten]] void parse_line(Chunk& chunk, std::string_view line, bool is_ended) {
    ++record_;
    wanted_.clear();
    clash_ = {};
    if (PairScanner(line).for_each([&](const Pair& pair) { note(pair); })) {
      if (!clash_.empty())
        throw BadRecord{"the key " + quote(clash_) + " stands twice in one line", "keep one of the two"};
      for (const std::uint32_t number : wanted_) add(keys_[number].pair, keys_[number].slots);
      return chunk.end_record(collector_, line.data(), line.data() + line.size());
    }
    if (!is_ended && line.find("=\"") != std::string_view::npos) throw last_record_cut_off();
    if (!skips_bad_lines_) refuse(line);
    chunk.odd_lines.add(chunk.line);
  }

  void note(const Pair& pair) {
    std::uint32_t number = names_.find(pair.key, first_word(pair.key));
    if (number == NameTable::absent) [[unlikely]]
      number = meet(pair.key);
    if (number == NameTable::absent || keys_[number].slots.empty()) return;
    Key& key = keys_[number];
    if (std::exchange(key.record, record_) == record_) {
      if (key.pair.written != pair.written) clash_ = pair.key;
      return;
    }
    key.pair = pair;
    wanted_.push_back(number);
  }

  [[gnu::noinline]] std::uint32_t meet(std::string_view name) {
    constexpr std::size_t most_kept = 4096;
    constexpr std::size_t longest_kept = 200;
    std::vector<std::uint32_t> slots = collector_.plan().slots_named(name);
    if (slots.empty() && (keys_.size() >= most_kept || name.size() > longest_kept)) return NameTable::absent;
    collector_.note_field_name(name);
    keys_.push_back({std::move(slots)});
    return names_.insert(name);
  }

  void add(const Pair& pair, const std::vector<std::uint32_t>& slots) {
    for (const std::uint32_t slot : slots) {
      switch (pair.kind) {
        case Pair::Kind::bare_key: collector_.add_boolean(slot, true); break;
        case Pair::Kind::plain: collector_.add_chunk_text(slot, pair.written); break;
        case Pair::Kind::escaped: collector_.add_text(slot, pair.value(unescaped_)); break;
      }
    }
  }

  bool skips_bad_lines_;
  Collector& collector_;
  LineScanner scanner_;
  NameTable names_;
  std::vector<Key> keys_;
  std::uint64_t record_ = 0;
  std::vector<std::uint32_t> wanted_;  ///< The keys of this line that the spec reads.
  std::string_view clash_;
  std::string unescaped_;
};

class Logfmt final : public LineFormat<LogfmtParser> {
 public:
  using LineFormat::LineFormat;

  void describe(std::string_view chunk, Place place, const RecordVisitor& visit) const override {
    std::deque<std::string> texts;
    NameTable seen;
    Values values;
    open_value(values, Value::Kind::object);
    PairScanner(chunk.substr(place.begin, place.size)).for_each([&](const Pair& pair) {
      if (seen.insert(pair.key) + 1 != values.size()) return;
      values.push_back({pair.kind == Pair::Kind::bare_key ? Value::Kind::boolean : Value::Kind::text, 0,
                        pair.key, pair.value(texts.emplace_back())});
    });
    close_value(values, 0);
    visit(values[0]);
  }
};

// Prose with a pair or two in it is no logfmt, so the line must begin with a pair and be mostly pairs.
bool is_logfmt(Input& input, const ReadOptions& /*options*/) {
  const std::string_view line = whole_first_line(input);
  if (!looks_like(line, R"(^[\w@.\-/]+=)")) return false;
  const std::string padded = std::string(line) + std::string(padding, '\0');
  std::ptrdiff_t lead = 0;
  const bool is_record = PairScanner({padded.data(), line.size()}).for_each([&](const Pair& pair) {
    lead += pair.kind == Pair::Kind::bare_key ? -1 : 1;
  });
  return is_record && lead >= 0;
}

}  // namespace

FormatEntry logfmt_format() {
  return {.name = "logfmt",
          .suffixes = {".logfmt"},
          .guess = is_logfmt,
          .read = read_line_format<Logfmt>,
          .sign = FormatEntry::Sign::each_line};
}

}  // namespace hearsay::log

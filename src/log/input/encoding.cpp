#include "log/input/encoding.h"

#include <iconv.h>
#include <simdjson.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "base/error.h"
#include "base/text.h"
#include "log/fields/value.h"
#include "log/input/bytes.h"

namespace hearsay::log {
namespace {

using namespace std::string_view_literals;

class Iconv {
 public:
  explicit Iconv(const std::string& encoding) : handle_(iconv_open("UTF-8", encoding.c_str())) {
    if (reinterpret_cast<std::intptr_t>(handle_) == -1) {
      throw Error("there is no encoding " + quote(encoding),
                  "`iconv -l` lists the names that --encoding takes");
    }
  }
  ~Iconv() { iconv_close(handle_); }
  Iconv(const Iconv&) = delete;
  Iconv& operator=(const Iconv&) = delete;

  /// Moves as much as it can from `bytes` to `text`. False if it stopped at bytes that are no character.
  bool convert(std::string_view& bytes, std::string& text) {
    const std::size_t known = text.size();
    std::size_t room = 4 * bytes.size() + 16;
    text.resize(known + room);
    char* from = const_cast<char*>(bytes.data());
    char* to = &text[known];
    std::size_t left = bytes.size();
    const bool failed =
        iconv(handle_, &from, &left, &to, &room) == static_cast<std::size_t>(-1) && errno == EILSEQ;
    bytes.remove_prefix(bytes.size() - left);
    text.resize(text.size() - room);
    return !failed;
  }

  /// Some encodings hold back a letter until they know that no accent follows.
  void flush(std::string& text) {
    std::array<char, 64> held{};
    char* to = held.data();
    std::size_t room = held.size();
    iconv(handle_, nullptr, nullptr, &to, &room);
    text.append(held.data(), to);
  }

 private:
  iconv_t handle_;
};

class Converter final : public Source {
 public:
  Converter(std::unique_ptr<Input> below, const std::string& encoding)
      : below_(std::move(below)), encoding_(encoding), iconv_(encoding) {}

  std::size_t read(char* into, std::size_t most) override {
    while (taken_ == text_.size()) {
      line_ += std::ranges::count(text_, '\n');
      text_.clear();
      taken_ = 0;
      std::string_view bytes = below_->head().substr(0, 1 << 16);
      const std::size_t offered = bytes.size();
      if (!iconv_.convert(bytes, text_) && text_.empty()) {
        throw Error({below_->name(), line_}, "this line is not valid " + encoding_,
                    "name the log's encoding with --encoding");
      }
      below_->skip(offered - bytes.size());
      if (offered == bytes.size() && !below_->look_further()) {
        if (!below_->head().empty()) below_->report_cut_short();
        iconv_.flush(text_);
        if (text_.empty()) return 0;
      }
    }
    const std::size_t got = text_.copy(into, most, taken_);
    taken_ += got;
    return got;
  }

 private:
  std::unique_ptr<Input> below_;
  std::string encoding_;
  Iconv iconv_;
  std::string text_;
  std::size_t taken_ = 0;
  std::uint64_t line_ = 1;
};

/// Turns both CR and CR LF into LF.
class CarriageReturns final : public Source {
 public:
  explicit CarriageReturns(std::unique_ptr<Input> below) : below_(std::move(below)) {}

  std::size_t read(char* into, std::size_t most) override {
    while (const std::size_t got = below_->read(into, most)) {
      std::size_t kept = 0;
      for (const char c : std::string_view(into, got)) {
        if (!std::exchange(after_return_, c == '\r') || c != '\n') into[kept++] = c == '\r' ? '\n' : c;
      }
      if (kept != 0) return kept;
    }
    return 0;
  }

 private:
  std::unique_ptr<Input> below_;
  bool after_return_ = false;
};

std::string wide_encoding(Input& input) {
  if (input.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (input.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (input.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (input.starts_with("\xFE\xFF")) return "UTF-16BE";
  // With no mark, the zero bytes beside ASCII characters give it away.
  while (input.head().size() < 16 && input.head().find('\0') != std::string_view::npos &&
         input.look_further()) {
  }
  const std::string_view head = input.head().substr(0, 64);
  std::array<std::size_t, 4> zeros{};
  for (std::size_t at = 0; at < head.size(); ++at) zeros[at % 4] += head[at] == 0 ? 1 : 0;
  const auto mostly = [&](std::size_t place) { return 8 * zeros[place] > head.size(); };
  if (mostly(0) && mostly(3)) return "";
  if (mostly(1) && mostly(2)) return mostly(0) ? "UTF-32BE" : "UTF-32LE";
  if (mostly(1)) return "UTF-16LE";
  return mostly(0) ? "UTF-16BE" : "";
}

// Whether the first line ends in a lone CR. Only a file is read to the end of a line to find out.
bool has_lone_returns(Input& input) {
  if (!input.live()) input.look_at_line();
  if (input.head().ends_with('\r') && input.head().find('\n') == std::string_view::npos) input.look_further();
  const std::string_view line = input.head().substr(0, input.head().find('\n'));
  return trimmed(line).find('\r') != std::string_view::npos;
}

}  // namespace

void decode(Input& input, const std::string& encoding) {
  // A writer whose file was truncated under it leaves a hole. Steps of 4 keep wide characters whole.
  while (input.starts_with("\0\0\0\0"sv)) input.skip(4);
  const std::string from = encoding.empty() ? wide_encoding(input) : encoding;
  if (!from.empty()) input.filter<Converter>(from);
  while (input.starts_with("\0"sv)) input.skip(1);
  while (input.starts_with(byte_order_mark)) input.skip(byte_order_mark.size());
  if (has_lone_returns(input)) input.filter<CarriageReturns>();
}

std::optional<Recoded> recode_legacy_lines(std::string_view text) {
  if (simdjson::validate_utf8(text.data(), text.size())) return std::nullopt;
  Iconv windows("WINDOWS-1252");
  Recoded recoded;
  for (bool is_first = true; !text.empty();) {
    if (const std::size_t size = utf8_length(text); size != 0) {
      recoded.text += text.substr(0, size);
      text.remove_prefix(size);
      continue;
    }
    if (std::exchange(is_first, false)) recoded.first_line = std::ranges::count(recoded.text, '\n');
    // Five bytes have no character; as in web browsers, they stand for the controls of the same number.
    if (std::string_view byte = text.substr(0, 1); !windows.convert(byte, recoded.text))
      recoded.text += {'\xC2', text.front()};
    text.remove_prefix(1);
  }
  return recoded;
}

}  // namespace hearsay::log

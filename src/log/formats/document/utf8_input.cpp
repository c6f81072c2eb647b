#include "log/formats/document/utf8_input.h"

#include <algorithm>

#include "base/interrupt.h"
#include "base/text.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

std::size_t size_of_whole_characters(std::string_view bytes) {
  for (std::size_t back = 1; back <= std::min<std::size_t>(3, bytes.size()); ++back) {
    const std::size_t at = bytes.size() - back;
    const bool begins_long_character = static_cast<unsigned char>(bytes[at]) >= 0xC0;
    if (begins_long_character) return utf8_length(bytes.substr(at)) == 0 ? at : bytes.size();
  }
  return bytes.size();
}

}  // namespace

bool Utf8Input::append_to(std::string& text) {
  constexpr std::size_t piece_bytes = 1 << 16;
  if (interrupt_requested()) throw Interrupted();
  const std::size_t known = piece_.size();
  piece_.resize(known + piece_bytes);
  const std::size_t got = input_.read(&piece_[known], piece_bytes);
  piece_.resize(known + got);
  if (piece_.empty()) return false;

  const std::string_view whole(piece_.data(), got == 0 ? known : size_of_whole_characters(piece_));
  if (const auto recoded = recode_legacy_lines(whole)) {
    // What is left at the very end is a character that was cut off.
    if (!expected_ && got != 0)
      context_.warn_of_legacy_encoding({input_.name(), line_ + recoded->first_line});
    text += recoded->text;
  } else {
    text += whole;
  }
  line_ += count_line_breaks(whole);
  piece_.erase(0, whole.size());
  return true;
}

std::size_t count_line_breaks(std::string_view text) {
  std::size_t count = 0;
  for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1)) ++count;
  return count;
}

}  // namespace hearsay::log

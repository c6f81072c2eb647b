#include "log/fields/list_cell.h"

#include <charconv>

#include "base/unicode.h"

namespace hearsay::log {
namespace {

std::optional<std::uint32_t> take_hex(std::string_view& rest, std::size_t digits) {
  std::uint32_t code = 0;
  if (rest.size() < digits ||
      std::from_chars(rest.data(), rest.data() + digits, code, 16).ptr != rest.data() + digits) {
    return std::nullopt;
  }
  rest.remove_prefix(digits);
  return code;
}

}  // namespace

bool ListCell::read(std::string_view cell) {
  if (!cell.starts_with('[') || !cell.ends_with(']')) return false;
  values_.clear();
  texts_.clear();
  // No escape is shorter than what it stands for, so the texts never move.
  texts_.reserve(cell.size());
  open_value(values_, Value::Kind::list);
  for (std::string_view rest = trimmed(cell.substr(1, cell.size() - 2)); !rest.empty();) {
    if (!(rest.front() == '"' || rest.front() == '\'' ? read_string(rest) : read_bare(rest))) return false;
    rest = trimmed(rest);
    if (rest.empty()) break;
    if (rest.front() != ',') return false;
    rest = trimmed(rest.substr(1));
  }
  close_value(values_, 0);
  return true;
}

bool ListCell::read_string(std::string_view& rest) {
  const char closer = rest.front();
  const std::size_t begin = texts_.size();
  rest.remove_prefix(1);
  while (!rest.empty()) {
    const char c = rest.front();
    rest.remove_prefix(1);
    if (c == closer) {
      values_.push_back(Value::of_text(std::string_view(texts_).substr(begin)));
      return true;
    }
    if (c != '\\') {
      texts_ += c;
    } else if (!read_escape(rest)) {
      return false;
    }
  }
  return false;
}

bool ListCell::read_escape(std::string_view& rest) {
  if (rest.empty()) return false;
  const char letter = rest.front();
  rest.remove_prefix(1);
  if (letter != 'x' && letter != 'u' && letter != 'U') {
    const std::size_t control = std::string_view("bfnrt").find(letter);
    texts_ += control == std::string_view::npos ? letter : "\b\f\n\r\t"[control];
    return true;
  }
  std::optional<std::uint32_t> code = take_hex(rest, letter == 'x' ? 2 : letter == 'u' ? 4 : 8);
  if (!code || *code > 0x10FFFF) return false;
  if (*code >> 10 == 0xD800 >> 10 && rest.starts_with("\\u")) {
    rest.remove_prefix(2);
    const std::optional<std::uint32_t> low = take_hex(rest, 4);
    if (!low) return false;
    code = join_surrogates(*code, *low);
  }
  append_utf8(texts_, *code);
  return true;
}

bool ListCell::read_bare(std::string_view& rest) {
  const std::string_view word = trimmed(rest.substr(0, rest.find(',')));
  rest.remove_prefix(word.size());
  if (read_number(word)) {
    values_.push_back({Value::Kind::number, 0, {}, word});
  } else if (const auto boolean = read_boolean(word)) {
    values_.push_back({Value::Kind::boolean, 0, {}, *boolean ? "true" : "false"});
  } else if (word == "null" || word == "None" || word == "nan") {
    values_.emplace_back();
  } else {
    return false;
  }
  return true;
}

}  // namespace hearsay::log

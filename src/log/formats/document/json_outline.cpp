#include "log/formats/document/json_outline.h"

#include <algorithm>
#include <vector>

#include "log/formats/json/json.h"

namespace hearsay::log {
namespace {

std::size_t closing_quote(std::string_view text, std::size_t opening) {
  std::size_t at = opening + 1;
  while (at < text.size() && text[at] != '"') at += text[at] == '\\' ? 2 : 1;
  return at;
}

}  // namespace

JsonOutline::JsonOutline(Input& input, std::size_t most_bytes) {
  const auto look_further = [&] { return input.head().size() < most_bytes && input.look_further(); };
  std::size_t begin = 0;
  while ((begin = input.head().find_first_not_of("[ \t\r\n")) == std::string_view::npos) {
    if (!look_further()) return;
  }
  if (input.head()[begin] != '{') return;
  is_in_list_ = input.head().find('[') < begin;

  JsonDepth brackets;
  std::size_t seen = begin;
  do {
    const std::string_view fresh = input.head().substr(0, std::max(most_bytes, seen)).substr(seen);
    const std::size_t close = brackets.find_close(fresh, 0);
    seen += std::min(close, fresh.size());
    if (close != std::string_view::npos) end_ = seen;
  } while (end_ == 0 && look_further());
  scan(input.head().substr(begin, seen - begin));
}

void JsonOutline::scan(std::string_view text) {
  constexpr std::size_t deepest = 3;
  constexpr std::size_t most_inner_paths = 4096;
  std::vector<std::string_view> keys;  // The current key of each open object.
  std::string_view last_string;
  std::string path;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      const std::size_t begin = at + 1;
      at = closing_quote(text, at);
      last_string = text.substr(begin, at - begin);
    } else if (text[at] == '{') {
      keys.emplace_back();
    } else if (text[at] == '}' && !keys.empty()) {
      keys.pop_back();
    } else if (text[at] == ':' && !keys.empty()) {
      keys.back() = last_string;
      const std::size_t value = text.find_first_not_of(" \t\r\n", at + 1);
      const bool has_room =
          keys.size() == 1 || (keys.size() <= deepest && first_bytes_.size() < most_inner_paths);
      if (!has_room || value == std::string_view::npos) continue;
      path.clear();
      for (const std::string_view key : keys) path.append(key.substr(0, 64)).push_back('/');
      path.pop_back();
      first_bytes_.try_emplace(path, text[value]);
    }
  }
}

bool JsonOutline::begins_with(std::string_view path, char byte) const {
  const auto found = first_bytes_.find(path);
  return found != first_bytes_.end() && found->second == byte;
}

}  // namespace hearsay::log

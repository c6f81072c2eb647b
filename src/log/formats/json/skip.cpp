#include "log/formats/json/skip.h"

#include "base/unicode.h"

namespace hearsay::log::json {

const char* skip_escape(const char* at) {
  if (at[1] != 'u')
    return std::string_view("\"\\/bfnrt").find(at[1]) == std::string_view::npos ? nullptr : at + 2;
  std::string_view escape(at, 6);
  return take_unicode_escape(escape) ? escape.data() : nullptr;
}

const char* skip_container(const char* at, std::size_t spare_depth) {
  if (spare_depth == 0) return nullptr;
  if (*at == '[')
    return skip_items(at, ']', [&](const char* item) { return skip_value(item, spare_depth - 1); });
  if (*at != '{') return nullptr;
  return skip_items(at, '}', [&](const char* item) {
    const char* colon = *item == '"' ? skip_string(item) : nullptr;
    return colon == nullptr || *colon != ':' ? nullptr : skip_value(skip_spaces(colon + 1), spare_depth - 1);
  });
}

}  // namespace hearsay::log::json

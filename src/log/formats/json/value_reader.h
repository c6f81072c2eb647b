// Feeds a JSON value to the collector straight from its text, for the ways that go round simdjson.
#pragma once

#include <span>
#include <string>

#include "base/unicode.h"
#include "log/fields/collector.h"
#include "log/formats/json/skip.h"

namespace hearsay::log {

/// Each function returns the value's end. If it returns null instead, the caller must drop the record.
class JsonValueReader {
 public:
  explicit JsonValueReader(Collector& collector) : collector_(collector) {}

  const char* read_scalar(const char* at, std::uint32_t slot) {
    if (*at == '"') {
      const char* stop = json::find_string_stop(at + 1);
      if (*stop != '"') return read_escaped(at, slot);
      collector_.add_chunk_text(slot, {at + 1, stop});
      return stop + 1;
    }
    if (json::is_boolean(at)) {
      collector_.add_boolean(slot, json::is_true(at));
      return json::boolean_end(at);
    }
    if (*at <= '9') {
      if (const std::size_t size = json::natural_size(at); size != 0) {
        collector_.add_padded_natural(slot, {at, size});
        return at + size;
      }
      const char* end = skip_json_number(at);
      if (end != nullptr) collector_.add_number(slot, {at, end});
      return end;
    }
    if (!json::is_null(at)) return nullptr;
    collector_.add(slot, Value{});
    return at + 4;
  }

  /// A scalar, or a list of scalars.
  [[gnu::noinline]] const char* read(const char* at, std::span<const std::uint32_t> slots) {
    const char* end = nullptr;
    for (const std::uint32_t slot : slots) {
      end = *at == '[' ? read_list(at, slot) : read_scalar(at, slot);
      if (end == nullptr) break;
    }
    return end;
  }

 private:
  [[gnu::noinline]] const char* read_escaped(const char* at, std::uint32_t slot) {
    const char* end = json::skip_string(at);
    if (end == nullptr) return nullptr;
    unescaped_.clear();
    append_json_string({at + 1, end - 1}, unescaped_);
    collector_.add_text(slot, unescaped_);
    return end;
  }

  const char* read_list(const char* at, std::uint32_t slot) {
    if (collector_.plan().slots[slot].role != FieldPlan::Role::field) return nullptr;
    collector_.add_list(slot, *json::skip_spaces(at + 1) == ']');
    return json::skip_items(at, ']', [&](const char* item) { return read_scalar(item, slot); });
  }

  Collector& collector_;
  std::string unescaped_;
};

}  // namespace hearsay::log

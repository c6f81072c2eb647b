#include "log/fields/held_record.h"

namespace hearsay::log {

void HeldRecord::add(std::uint32_t slot, const Value& value) {
  Cell& cell = use(slot);
  for (const Value& part : std::span(&value, value.descendants + 1)) {
    cell.values.push_back({part.kind, part.descendants, keep(part.key), keep(part.text), {}});
  }
  cell.close();
}

void HeldRecord::add_scalar(std::uint32_t slot, Value::Kind kind, std::string_view text) {
  Cell& cell = use(slot);
  Value& added = cell.values.emplace_back();
  added.kind = kind;
  added.text = keep(text);
  cell.close();
}

void HeldRecord::open_list(std::uint32_t slot) {
  Cell& cell = use(slot);
  close_value(cell.values, 0);
  cell.value = cell.values.data();
}

void HeldRecord::replace(std::uint32_t slot, const Value* value) {
  Cell& cell = use(slot);
  cell.reset();
  if (value == nullptr) return;
  for (const Value& part : std::span(value, value->descendants + 1)) cell.values.push_back(part);
  cell.close();
}

}  // namespace hearsay::log

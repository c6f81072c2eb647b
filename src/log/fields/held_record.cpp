#include "log/fields/held_record.h"

namespace hearsay::log {

void HeldRecord::Cell::make_list() {
  if (value != nullptr && value != &scalar) return;
  list.assign(1, {Value::Kind::list});
  if (value != nullptr) list.push_back(scalar);
}

void HeldRecord::Cell::append(const Value& element) {
  make_list();
  list.insert(list.end(), &element, &element + 1 + element.descendants);
  close_value(list, 0);
  value = &list[value == nullptr ? 1 : 0];
}

void HeldRecord::add(std::uint32_t slot, const Value& value) {
  if (value.is_scalar()) return add_scalar(slot, value.kind, keep(value.text));
  copy_.clear();
  for (const Value& part : std::span(&value, value.descendants + 1))
    copy_.push_back({part.kind, part.descendants, keep(part.key), keep(part.text), {}});
  use(slot).append(copy_[0]);
}

void HeldRecord::open_list(std::uint32_t slot) {
  Cell& cell = use(slot);
  cell.make_list();
  close_value(cell.list, 0);
  cell.value = cell.list.data();
}

void HeldRecord::replace(std::uint32_t slot, const Value* value) {
  Cell& cell = use(slot);
  cell.reset();
  if (value == nullptr) return;
  if (value->is_scalar()) return cell.set_scalar(value->kind, value->text);
  cell.append(*value);
}

}  // namespace hearsay::log

#include "log/fields/paths.h"

#include <algorithm>
#include <span>

#include "base/text.h"
#include "log/fields/embedded.h"

namespace hearsay::log {
namespace {

const Value* element_at(const Value* list, std::uint32_t position) {
  if (list == nullptr || list->kind != Value::Kind::list) return nullptr;
  for (const Value& element : Children(*list)) {
    if (position-- == 0) return &element;
  }
  return nullptr;
}

}  // namespace

const Value* PathFinder::find(const Value& record, const Field& field, std::string_view flat) {
  const Value* direct = find_field(record, field, flat);
  if (direct != nullptr || (field.keys.size() == 1 && field.positions.empty())) return direct;
  return find_below(record, field, 0);
}

const Value* PathFinder::find_below(const Value& value, const Field& field, std::size_t keys) {
  found_.clear();
  is_list_ = false;
  take_positions(value, field, keys);
  if (!is_list_) return found_.empty() ? nullptr : found_[0];
  list_.clear();
  open_value(list_, Value::Kind::list);
  for (const Value* found : found_) list_.insert(list_.end(), found, found + 1 + found->descendants);
  close_value(list_, 0);
  return list_.data();
}

// The list or object that the value is or holds, else null.
const Value* PathFinder::enter(const Value& value) {
  if (!value.is_scalar()) return &value;
  const std::string_view text = trimmed(value.text);
  if (!text.starts_with('{') && !text.starts_with('[') && !text.starts_with("array([")) return nullptr;
  // A list may hold any number of texts, so only the first few are looked up.
  constexpr std::size_t most_shared = 8;
  for (const Entered& known : std::span(entered_).first(std::min(entered_count_, most_shared))) {
    if (known.text.data() == text.data() && known.text.size() == text.size())
      return known.values.empty() ? nullptr : known.values.data();
  }
  if (entered_count_ == entered_.size()) entered_.emplace_back();
  Entered& entered = entered_[entered_count_++];
  entered.text = text;
  const Embedded outcome = read_embedded(text, nesting_, entered.values, texts_);
  if (outcome == Embedded::read) return entered.values.data();
  entered.values.clear();
  if (outcome == Embedded::other_text) return nullptr;
  throw BadRecord{"JSON inside a text nests deeper than the limit of " + counted(nesting_, "level"),
                  "raise --max-nesting"};
}

void PathFinder::take_positions(const Value& value, const Field& field, std::size_t keys) {
  const Value* reached = &value;
  for (const Field::Position position : field.positions) {
    if (position.key + 1 == keys && reached != nullptr)
      reached = element_at(enter(*reached), position.element);
  }
  if (reached == nullptr) return;
  if (keys == field.keys.size()) return found_.push_back(reached);
  if (const Value* container = enter(*reached)) take_keys(*container, field, keys);
}

void PathFinder::take_keys(const Value& value, const Field& field, std::size_t keys) {
  const std::size_t before = found_.size();
  if (value.kind == Value::Kind::list) {
    for (const Value& element : Children(value)) {
      // A list in a text in a list is not entered, which bounds the depth of this walk.
      const Value* inner = enter(element);
      if (inner != nullptr && (inner == &element || inner->kind == Value::Kind::object))
        take_keys(*inner, field, keys);
    }
    is_list_ |= found_.size() != before;
    return;
  }
  for (std::size_t last = keys + 1; last <= field.keys.size() && found_.size() == before; ++last) {
    if (const Value* member = find_member(value, field, keys, last)) take_positions(*member, field, last);
  }
}

}  // namespace hearsay::log

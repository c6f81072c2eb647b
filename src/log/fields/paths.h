// Follows a field's path wherever it leads: through objects, into each element of a list, to a position, and
// into a text that holds JSON. In {"log": "{\"items\": [{\"id\": 1}, {\"id\": 2}]}"}, `.log.items.id` is the
// list [1, 2], and `.log.items[1].id` is 2.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "log/fields/arena.h"
#include "log/fields/plan.h"
#include "log/fields/value.h"

namespace hearsay::log {

/// A result lasts until the next call, and its texts until clear(). Both calls may throw BadRecord.
class PathFinder {
 public:
  explicit PathFinder(std::size_t nesting) : nesting_(nesting) {}

  /// What find_field() gives, or else what lies further in. Null if there is nothing.
  const Value* find(const Value& record, const Field& field, std::string_view flat);
  /// The same, given the value of the field's first `keys` keys, before their last one's positions.
  [[gnu::noinline]] const Value* find_below(const Value& value, const Field& field, std::size_t keys);

  /// Must come between two records, since texts are known by their addresses.
  void clear() {
    entered_count_ = 0;
    texts_.clear();
  }

 private:
  struct Entered {
    std::string_view text;
    Values values;  ///< Empty if the text holds no list or object.
  };

  const Value* enter(const Value& value);
  void take_positions(const Value& value, const Field& field, std::size_t keys);
  void take_keys(const Value& value, const Field& field, std::size_t keys);

  std::size_t nesting_;
  std::vector<Entered> entered_;  ///< Each text is parsed once, however many fields lie in it.
  std::size_t entered_count_ = 0;
  Arena texts_;
  std::vector<const Value*> found_;
  bool is_list_ = false;
  Values list_;
};

/// Calls visit(slot, value) for each slot that the record has a value for, containers apart.
template <class Visit>
void for_each_slot_value(const Plan& plan, PathFinder& paths, const Value& record, const Value* own_action,
                         Visit&& visit) {
  paths.clear();
  for (std::uint32_t index = 0; index < plan.first_container; ++index) {
    const FieldPlan& slot = plan.slots[index];
    const bool is_own = own_action != nullptr && index == plan.action_slot;
    if (const Value* value = is_own ? own_action : paths.find(record, slot.field, slot.flat))
      visit(index, *value);
  }
}

}  // namespace hearsay::log

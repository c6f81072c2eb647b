#include "log/fields/event_columns.h"

#include <array>
#include <charconv>
#include <cmath>

#include "base/error.h"
#include "log/fields/collector.h"

namespace hearsay::log {
namespace {

struct Adder {
  Collector& collector;
  std::uint32_t slot;

  void operator()(std::monostate) const { collector.add(slot, Value{}); }
  void operator()(bool value) const { collector.add_boolean(slot, value); }
  void operator()(std::string_view text) const { collector.add_text(slot, text); }

  template <class Arithmetic>
  void operator()(Arithmetic number) const {
    std::array<char, 32> digits;
    collector.add_number(slot, {digits.data(), std::to_chars(digits.begin(), digits.end(), number).ptr});
    if constexpr (std::is_floating_point_v<Arithmetic>) {
      if (std::isinf(number)) collector.add_reading(slot, number);
    }
  }
};

bool holds_brackets(const Scalar& value) {
  const auto* text = std::get_if<std::string_view>(&value);
  return text != nullptr && (trimmed(*text).starts_with('[') || trimmed(*text).starts_with('{'));
}

}  // namespace

struct EventColumns::State {
  explicit State(const Alphabet& alphabet)
      : plan(alphabet), collector(plan, false), slots(plan.names.names().size()) {
    for (std::uint32_t slot = 0; slot < plan.slots.size(); ++slot) {
      if (slot != plan.action_slot) slots[plan.names.find(plan.slots[slot].flat)].push_back(slot);
    }
    action_slots = plan.slots_named("action");
  }

  Plan plan;
  Collector collector;
  std::vector<std::vector<std::uint32_t>> slots;  ///< For each of the plan's names.
  std::vector<std::uint32_t> action_slots;        ///< As in a log, the action is also the field `.action`.
};

EventColumns::EventColumns(const Alphabet& alphabet) : state_(std::make_unique<State>(alphabet)) {}

EventColumns::~EventColumns() = default;

void EventColumns::add_field(std::string_view name, const Scalar& value) {
  const std::uint32_t known = state_->plan.names.find(name);
  if (known == NameTable::absent) return;
  for (const std::uint32_t slot : state_->slots[known]) {
    // A name that is given once may be a list of one element, which a position must find.
    if (state_->plan.slots[slot].role == FieldPlan::Role::container && !holds_brackets(value))
      state_->collector.add_list(slot, false);
    std::visit(Adder{state_->collector, slot}, value);
  }
}

bool EventColumns::end_event(std::string_view action) {
  Collector& collector = state_->collector;
  for (const std::uint32_t slot : state_->action_slots) collector.add_text(slot, action);
  try {
    return collector.end_record(action);
  } catch (const BadRecord& bad) {
    collector.drop_record();
    collector.start();
    throw Error(bad.cause, bad.remedy);
  }
}

std::size_t EventColumns::count() const { return state_->collector.count(); }

void EventColumns::take(Records& records) {
  state_->collector.drop_record();
  state_->collector.finish(records);
  state_->collector.start();
}

}  // namespace hearsay::log

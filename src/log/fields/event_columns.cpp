#include "log/fields/event_columns.h"

#include <array>
#include <charconv>
#include <cmath>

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

}  // namespace

struct EventColumns::State {
  explicit State(const Alphabet& alphabet) : plan(alphabet, "", ""), collector(plan, false) {
    for (std::uint32_t field = 0; field < plan.fields; ++field) {
      const std::uint32_t name = names.insert(plan.slots[field].flat);
      slots.resize(names.names().size());
      slots[name].push_back(field);
    }
    action_slots = plan.slots_named("action");
  }

  Plan plan;
  Collector collector;
  NameTable names;
  std::vector<std::vector<std::uint32_t>> slots;  ///< For each name.
  std::vector<std::uint32_t> action_slots;        ///< As in a log, the action is also the field `.action`.
};

EventColumns::EventColumns(const Alphabet& alphabet) : state_(std::make_unique<State>(alphabet)) {}

EventColumns::~EventColumns() = default;

void EventColumns::add_field(std::string_view name, const Scalar& value) {
  const std::uint32_t known = state_->names.find(name);
  if (known == NameTable::absent) return;
  for (const std::uint32_t slot : state_->slots[known]) std::visit(Adder{state_->collector, slot}, value);
}

void EventColumns::end_event(std::string_view action) {
  for (const std::uint32_t slot : state_->action_slots) state_->collector.add_text(slot, action);
  state_->collector.end_record();
}

std::size_t EventColumns::count() const { return state_->collector.count(); }

void EventColumns::take(Records& records) {
  state_->collector.drop_record();
  state_->collector.finish(records);
  state_->collector.start();
}

}  // namespace hearsay::log

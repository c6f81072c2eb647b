#include "run/data/outward.h"

#include <fmt/format.h>

#include "base/text.h"

namespace hearsay::run::data {

void Tap::start() {
  const order::Batch& batch = terms_.batch();
  const std::size_t columns =
      data_.kind == logic::DataFunction::Kind::modality ? logic::DataFunction::held_input + 1 : 1;
  inputs_.reset(columns, data_.family ? batch.families[*data_.family].members.size() : batch.count);
}

void Tap::run(const Lanes& lanes) {
  for (std::size_t column = 0; column < inputs_.columns(); ++column) {
    for (std::size_t base = 0; base < lanes.count; base += word_bits) {
      put_bits(inputs_.column(column), lanes.first_lane + base, std::min(word_bits, lanes.count - base),
               lanes.inputs[column][base / word_bits]);
    }
  }
}

void OutwardOperator::refuse_pending(std::uint32_t event) const {
  throw Error(terms_.fields().locate(event),
              fmt::format("more than {} wait for `{}` in `{}`", counted(terms_.limits().pending, "event"),
                          shortened(data_.text, 80), data_.owner),
              "let fewer wait, with a premise such as `request -> …` or a family whose members end with "
              "`until`; or raise --max-pending");
}

void TraceTotals::run(const Lanes& lanes) {
  lanes.for_each([&](std::size_t word) { return lanes.candidate()[word]; },
                 [&](std::uint32_t bit) { table_->add(0, lanes.at(bit)); });
}

void TraceTotals::serialize(Archive& archive) { table_->serialize(archive, Carrier::log()); }

std::optional<Digest> TraceTotals::own_key(At at) {
  const std::span<const Digest> keys = matcher_.own_keys(at);
  return keys.empty() ? std::nullopt : std::optional(keys[0]);
}

std::optional<Decimal> TraceTotals::total(const std::optional<Digest>& key) {
  const std::optional<AggregateValue> value = key ? table_->total(0, *key, 0) : std::nullopt;
  return value.value_or(matcher_.terms().empty_value(matcher_.index())).number;
}

}  // namespace hearsay::run::data

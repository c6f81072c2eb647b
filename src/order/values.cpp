#include "order/values.h"

#include <algorithm>
#include <utility>

namespace hearsay::order {
namespace {

// Most fields have one value at each event, which spares the search.
std::size_t first_id_from(const std::vector<log::Id>& ids, std::uint32_t event) {
  const bool is_in_place = event <= ids.size() && (event == 0 || ids[event - 1].event < event) &&
                           (event == ids.size() || ids[event].event >= event);
  return is_in_place ? event : std::ranges::lower_bound(ids, event, {}, &log::Id::event) - ids.begin();
}

}  // namespace

ValueFields::ValueFields(const Alphabet& alphabet) {
  for (std::uint32_t field = 0; field < alphabet.fields.size(); ++field) {
    if (alphabet.holds_values(field)) fields_.push_back(field);
  }
}

void ValueFields::swap(log::Records& records, Batch& batch) const {
  if (fields_.empty()) return;
  batch.values.resize(records.ids.size());
  for (const std::uint32_t field : fields_) std::swap(records.ids[field], batch.values[field]);
}

std::span<const log::Id> ids_between(const log::IdColumn& column, std::uint32_t begin, std::uint32_t end) {
  const log::Id* ids = column.ids.data();
  return {ids + first_id_from(column.ids, begin), ids + first_id_from(column.ids, end)};
}

}  // namespace hearsay::order

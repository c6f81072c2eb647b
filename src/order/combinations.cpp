#include "order/combinations.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/distinct.h"
#include "base/text.h"
#include "order/chunk.h"

namespace hearsay::order {
namespace {

// A combination is its ids, each after its length. The length is a run of bytes to add up, ended by one below
// 255, which keeps most combinations within the 8 bytes of a short id.
constexpr std::size_t length_goes_on = 255;

void append_part(std::string& combination, std::string_view part) {
  if (part.size() >= length_goes_on) {
    combination.append(part.size() / length_goes_on, static_cast<char>(length_goes_on));
  }
  combination += static_cast<char>(part.size() % length_goes_on);
  combination += part;
}

std::string_view take_part(std::string_view& combination) {
  std::size_t size = 0;
  for (std::size_t byte = length_goes_on; byte == length_goes_on && !combination.empty(); size += byte) {
    byte = static_cast<unsigned char>(combination.front());
    combination.remove_prefix(1);
  }
  const std::string_view part = combination.substr(0, size);
  combination.remove_prefix(part.size());
  return part;
}

bool has_lists(const log::IdColumn& column) {
  std::uint32_t repeats = 0;
  for (std::size_t at = 1; at < column.ids.size(); ++at)
    repeats |= column.ids[at].event == column.ids[at - 1].event ? 1 : 0;
  return repeats != 0;
}

// With no branch, since `where` cannot be predicted.
void keep_where(const log::IdColumn& column, const Word* where, log::IdColumn& kept) {
  kept = column;
  std::size_t count = 0;
  for (const log::Id& id : column.ids) {
    kept.ids[count] = id;
    count += get_bit(where, id.event) ? 1 : 0;
  }
  kept.ids.resize(count);
}

}  // namespace

const log::IdColumn& IdCombiner::combine(Carrier carrier, std::span<const std::uint32_t> fields,
                                         const log::Records& records, const Word* where) {
  const log::IdColumn& first = records.ids[fields.front()];
  if (fields.size() == 1 && !has_lists(first)) {
    if (where == nullptr) return first;
    keep_where(first, where, combinations_);
    return combinations_;
  }
  combinations_.clear();
  parts_.resize(fields.size());
  std::vector<std::size_t>& next = next_parts_;
  next.assign(fields.size(), 0);
  while (next.front() < first.ids.size()) {
    const std::uint32_t event = first.ids[next.front()].event;
    if (where != nullptr && !get_bit(where, event)) {
      ++next.front();
      continue;
    }
    for (std::size_t field = 0; field < fields.size(); ++field) {
      const log::IdColumn& column = records.ids[fields[field]];
      parts_[field].clear();
      for (std::size_t& at = next[field]; at < column.ids.size() && column.ids[at].event <= event; ++at) {
        if (column.ids[at].event == event) parts_[field].push_back(column.text(column.ids[at]));
      }
    }
    if (!add_combinations(event))
      throw too_many_ids(alphabet_, carrier, most_, location_of(*records.details, event));
  }
  return combinations_;
}

// False if there are too many. A single list needs no limit, since it is no longer than its line.
bool IdCombiner::add_combinations(std::uint32_t event) {
  if (std::ranges::any_of(parts_, [](const auto& ids) { return ids.empty(); })) return true;
  std::size_t count = 1;
  for (std::vector<std::string_view>& ids : parts_) {
    if (ids.size() == 1) continue;
    sort_distinct(ids);
    if (parts_.size() > 1 && count > most_ / ids.size()) return false;
    count *= ids.size();
  }
  if (parts_.size() == 1) {
    for (const std::string_view id : parts_.front()) combinations_.add(event, id);
    return true;
  }
  for (std::size_t number = 0; number < count; ++number) {
    combination_.clear();
    std::size_t rest = number;
    for (const std::vector<std::string_view>& ids : parts_) {
      append_part(combination_, rest == 0 ? ids.front() : ids[rest % ids.size()]);
      if (rest != 0) rest /= ids.size();
    }
    combinations_.add(event, combination_);
  }
  return true;
}

Error too_many_ids(const Alphabet& alphabet, Carrier carrier, std::size_t most, Location location) {
  const std::string& name = carrier_name(alphabet, carrier);
  return {std::move(location),
          carrier.kind == Carrier::Kind::family
              ? fmt::format("this event lies on more than {} of family `{}`", counted(most, "member"), name)
              : fmt::format("this event's lists make more than {} of channel `{}`", counted(most, "message"),
                            name),
          "raise the limit with --max-members"};
}

std::string readable_id(std::size_t fields, std::string_view id) {
  if (fields == 1) return std::string(id);
  std::string name(take_part(id));
  while (!id.empty()) name.append(", ").append(take_part(id));
  return name;
}

std::size_t count_combinations(std::span<const std::uint32_t> fields, const log::Records& records) {
  std::size_t count = 1;
  for (const std::uint32_t field : fields) {
    const log::IdColumn& column = records.ids[field];
    const auto text = [&](const log::Id& id) { return column.text(id); };
    count *= std::ranges::count_if(column.ids, [&](const log::Id& id) {
      return &*std::ranges::find(column.ids, text(id), text) == &id;
    });
  }
  return count;
}

std::size_t count_messages(const ChannelEnd& end, const log::Records& records, const BitColumns& conditions) {
  return end.where && !conditions.get(*end.where, 0) ? 0 : count_combinations(end.fields, records);
}

}  // namespace hearsay::order

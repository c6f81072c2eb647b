#include "run/data/matcher.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/distinct.h"
#include "base/text.h"

namespace hearsay::run::data {
namespace {

std::string subject(const logic::DataOperator& data) {
  return fmt::format("`{}` in `{}`", shortened(data.text, 80), data.owner);
}

}  // namespace

Matcher::Matcher(std::uint32_t index, Terms& terms)
    : index_(index),
      data_(terms.cascade().data.operators[index]),
      terms_(terms),
      adds_(data_.aggregate == logic::Aggregate::count || data_.aggregate == logic::Aggregate::sum ||
            data_.aggregate == logic::Aggregate::distinct) {
  if (data_.keys.size() == 1) {
    candidate_field_ = plain_field(data_.keys[0].witness);
    own_field_ = plain_field(data_.keys[0].own);
  }
  if (!data_.other) return;
  const Comparison comparison =
      data_.other->negated ? opposite(data_.other->comparison) : data_.other->comparison;
  strict_ = comparison == Comparison::less || comparison == Comparison::greater;
  descending_ = comparison == Comparison::less || comparison == Comparison::less_equal;
}

std::optional<std::uint32_t> Matcher::plain_field(std::uint32_t expression) {
  const logic::Match& key = data_.keys[0];
  const Expression& term = terms_.cascade().alphabet.expressions[expression];
  if (key.negated || term.kind != ExpressionKind::field ||
      terms_.is_numeric(key.witness, key.comparison, key.own))
    return std::nullopt;
  terms_.fields().keep_digests(term.index, terms_.seed());
  return term.index;
}

// `!(a != b)` holds if the two are equal or either has no value, and that is still an equality of keys: a
// candidate is also filed under `any_value`, and one with no value under `no_value`.
void Matcher::read_key(const logic::Match& key, At at, bool of_candidate, Digests& out) {
  terms_.digests(of_candidate ? key.witness : key.own, at,
                 terms_.is_numeric(key.witness, key.comparison, key.own), is_aggregate(), out);
  sort_distinct(out);
  if (!key.negated) return;
  if (of_candidate && out.empty()) out.push_back(no_value);
  out.push_back(of_candidate || out.empty() ? any_value : no_value);
}

void Matcher::combine_keys(At at, bool of_candidate, Digests& out) {
  read_key(data_.keys[0], at, of_candidate, out);
  for (const logic::Match& key : std::span(data_.keys).subspan(1)) {
    read_key(key, at, of_candidate, part_);
    const std::size_t known = out.size();
    if (known * part_.size() > terms_.limits().members) {
      throw Error(terms_.fields().locate(at.event),
                  fmt::format("this event's lists make more than {} for {}",
                              counted(terms_.limits().members, "key"), subject(data_)),
                  "compare fewer lists at once, or raise --max-members");
    }
    out.resize(known * part_.size());
    for (std::size_t k = out.size(); k-- > 0;)
      out[k] = Digest::of_pair(out[k % known], part_[k / known], terms_.seed());
  }
}

// Under `!`, a comparison with a missing side holds. Such a candidate beats every demand, and such an event
// takes any offer.
std::optional<Decimal> Matcher::oriented(std::uint32_t expression, At at, bool is_offer) {
  const std::optional<Decimal> value = terms_.number(expression, at);
  if (value) return descending_ ? -*value : *value;
  return data_.other->negated ? std::optional(Decimal::infinity(!is_offer)) : std::nullopt;
}

std::optional<Digest> Matcher::id_set(std::uint32_t expression, At at) {
  const logic::Match& other = *data_.other;
  terms_.digests(expression, at, terms_.is_numeric(other.witness, other.comparison, other.own), false, part_);
  sort_distinct(part_);
  if (part_.empty()) return other.negated ? std::optional(no_value) : std::nullopt;
  if (part_.size() == 1) return part_[0];
  const auto [entry, added] = list_numbers_.try_emplace({part_.begin(), part_.end()}, lists_.size());
  if (added) lists_.push_back(entry->first);
  check_entries(0, at.event);
  return Digest{entry->second, list_high};
}

template <>
std::optional<Digest> Matcher::offer(At at) {
  if (data_.other) return id_set(data_.other->witness, at);
  terms_.digests(data_.measured, at, terms_.is_computed(data_.measured), true, part_);
  return part_.empty() ? std::nullopt : std::optional(part_[0]);
}

template <>
std::optional<Digest> Matcher::demand(At at) {
  return id_set(data_.other->own, at);
}

std::span<const Digest> Matcher::elements(const Digest& set) const {
  if (set.high == list_high) return lists_.at(set.low);
  return {&set, set == no_value ? 0U : 1U};
}

bool Matcher::meets(Digest offer, Digest demand) const {
  return std::ranges::none_of(elements(offer),
                              [&](Digest id) { return std::ranges::binary_search(elements(demand), id); });
}

bool Matcher::matches_itself(At at) {
  if (data_.bound && !data_.bound->least.is_zero()) return false;
  const std::span<const Digest> offered = candidate_keys(at);
  const std::span<const Digest> wanted = own_keys(at);
  if (offered.size() > 1) std::ranges::sort(candidate_keys_);
  if (std::ranges::none_of(wanted, [&](Digest key) { return std::ranges::binary_search(offered, key); }))
    return false;
  if (!data_.other) return true;
  return dispatch([&]<class Value>() {
    const std::optional<Value> own_offer = offer<Value>(at);
    const std::optional<Value> own_demand = demand<Value>(at);
    return own_offer && own_demand && meets(*own_offer, *own_demand);
  });
}

void Matcher::refuse_entries(std::uint32_t event) const {
  throw Error(
      terms_.fields().locate(event),
      fmt::format("{} keeps more than {} entries", subject(data_), with_commas(terms_.limits().entries)),
      "let it forget: keep it on a family whose members end with `until`, count within a time bound, or make "
      "channels `unicast`; or raise --max-entries");
}

void Matcher::refuse_alternatives(std::uint32_t event) const {
  throw Error(terms_.fields().locate(event),
              fmt::format("to compare with lists, {} needs more than the {} that it keeps under a key",
                          subject(data_), counted(terms_.limits().alternatives, "value")),
              "raise --max-alternatives");
}

void Matcher::serialize(Archive& archive) {
  archive(lists_);
  for (std::size_t number = list_numbers_.size(); number < lists_.size(); ++number)
    list_numbers_.emplace(lists_[number], number);
}

}  // namespace hearsay::run::data

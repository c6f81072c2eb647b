// Whether a candidate is a witness for an event, apart from where the two stand in the trace.
//
// Both are reduced to keys and to one value. They match if they share a key and the candidate's *offer* meets
// the event's *demand*. There are three kinds of value:
//   Nothing   any candidate will do.
//   Decimal   the offer must reach the demand. `<` is turned round by negating both, and a time bound is the
//             offer time(candidate) against the demand time(event) - limit. So the greatest offer is the
//             best.
//   Digest    for `!=`: two sets of ids, which must have none in common.
// In an aggregate the offer is the value that is added up or counted, and there is no demand.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <vector>

#include "run/data/terms.h"

namespace hearsay::run::data {

class Matcher {
 public:
  Matcher(std::uint32_t index, Terms& terms);

  const logic::DataOperator& data() const { return data_; }
  std::uint32_t index() const { return index_; }
  Terms& terms() { return terms_; }
  bool is_aggregate() const { return data_.aggregate != logic::Aggregate::none; }
  bool has_window() const { return data_.has_window(); }

  /// Calls make.operator()<Value>() with the kind of value that it compares or adds up.
  template <class Make>
  auto dispatch(Make&& make) const {
    const bool differs = data_.other && !is_order(data_.other->comparison);
    if (differs || data_.aggregate == logic::Aggregate::distinct) return make.template operator()<Digest>();
    if (data_.other || is_aggregate() || has_window() || (data_.bound && data_.bound->most))
      return make.template operator()<Decimal>();
    return make.template operator()<Nothing>();
  }

  // Each key once; none if the event lacks one. Valid until the next call of the same function.
  std::span<const Digest> candidate_keys(At at) { return keys(at, true, candidate_keys_); }
  std::span<const Digest> own_keys(At at) { return keys(at, false, own_keys_); }

  /// The digests in the key's field, if the key is just a field; else none. It has no effect on anything.
  std::span<const Digest> plain_keys(std::uint32_t event, bool of_candidate) const {
    const std::optional<std::uint32_t>& field = of_candidate ? candidate_field_ : own_field_;
    return field ? terms_.fields().kept_digests(*field, event) : std::span<const Digest>();
  }
  bool has_one_key_field() const { return candidate_field_ == own_field_; }
  /// For an operator that visits every event: loads from its table what the next ones will need.
  template <class Table>
  void prefetch(const Table& table, std::uint32_t event) const {
    constexpr std::uint32_t distance = 8;
    if (!table.is_large() || event + 2 * distance >= terms_.batch().count) return;
    if (const auto far = plain_keys(event + 2 * distance, true); !far.empty())
      table.prefetch_place(0, far[0]);
    if (const auto near = plain_keys(event + distance, true); !near.empty()) table.prefetch_value(0, near[0]);
  }

  /// Nothing if the candidate can be no witness, or the event can have none.
  template <class Value>
  std::optional<Value> offer(At at);
  template <class Value>
  std::optional<Value> demand(At at);

  static bool meets(Nothing /*offer*/, Nothing /*demand*/) { return true; }
  bool meets(Decimal offer, Decimal demand) const { return strict_ ? offer > demand : offer >= demand; }
  bool meets(Digest offer, Digest demand) const;
  /// Of two offers: their sum, or the better one.
  Decimal fold(Decimal a, Decimal b) const {
    if (adds_) return a + b;
    return data_.aggregate == logic::Aggregate::min ? std::min(a, b) : std::max(a, b);
  }

  /// For a candidate: whether it would be a witness for itself.
  [[gnu::noinline]] bool matches_itself(At at);

  bool has_room_for(std::size_t entries) const { return entries + lists_.size() <= terms_.limits().entries; }
  /// Throws if the operator keeps more than the limit allows.
  void check_entries(std::size_t entries, std::uint32_t event) const {
    if (!has_room_for(entries)) refuse_entries(event);
  }
  /// The answer depends on a value that `!=` had no room for.
  [[noreturn]] void refuse_alternatives(std::uint32_t event) const;

  void serialize(Archive& archive);

 private:
  std::span<const Digest> keys(At at, bool of_candidate, Digests& out) {
    if (data_.keys.empty()) return {&sole_key, 1};
    if (const std::span<const Digest> plain = plain_keys(at.event, of_candidate); plain.size() == 1)
      return plain;
    combine_keys(at, of_candidate, out);
    return {out.data(), out.size()};
  }
  std::optional<std::uint32_t> plain_field(std::uint32_t expression);
  [[gnu::noinline]] void combine_keys(At at, bool of_candidate, Digests& out);
  void read_key(const logic::Match& key, At at, bool of_candidate, Digests& out);
  [[gnu::noinline]] std::optional<Decimal> oriented(std::uint32_t expression, At at, bool is_offer);
  [[gnu::noinline]] std::optional<Digest> id_set(std::uint32_t expression, At at);
  std::span<const Digest> elements(const Digest& set) const;
  [[noreturn, gnu::noinline]] void refuse_entries(std::uint32_t event) const;

  std::uint32_t index_;
  const logic::DataOperator& data_;
  Terms& terms_;
  bool strict_ = false;
  bool descending_ = false;  ///< A smaller value is a better witness.
  bool adds_;
  std::optional<std::uint32_t> candidate_field_;
  std::optional<std::uint32_t> own_field_;
  Digests candidate_keys_;
  Digests own_keys_;
  Digests part_;
  /// A set of several ids is known by its position here.
  std::vector<std::vector<Digest>> lists_;
  std::map<std::vector<Digest>, std::uint64_t> list_numbers_;
};

template <>
inline std::optional<Nothing> Matcher::offer(At /*at*/) {
  return Nothing{};
}
template <>
inline std::optional<Nothing> Matcher::demand(At /*at*/) {
  return Nothing{};
}
template <>
inline std::optional<Decimal> Matcher::offer(At at) {
  if (data_.aggregate == logic::Aggregate::count) return Decimal::of(1);
  if (is_aggregate()) return terms_.number(data_.measured, at);
  if (data_.other) return oriented(data_.other->witness, at, true);
  const Decimal time = terms_.fields().time(at.event);
  return data_.outward ? -time : time;
}
template <>
inline std::optional<Decimal> Matcher::demand(At at) {
  if (data_.other) return oriented(data_.other->own, at, false);
  const Decimal time = terms_.fields().time(at.event);
  return (data_.outward ? -time : time) - *data_.bound->most;
}
template <>
std::optional<Digest> Matcher::offer(At at);
template <>
std::optional<Digest> Matcher::demand(At at);

}  // namespace hearsay::run::data

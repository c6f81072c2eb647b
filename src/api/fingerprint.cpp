#include "api/fingerprint.h"

#include <type_traits>

#include "serial/bytes.h"
#include "spec/print_records.h"

namespace hearsay::api {
namespace {

/// Writes a cascade out with each list's length, so that no two differ yet read alike.
class Describer {
 public:
  template <class... Parts>
  void add(const Parts&... parts) {
    (one(parts), ...);
  }
  std::uint32_t fingerprint() const { return serial::checksum(out_.bytes()); }

 private:
  template <class Scalar>
    requires std::is_integral_v<Scalar> || std::is_enum_v<Scalar>
  void one(Scalar value) {
    out_.number(static_cast<std::uint64_t>(value));
  }
  template <class Element>
  void one(const std::vector<Element>& list) {
    one(list.size());
    for (const Element& element : list) one(element);
  }
  template <class Value>
  void one(const std::optional<Value>& value) {
    add(value.has_value(), value.value_or(Value{}));
  }
  void one(const std::string& text) { out_.text(text); }
  void one(Number number) {
    // Two doubles hold any literal exactly, and are alike everywhere, which a long double is not.
    const auto rounded = static_cast<double>(number);
    add(std::bit_cast<std::uint64_t>(rounded),
        number == rounded ? 0 : static_cast<std::int64_t>(number - rounded));
  }

  // Each struct is taken apart whole, so that a new member does not compile until it is dealt with here. What
  // the first release did not have goes through later(), which leaves the specs of that release their
  // fingerprints.
  template <class... Parts>
  void later(bool is_used, const Parts&... parts) {
    constexpr std::uint64_t marker = UINT64_MAX;
    if (is_used) add(marker, parts...);
  }

  void one(const Field::Position& position) {
    const auto& [key, element] = position;
    add(key, element);
  }
  void one(const Field& field) {
    const auto& [keys, positions] = field;
    add(keys);
    later(!positions.empty(), positions);
  }
  void one(const Test& test) {
    const auto& [kind, text, field, comparison, literal] = test;
    add(kind, text, field, comparison, literal.index());
    std::visit([this](const auto& value) { this->one(value); }, literal);
  }
  void one(const Condition& condition) {
    const auto& [kind, left, right] = condition;
    add(kind, left, right);
  }
  void one(const Process& process) {
    const auto& [name, condition, implied_by_condition] = process;
    add(name, condition);
  }
  void one(const Family& family) {
    const auto& [name, fields, until] = family;
    add(name, fields, until);
  }
  void one(const ChannelEnd& end) {
    const auto& [fields, where] = end;
    add(fields[0]);
    later(fields.size() > 1 || where, fields, where);
  }
  void one(const Channel& channel) {
    const auto& [name, send, receive, unicast, optional, retried] = channel;
    add(name, send, receive, unicast);
    later(optional || retried, optional, retried);
  }
  void one(const Expression& expression) {
    const auto& [kind, index, text, operands] = expression;
    add(kind, index, text, operands);
  }
  void one(const Alphabet& alphabet) {
    const auto& [fields, tests, conditions, processes, families, channels, implied_actions, records,
                 expressions, time_field, implied_process] = alphabet;
    add(fields, tests, conditions, processes, families, channels);
    later(!records.statements.empty() || !expressions.empty() || time_field, spec::print_records(records),
          expressions, time_field);
  }
  void one(Carrier carrier) {
    const auto [kind, index] = carrier;
    add(kind, index);
  }
  void one(const logic::Precedence& query) {
    const auto& [first, second, last] = query;
    add(first, second, last);
  }
  void one(Decimal number) { add(number.low_word(), number.high_word()); }
  void one(const Relation& relation) {
    const auto& [left, comparison, right] = relation;
    add(left, comparison, right);
  }
  void one(const logic::Match& match) {
    const auto& [witness, comparison, own, negated] = match;
    add(witness, comparison, own, negated);
  }
  void one(const logic::Bound& bound) {
    const auto& [least, most] = bound;
    add(least, most);
  }
  void one(const logic::DataFunction& function) {
    const auto& [kind, family, outward, relation, reach, reflexive, carrier, keys, other, bound, aggregate,
                 measured, sole_member, threshold] = function;
    add(kind, family, outward, relation, reach, reflexive, carrier, keys, other, bound, aggregate, measured,
        sole_member, threshold);
  }
  void one(const logic::OutwardNode& node) {
    const auto& [kind, operands, data, variable, family] = node;
    add(kind, operands, data, variable, family);
  }
  void one(cascade::Signal signal) { one(signal.code); }
  void one(const cascade::Wire& wire) {
    const auto& [kind, a, b, family] = wire;
    add(kind, a, b, family);
  }
  void one(const cascade::Term& term) {
    const auto& [guard, from, to] = term;
    add(guard, from, to);
  }
  void one(const cascade::Output& output) {
    const auto& [ignored_name, signal, outward] = output;
    add(signal);
    later(outward.has_value(), outward);
  }
  void one(const cascade::Stage& stage) {
    const auto& [kind, carrier, family, inputs, outputs, implied_first_output, cells, terms, states, table,
                 implied_group_order, data] = stage;
    add(kind, carrier, family, inputs, outputs, cells, terms, states, table);
    later(kind == cascade::StageKind::data, data);
  }
  void one(const cascade::Cascade& cascade) {
    const auto& [alphabet, gossip, queries, wires, stages, rules, assumptions, finals, lets, ignored_probes,
                 taps, data] = cascade;
    add(alphabet, gossip, queries, wires, stages, rules, assumptions, finals, lets);
    later(cascade.has_data(), taps, data.operators, data.outward);
  }

  serial::ByteWriter out_;
};

}  // namespace

std::uint32_t fingerprint_of(const cascade::Cascade& cascade) {
  Describer describer;
  describer.add(cascade);
  return describer.fingerprint();
}

}  // namespace hearsay::api

#include "api/fingerprint.h"

#include <type_traits>

#include "serial/bytes.h"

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
  void one(const std::optional<std::uint32_t>& value) { add(value.has_value(), value.value_or(0)); }
  void one(const std::string& text) { out_.text(text); }
  void one(Number number) {
    // Two doubles hold any literal exactly, and are alike everywhere, which a long double is not.
    const auto rounded = static_cast<double>(number);
    add(std::bit_cast<std::uint64_t>(rounded),
        number == rounded ? 0 : static_cast<std::int64_t>(number - rounded));
  }
  void one(const Field& field) { one(field.keys); }
  void one(const Test& test) {
    add(test.kind, test.text, test.field, test.comparison, test.literal.index());
    std::visit([this](const auto& literal) { this->one(literal); }, test.literal);
  }
  void one(const Condition& condition) { add(condition.kind, condition.left, condition.right); }
  void one(const Process& process) { add(process.name, process.condition); }
  void one(const Family& family) { add(family.name, family.fields, family.until); }
  void one(const Channel& c) { add(c.name, c.send.fields[0], c.receive.fields[0], c.unicast); }
  void one(Carrier carrier) { add(carrier.kind, carrier.index); }
  void one(const logic::Precedence& query) { add(query.first, query.second, query.last); }
  void one(cascade::Signal signal) { one(signal.code); }
  void one(const cascade::Wire& wire) { add(wire.kind, wire.a, wire.b, wire.family); }
  void one(const cascade::Term& term) { add(term.guard, term.from, term.to); }
  void one(const cascade::Output& output) { one(output.signal); }
  void one(const cascade::Stage& s) {
    add(s.kind, s.carrier, s.family, s.inputs, s.outputs, s.cells, s.terms, s.states, s.table);
  }

  serial::ByteWriter out_;
};

}  // namespace

std::uint32_t fingerprint_of(const cascade::Cascade& cascade) {
  const Alphabet& alphabet = cascade.alphabet;
  Describer describer;
  describer.add(alphabet.fields, alphabet.tests, alphabet.conditions, alphabet.processes, alphabet.families,
                alphabet.channels, cascade.gossip, cascade.queries, cascade.wires, cascade.stages,
                cascade.rules, cascade.assumptions, cascade.finals, cascade.lets);
  return describer.fingerprint();
}

}  // namespace hearsay::api

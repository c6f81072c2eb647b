// A comparison of two terms at one event.
#include "run/data/operator.h"

namespace hearsay::run::data {
namespace {

class RelationOperator final : public Operator {
 public:
  RelationOperator(std::uint32_t index, Terms& terms)
      : relation_(terms.cascade().data.operators[index].relation), terms_(terms) {}

  void run(const Lanes& lanes) override {
    lanes.for_each(
        [&](std::size_t word) { return lanes.needed()[word]; },
        [&](std::uint32_t bit) { or_bit(lanes.outputs[0], bit, terms_.holds(relation_, lanes.at(bit))); });
  }
  void serialize(Archive& /*archive*/) override {}

 private:
  Relation relation_;
  Terms& terms_;
};

}  // namespace

std::unique_ptr<Operator> make_relation(std::uint32_t index, Terms& terms) {
  return std::make_unique<RelationOperator>(index, terms);
}

}  // namespace hearsay::run::data

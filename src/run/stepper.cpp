#include "run/stepper.h"

#include <algorithm>
#include <array>

#include "cascade/step_stage.h"

namespace hearsay::run {

using cascade::no_family;
using cascade::Stage;
using cascade::WireKind;

Stepper::Stepper(const cascade::Cascade& cascade, const Layout& layout, DataStages* data)
    : cascade_(cascade),
      layout_(layout),
      data_(data),
      gossip_(make_gossip(cascade)),
      rows_(layout.carriers()),
      values_(cascade.wires.size()),
      answers_(words_for(cascade.queries.size())),
      no_tests_(words_for(cascade.alphabet.tests.size())) {
  for (std::size_t carrier = 0; carrier < rows_.size(); ++carrier) {
    const std::size_t room = carrier < cascade.alphabet.processes.size() ? 1 : word_bits;
    rows_[carrier].read.reserve(room);
    rows_[carrier].written.reserve(room);
  }
  std::size_t widest = 1;
  for (const Stage& stage : cascade.stages) widest = std::max(widest, words_for(stage.outputs));
  old_.resize(widest);
  new_.resize(widest);
}

void Stepper::step(const Word* tests, std::span<const RowAccess> accesses) {
  gather(accesses);
  if (gossip_) {
    std::ranges::fill(answers_, 0);
    gossip_->step(accesses, answers_.data());
  }
  for (std::uint32_t index = 0; index < cascade_.wires.size(); ++index) evaluate(index, tests);
  for (const RowAccess& access : accesses) {
    rows_[layout_.number(access.carrier)].read.clear();
    rows_[layout_.number(access.carrier)].written.clear();
  }
}

void Stepper::close(std::span<const RowAccess> accesses, std::span<const std::uint32_t> member_count_wires) {
  member_count_wires_ = member_count_wires;
  step(no_tests_.data(), accesses);
  member_count_wires_ = {};
}

void Stepper::gather(std::span<const RowAccess> accesses) {
  width_ = 1;
  for (const RowAccess& access : accesses) {
    Rows& rows = rows_[layout_.number(access.carrier)];
    if (access.reads) rows.read.push_back(access.row);
    if (access.writes) rows.written.push_back(access.row);
    if (access.carrier.kind == Carrier::Kind::family) width_ = std::max(width_, words_for(rows.read.size()));
  }
  if (values_.size() < width_ * cascade_.wires.size()) values_.resize(width_ * cascade_.wires.size());
}

void Stepper::fill(std::uint32_t wire, bool value) {
  for (std::size_t at = 0; at < width_; ++at) values_[wire * width_ + at] = value ? ~Word{0} : 0;
}

void Stepper::evaluate(std::uint32_t index, const Word* tests) {
  const cascade::Wire& wire = cascade_.wires[index];
  Word* out = &values_[index * width_];
  switch (wire.kind) {
    case WireKind::constant: return fill(index, true);
    case WireKind::test: return fill(index, get_bit(tests, wire.a));
    case WireKind::on_process: return fill(index, !rows_[wire.a].read.empty());
    case WireKind::gossip: return fill(index, get_bit(answers_.data(), wire.a));
    case WireKind::member_count: return fill(index, std::ranges::count(member_count_wires_, index) != 0);
    case WireKind::conjunction:
      for (std::size_t at = 0; at < width_; ++at) out[at] = word(wire.left(), at) & word(wire.right(), at);
      return;
    case WireKind::difference:
      for (std::size_t at = 0; at < width_; ++at) out[at] = word(wire.left(), at) ^ word(wire.right(), at);
      return;
    case WireKind::some_member: {
      const std::size_t members = rows_[layout_.number(Carrier::family(wire.a))].read.size();
      Word found = 0;
      for (std::size_t at = 0; at < words_for(members); ++at) {
        found |= word(wire.right(), at) & low_bits(members - at * word_bits);
      }
      return fill(index, found != 0);
    }
    case WireKind::output:
      if (wire.b == 0) run(cascade_.stages[wire.a]);
  }
}

void Stepper::run_data(const Stage& stage) {
  for (std::uint32_t k = 0; k < stage.outputs; ++k) fill(stage.first_output + k, false);
  if (data_ == nullptr) return;
  data_inputs_.clear();
  for (const cascade::Signal input : stage.inputs)
    data_inputs_.push_back({&values_[input.wire() * width_], input.inverted() ? ~Word{0} : 0});
  Word* first = &values_[stage.first_output * width_];
  const std::array<Word*, 2> outputs{first, first + width_};
  data_->run(stage, 1, data_inputs_, std::span(outputs).first(stage.outputs));
  for (std::uint32_t k = 0; k < stage.outputs && stage.family == no_family; ++k)
    fill(stage.first_output + k, get_bit(outputs[k], 0));
}

void Stepper::run(const Stage& stage) {
  if (stage.kind == cascade::StageKind::data) return run_data(stage);
  if (stage.family == no_family) {
    run_lane(stage, 0);
    for (std::uint32_t k = 0; k < stage.outputs; ++k) fill(stage.first_output + k, get_bit(old_.data(), k));
    return;
  }
  const std::size_t members = rows_[layout_.number(Carrier::family(stage.family))].read.size();
  for (std::size_t member = 0; member < members; ++member) {
    run_lane(stage, member);
    for (std::uint32_t k = 0; k < stage.outputs; ++k) {
      put_bit(&values_[(stage.first_output + k) * width_], member, get_bit(old_.data(), k));
    }
  }
}

void Stepper::run_lane(const Stage& stage, std::size_t member) {
  // A stage of a family sees one member's row; any other sees all the rows on its carriers.
  const auto visible = [&](const std::vector<Word*>& rows) {
    return stage.family == no_family ? std::span(rows) : std::span(rows).subspan(member, 1);
  };
  for (std::size_t at = 0; at < words_for(stage.outputs); ++at) old_[at] = new_[at] = 0;
  for (std::uint32_t bit = 0; bit < stage.bits(); ++bit) {
    for (const Word* row : visible(rows_[layout_.number(stage.carrier_of(bit))].read)) {
      or_bit(old_.data(), bit, get_bit(row, layout_.place(stage.first_output + bit)));
    }
  }
  const auto input = [&](std::size_t k) { return value(stage.inputs[k], member); };
  cascade::step_stage(stage, input, old_.data(), new_.data());
  for (std::uint32_t bit = 0; bit < stage.bits(); ++bit) {
    for (Word* row : visible(rows_[layout_.number(stage.carrier_of(bit))].written)) {
      put_bit(row, layout_.place(stage.first_output + bit), get_bit(new_.data(), bit));
    }
  }
}

}  // namespace hearsay::run

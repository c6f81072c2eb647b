// The engine that takes a whole batch through one stage after another, which a feed-forward cascade allows.
#include <algorithm>
#include <stdexcept>

#include "run/block/plan.h"
#include "run/block/stage.h"
#include "run/engine.h"
#include "run/gossip/gossip.h"

namespace hearsay::run {
namespace {

using cascade::StageKind;

class DataBlockStage final : public BlockStage {
 public:
  DataBlockStage(const cascade::Stage& stage, DataStages& data) : stage_(stage), data_(data) {}
  void run(const Block& block) override { data_.run(stage_, block.batch.count, block.inputs, block.outputs); }

 private:
  const cascade::Stage& stage_;
  DataStages& data_;
};

/// Null for a reset or toggle stage on a process, which is one call of a kernel.
std::unique_ptr<BlockStage> make_block_stage(const cascade::Stage& stage, const Layout& layout,
                                             DataStages* data) {
  const bool on_processes = stage.carrier_of(stage.outputs - 1).kind == Carrier::Kind::process;
  switch (stage.kind) {
    case StageKind::table:
    case StageKind::lookup: return make_table_stage(stage, layout);
    case StageKind::reset:
    case StageKind::toggle: return on_processes ? nullptr : make_member_bit_stage(stage, layout);
    case StageKind::data:
      if (data == nullptr) throw std::logic_error("a data stage has nothing to run it");
      return std::make_unique<DataBlockStage>(stage, *data);
    case StageKind::path: break;
  }
  if (std::unique_ptr<BlockStage> table = make_tabulated_path_stage(stage, layout)) return table;
  return on_processes ? make_process_path_stage(stage, layout) : make_linked_path_stage(stage, layout);
}

class BlockEngine final : public Engine {
 public:
  BlockEngine(const cascade::Cascade& cascade, const Layout& layout,
              const std::vector<cascade::Signal>& watched, DataStages* data)
      : cascade_(cascade),
        layout_(layout),
        plan_(plan_blocks(cascade, watched)),
        kernels_(supported_kernels().front()),
        gossip_(make_gossip(cascade)),
        answers_(words_for(cascade.queries.size())),
        columns_(plan_.columns),
        one_each_(cascade.alphabet.families.size()) {
    stages_.reserve(cascade.stages.size());
    for (const cascade::Stage& stage : cascade.stages)
      stages_.push_back(make_block_stage(stage, layout, data));
  }

  void run(const order::Batch& batch, States& states, BitColumns& values) override {
    values.reset(plan_.watched.size(), batch.count);
    if (batch.count == 0) return;
    bind(batch);
    if (gossip_) answer_queries(batch, states);
    for (const Operation& operation : plan_.operations) perform(operation, batch, states);
    const std::size_t words = values.stride();
    for (std::size_t k = 0; k < plan_.watched.size(); ++k) {
      kernels_.conjoin(input(plan_.watched[k]), {ones_.data()}, values.column(k), words);
      values.column(k)[words - 1] &= low_bits(batch.count - (words - 1) * word_bits);
    }
  }

 private:
  Column input(Operand operand) const {
    return {columns_[operand.wire()], operand.inverted() ? ~Word{0} : 0};
  }
  Word* output(std::uint32_t number) { return computed_ + (number - plan_.first_query) * stride_; }

  void bind(const order::Batch& batch) {
    std::size_t lanes = batch.count;
    for (std::size_t family = 0; family < batch.families.size(); ++family) {
      const std::vector<order::Link>& links = batch.families[family].members;
      lanes = std::max(lanes, links.size());
      one_each_[family] = order::one_link_each(links, batch.count);
    }
    if (words_for(lanes) > stride_) allocate(words_for(lanes));
    for (std::uint32_t test = 0; test < cascade_.alphabet.tests.size(); ++test) {
      columns_[plan_.first_test + test] = batch.tests.column(test);
    }
    for (std::uint32_t process = 0; process < cascade_.alphabet.processes.size(); ++process) {
      columns_[plan_.first_process + process] = batch.on.column(process);
    }
  }

  void allocate(std::size_t words) {
    // Columns begin on cache carriers, an odd number apart so that they spread over the cache's sets.
    constexpr std::size_t line_words = 8;
    stride_ = ((words + line_words - 1) / line_words | 1) * line_words;
    storage_.assign((plan_.columns - plan_.first_query) * stride_ + line_words, 0);
    computed_ =
        storage_.data() + (-reinterpret_cast<std::uintptr_t>(storage_.data()) / sizeof(Word)) % line_words;
    ones_.assign(stride_, ~Word{0});
    columns_[0] = ones_.data();
    for (std::uint32_t number = plan_.first_query; number < plan_.columns; ++number)
      columns_[number] = output(number);
  }

  void answer_queries(const order::Batch& batch, States& states) {
    const std::size_t queries = cascade_.queries.size();
    std::fill_n(computed_, queries * stride_, 0);
    accesses_.start(batch, states);
    for (std::size_t event = 0; event < batch.count; ++event) {
      std::ranges::fill(answers_, 0);
      gossip_->step(accesses_.next(), answers_.data());
      for_each_bit(answers_.data(), queries, [&](std::size_t q) { or_bit(computed_ + q * stride_, event); });
    }
  }

  void perform(const Operation& operation, const order::Batch& batch, States& states) {
    const Operand* operands = &plan_.operands[operation.first];
    Word* out = output(operands[operation.inputs].wire());
    const bool per_event = operation.family == cascade::no_family;
    const std::size_t lanes = per_event ? batch.count : batch.families[operation.family].members.size();
    switch (operation.kind) {
      case Operation::Kind::conjoin:
        return kernels_.conjoin(input(operands[0]), input(operands[1]), out, words_for(lanes));
      case Operation::Kind::differ:
        return kernels_.differ(input(operands[0]), input(operands[1]), out, words_for(lanes));
      case Operation::Kind::spread:
      case Operation::Kind::gather: return change_lanes(operation, batch, input(operands[0]), out);
      case Operation::Kind::stage: break;
    }
    if (!stages_[operation.stage])
      return run_process_bit(cascade_.stages[operation.stage], operands, batch, states, out);
    inputs_.clear();
    outputs_.clear();
    for (std::uint32_t k = 0; k < operation.inputs; ++k) inputs_.push_back(input(operands[k]));
    for (std::uint32_t k = 0; k < operation.outputs; ++k)
      outputs_.push_back(output(operands[operation.inputs + k].wire()));
    stages_[operation.stage]->run({batch, states, kernels_, lanes, inputs_, outputs_, numbers_});
  }

  void run_process_bit(const cascade::Stage& stage, const Operand* operands, const order::Batch& batch,
                       States& states, Word* out) const {
    Word* row = states[stage.carrier].row(0);
    const std::uint32_t place = layout_.place(stage.first_output);
    const Word* on = batch.on.column(stage.carrier.index);
    const std::size_t words = words_for(batch.count);
    const bool state = get_bit(row, place);
    put_bit(row, place,
            stage.kind == StageKind::reset
                ? kernels_.reset(on, input(operands[0]), input(operands[1]), state, out, words)
                : kernels_.toggle(on, input(operands[0]), state, out, words));
  }

  void change_lanes(const Operation& operation, const order::Batch& batch, Column in, Word* out) const {
    if (one_each_[operation.family]) return kernels_.conjoin(in, {ones_.data()}, out, words_for(batch.count));
    const std::vector<order::Link>& links = batch.families[operation.family].members;
    std::fill_n(out, words_for(std::max(batch.count, links.size())), 0);
    if (operation.kind == Operation::Kind::spread) {
      for (std::size_t lane = 0; lane < links.size(); ++lane) or_bit(out, lane, in.bit(links[lane].event));
    } else {
      for (std::size_t lane = 0; lane < links.size(); ++lane) or_bit(out, links[lane].event, in.bit(lane));
    }
  }

  const cascade::Cascade& cascade_;
  const Layout& layout_;
  BlockPlan plan_;
  Kernels kernels_;
  std::vector<std::unique_ptr<BlockStage>> stages_;
  std::unique_ptr<Gossip> gossip_;
  RowFinder accesses_;
  std::vector<Word> answers_;

  std::vector<const Word*> columns_;
  std::vector<Word> storage_;
  Word* computed_ = nullptr;
  std::size_t stride_ = 0;
  std::vector<Word> ones_;
  std::vector<bool> one_each_;  ///< By family: its lanes are the events.
  std::vector<Column> inputs_;
  std::vector<Word*> outputs_;
  std::vector<std::uint32_t> numbers_;
};

}  // namespace

std::unique_ptr<Engine> make_block_engine(const cascade::Cascade& cascade, const Layout& layout,
                                          const std::vector<cascade::Signal>& watched, DataStages* data) {
  return std::make_unique<BlockEngine>(cascade, layout, watched, data);
}

}  // namespace hearsay::run

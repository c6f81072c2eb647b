// Table and lookup stages: the input columns are turned into a letter for each lane, and the states back.
#include <utility>

#include "cascade/step_stage.h"
#include "run/block/stage.h"

namespace hearsay::run {
namespace {

class TableStage final : public BlockStage {
 public:
  TableStage(cascade::Stage stage, std::uint32_t place) : stage_(std::move(stage)), place_(place) {}

  void run(const Block& block) override {
    const std::span<std::uint32_t> numbers = block.letters();
    if (stage_.kind == cascade::StageKind::lookup) {
      for (std::uint32_t& number : numbers) number = stage_.table[number];
    } else if (stage_.carrier.kind == Carrier::Kind::family) {
      run_members(block, numbers);
    } else {
      run_line(block, numbers);
    }
    block.output_numbers();
    if (stage_.kind == cascade::StageKind::lookup || stage_.carrier.kind != Carrier::Kind::process) return;
    for (Word* output : block.outputs) {
      block.kernels.conjoin({output}, {block.batch.on.column(stage_.carrier.index)}, output, block.words());
    }
  }

 private:
  // Each of these replaces a lane's letter by the state before it.
  void run_line(const Block& block, std::span<std::uint32_t> numbers) const {
    Word* row = block.states[stage_.carrier].row(0);
    const std::uint32_t* table = stage_.table.data();
    const std::size_t states = stage_.states;
    auto state = static_cast<std::uint32_t>(get_bits(row, place_, stage_.outputs));
    const auto step = [&](std::size_t event) {
      const std::uint32_t* next = table + numbers[event] * states;
      numbers[event] = state;
      state = next[state];
    };
    if (stage_.carrier.kind == Carrier::Kind::process) {
      for_each_bit(block.batch.on.column(stage_.carrier.index), block.lanes, step);
    } else {
      for (std::size_t event = 0; event < block.lanes; ++event) step(event);
    }
    put_bits(row, place_, stage_.outputs, state);
  }

  void run_members(const Block& block, std::span<std::uint32_t> numbers) const {
    RowTable& rows = block.states[stage_.carrier];
    const std::vector<order::Link>& links = block.batch.families[stage_.family].members;
    for (std::size_t lane = 0; lane < links.size(); ++lane) {
      Word* row = rows.row(links[lane].slot);
      const Word state = get_bits(row, place_, stage_.outputs);
      put_bits(row, place_, stage_.outputs, stage_.table[std::size_t{numbers[lane]} * stage_.states + state]);
      numbers[lane] = state;
    }
  }

  cascade::Stage stage_;
  std::uint32_t place_;
};

}  // namespace

std::unique_ptr<BlockStage> make_table_stage(const cascade::Stage& stage, const Layout& layout) {
  return std::make_unique<TableStage>(stage, layout.place(stage.first_output));
}

std::vector<std::uint32_t> tabulate(const cascade::Stage& stage) {
  // Larger tables would push each other out of the first-level cache.
  constexpr std::size_t most_index_bits = 11;
  if (stage.inputs.size() + stage.outputs > most_index_bits) return {};
  std::vector<std::uint32_t> table;
  for (Word letter = 0; letter < Word{1} << stage.inputs.size(); ++letter) {
    for (Word state = 0; state < Word{1} << stage.outputs; ++state) {
      Word next = 0;
      cascade::step_stage(stage, [&](std::size_t k) { return get_bit(&letter, k); }, &state, &next);
      table.push_back(next);
    }
  }
  return table;
}

std::unique_ptr<BlockStage> make_tabulated_path_stage(const cascade::Stage& stage, const Layout& layout) {
  if (!stage.localized()) return nullptr;
  cascade::Stage table = stage;
  table.kind = cascade::StageKind::table;
  table.table = tabulate(stage);
  if (table.table.empty()) return nullptr;
  table.states = 1U << stage.outputs;
  return std::make_unique<TableStage>(std::move(table), layout.place(stage.first_output));
}

}  // namespace hearsay::run

// One stage run over a whole batch. Each kind of stage and of carrier has its own way.
#pragma once

#include <memory>
#include <span>

#include "run/block/kernels.h"
#include "run/states.h"

namespace hearsay::run {

struct Block {
  const order::Batch& batch;
  States& states;
  const Kernels& kernels;
  std::size_t lanes;  ///< The batch's events, or for a stage of a family its links.
  std::span<const Column> inputs;
  std::span<Word* const> outputs;
  std::vector<std::uint32_t>& numbers;  ///< Scratch space.

  std::size_t words() const { return words_for(lanes); }

  /// Turns the input columns into a number for each lane.
  std::span<std::uint32_t> letters() const {
    numbers.assign(words() * word_bits, 0);
    for (std::size_t k = 0; k < inputs.size(); ++k)
      kernels.unpack(inputs[k], 1U << k, numbers.data(), words());
    return {numbers.data(), lanes};
  }

  /// Turns whatever now stands in place of the letters into the output columns.
  void output_numbers() const {
    for (std::size_t k = 0; k < outputs.size(); ++k)
      kernels.pack(numbers.data(), 1U << k, outputs[k], words());
  }
};

class BlockStage {
 public:
  virtual ~BlockStage() = default;
  virtual void run(const Block& block) = 0;
};

/// A small path stage's next bits, at [letter << outputs | bits]. Empty for a large one.
std::vector<std::uint32_t> tabulate(const cascade::Stage& stage);

/// A reset or toggle stage on a family or a channel.
std::unique_ptr<BlockStage> make_member_bit_stage(const cascade::Stage& stage, const Layout& layout);
/// A table or lookup stage.
std::unique_ptr<BlockStage> make_table_stage(const cascade::Stage& stage, const Layout& layout);
/// A small localized path stage, as a table. Null for any other path stage.
std::unique_ptr<BlockStage> make_tabulated_path_stage(const cascade::Stage& stage, const Layout& layout);
/// A path stage whose bits are all on processes.
std::unique_ptr<BlockStage> make_process_path_stage(const cascade::Stage& stage, const Layout& layout);
/// Any path stage.
std::unique_ptr<BlockStage> make_linked_path_stage(const cascade::Stage& stage, const Layout& layout);

}  // namespace hearsay::run

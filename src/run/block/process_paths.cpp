// Path stages on processes, 64 events at a time.
//
// Given the other bits' columns, each bit is a reset stage. So run them all as reset stages until no column
// grows. The terms are monotone and look strictly backwards, so this ends at the one right answer, after a
// round for each hop between bits that a path makes within the 64 events.
#include <algorithm>

#include "run/block/stage.h"

namespace hearsay::run {
namespace {

class ProcessPath final : public BlockStage {
 public:
  ProcessPath(const cascade::Stage& stage, const Layout& layout)
      : stage_(stage), layout_(layout), cells_(stage.outputs) {
    for (const cascade::Term& term : stage.terms) {
      for (const std::uint32_t cell : term.to) {
        if (std::ranges::binary_search(term.from, cell)) loops_.push_back({cell, term.guard});
      }
    }
  }

  void run(const Block& block) override {
    for (std::uint32_t k = 0; k < cells_.size(); ++k) cells_[k].after = get_bit(row(block, k), place(k));
    for (std::size_t at = 0; at < block.words(); ++at) {
      for (std::uint32_t k = 0; k < cells_.size(); ++k) {
        cells_[k] = {.on = block.batch.on.column(stage_.cells[k].index)[at], .state = cells_[k].after};
      }
      for (const auto [cell, guard] : loops_) cells_[cell].keep |= block.inputs[guard][at];
      do {
        apply_terms(block, at);
      } while (scan());
      for (std::uint32_t k = 0; k < cells_.size(); ++k) block.outputs[k][at] = cells_[k].before;
    }
    for (std::uint32_t k = 0; k < cells_.size(); ++k) put_bit(row(block, k), place(k), cells_[k].after);
  }

 private:
  struct Cell {
    Word on = 0;
    Word set = 0;
    Word keep = 0;
    Word before = 0;
    bool state = false;  ///< Before the 64 events, and after them.
    bool after = false;
  };
  struct Loop {
    std::uint32_t cell;
    std::uint32_t guard;
  };

  Word* row(const Block& block, std::uint32_t cell) const { return block.states[stage_.cells[cell]].row(0); }
  std::uint32_t place(std::uint32_t cell) const { return layout_.place(stage_.first_output + cell); }

  void apply_terms(const Block& block, std::size_t at) {
    for (const cascade::Term& term : stage_.terms) {
      Word fires = term.from.empty() ? ~Word{0} : 0;
      for (const std::uint32_t cell : term.from) fires |= cells_[cell].before;
      fires &= block.inputs[term.guard][at];
      for (const std::uint32_t cell : term.to) cells_[cell].set |= fires;
    }
  }

  /// Whether a column grew.
  bool scan() {
    Word grown = 0;
    for (Cell& cell : cells_) {
      cell.after = cell.state;
      const Word before = reset_word(cell.on, cell.set, cell.keep, cell.after);
      grown |= before ^ cell.before;
      cell.before = before;
    }
    return grown != 0;
  }

  const cascade::Stage& stage_;
  const Layout& layout_;
  std::vector<Cell> cells_;
  std::vector<Loop> loops_;
};

}  // namespace

std::unique_ptr<BlockStage> make_process_path_stage(const cascade::Stage& stage, const Layout& layout) {
  return std::make_unique<ProcessPath>(stage, layout);
}

}  // namespace hearsay::run

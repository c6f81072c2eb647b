// Path stages that reach members or messages. Lane by lane, the stage's bits are read from the rows as a
// mask, sent through the terms, and written back.
#include <algorithm>
#include <array>
#include <map>

#include "run/block_stage.h"

namespace hearsay::run {
namespace {

/// With `small`, the masks are single words and stay in registers.
template <bool small>
class LinkedPath final : public BlockStage {
 public:
  LinkedPath(const cascade::Stage& stage, const Layout& layout)
      : stage_(stage), old_(words_for(stage.outputs)), new_(old_.size()) {
    for (std::uint32_t cell = 0; cell < stage.outputs; ++cell) {
      if (cell % word_bits == 0 || stage.cells[cell] != stage.cells[cell - 1]) {
        pieces_.push_back({stage.cells[cell], cell, layout.place(stage.first_output + cell)});
      }
      ++pieces_.back().bits;
    }
    for (const cascade::Term& term : stage.terms) {
      for (const auto& [to_word, to] : masks(term.to)) {
        if (term.from.empty()) moves_.push_back({term.guard, 0, to_word, 0, to});
        for (const auto& [from_word, from] : masks(term.from))
          moves_.push_back({term.guard, from_word, to_word, from, to});
      }
    }
  }

  void run(const Block& block) override {
    for (Word* output : block.outputs) std::fill_n(output, block.words(), 0);
    for (Piece& piece : pieces_) connect(block, piece);
    for (std::uint32_t lane = 0; lane < block.lanes; ++lane) {
      std::array<Word, 2> registers{};
      Word* old_bits = small ? registers.data() : old_.data();
      Word* new_bits = small ? registers.data() + 1 : new_.data();
      if (!small) {
        std::ranges::fill(old_, 0);
        std::ranges::fill(new_, 0);
      }
      for (Piece& piece : pieces_) read(piece, lane, old_bits[word(piece.first_cell / word_bits)]);
      for (const Move& move : moves_) {
        const bool live = move.from == 0 || (old_bits[word(move.from_word)] & move.from) != 0;
        const Word fires = static_cast<Word>(live) & static_cast<Word>(block.inputs[move.guard].bit(lane));
        new_bits[word(move.to_word)] |= move.to & -fires;
      }
      for (Piece& piece : pieces_) write(piece, lane, new_bits[word(piece.first_cell / word_bits)]);
      for (std::size_t cell = 0; cell < block.outputs.size(); ++cell) {
        or_bit(block.outputs[cell], lane, (old_bits[word(cell / word_bits)] >> cell % word_bits & 1) != 0);
      }
    }
  }

 private:
  /// Adjacent cells of one line, within one word of the masks.
  struct Piece {
    Line line;
    std::uint32_t first_cell = 0;
    std::uint32_t place = 0;
    std::uint32_t bits = 0;
    RowTable* rows = nullptr;
    std::span<const order::Link> reads;  ///< Those not yet used.
    std::span<const order::Link> writes;
    std::vector<order::Link> made_links;
  };
  /// A term, cut down to one word of each mask.
  struct Move {
    std::uint32_t guard;
    std::uint32_t from_word;
    std::uint32_t to_word;
    Word from;
    Word to;
  };

  static std::size_t word(std::size_t index) { return small ? 0 : index; }

  static std::map<std::uint32_t, Word> masks(const std::vector<std::uint32_t>& cells) {
    std::map<std::uint32_t, Word> words;
    for (const std::uint32_t cell : cells) or_bit(&words[cell / word_bits], cell % word_bits);
    return words;
  }

  void connect(const Block& block, Piece& piece) const {
    const std::uint32_t index = piece.line.index;
    piece.rows = &block.states[piece.line];
    piece.made_links.clear();
    if (piece.line.kind == Line::Kind::channel) {
      piece.reads = block.batch.channels[index].receives;
      piece.writes = block.batch.channels[index].sends;
    } else if (piece.line.kind == Line::Kind::process) {
      for_each_bit(block.batch.on.column(index), block.lanes,
                   [&](std::uint32_t event) { piece.made_links.push_back({event, 0}); });
      piece.reads = piece.writes = piece.made_links;
    } else if (stage_.family == cascade::no_family) {
      piece.reads = piece.writes = block.batch.families[index].members;
    } else {
      piece.made_links = block.batch.families[index].members;
      for (std::uint32_t lane = 0; lane < block.lanes; ++lane) piece.made_links[lane].event = lane;
      piece.reads = piece.writes = piece.made_links;
    }
  }

  static void read(Piece& piece, std::uint32_t lane, Word& bits) {
    for (auto& links = piece.reads; !links.empty() && links[0].event == lane; links = links.subspan(1)) {
      bits |= get_bits(piece.rows->row(links[0].slot), piece.place, piece.bits)
              << piece.first_cell % word_bits;
    }
  }

  static void write(Piece& piece, std::uint32_t lane, Word bits) {
    for (auto& links = piece.writes; !links.empty() && links[0].event == lane; links = links.subspan(1)) {
      put_bits(piece.rows->row(links[0].slot), piece.place, piece.bits, bits >> piece.first_cell % word_bits);
    }
  }

  const cascade::Stage& stage_;
  std::vector<Piece> pieces_;
  std::vector<Move> moves_;
  std::vector<Word> old_;
  std::vector<Word> new_;
};

}  // namespace

std::unique_ptr<BlockStage> make_linked_path_stage(const cascade::Stage& stage, const Layout& layout) {
  if (stage.outputs <= word_bits) return std::make_unique<LinkedPath<true>>(stage, layout);
  return std::make_unique<LinkedPath<false>>(stage, layout);
}

}  // namespace hearsay::run

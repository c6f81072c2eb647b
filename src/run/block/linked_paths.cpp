// Path stages that reach members or messages. Lane by lane, the stage's bits are read from the rows as a
// mask, sent through the terms, and written back.
#include <algorithm>
#include <array>
#include <map>

#include "run/block/stage.h"

namespace hearsay::run {
namespace {

/// The word that each lane touches on one carrier. Whether an event sends or receives is hard to predict, so
/// a lane with no link gets a spare word, and only a lane's second and later links cost a branch.
class Targets {
 public:
  void start(std::size_t lanes) {
    first_.assign(lanes, &spare_);
    others_.clear();
    next_other_ = 0;
  }

  /// By ascending lane.
  void add(std::uint32_t lane, Word* word) {
    if (first_[lane] != &spare_) return add_other(lane, word);
    first_[lane] = word;
  }

  bool one_at_most() const { return others_.empty(); }
  Word* const* firsts() const { return first_.data(); }

  /// Once for each lane, in order.
  template <class Visit>
  void visit(std::uint32_t lane, Visit touch) {
    touch(*first_[lane]);
    for (; next_other_ < others_.size() && others_[next_other_].first == lane; ++next_other_)
      touch(*others_[next_other_].second);
  }

 private:
  // Out of carrier, so that add() is inlined.
  [[gnu::noinline]] void add_other(std::uint32_t lane, Word* word) { others_.emplace_back(lane, word); }

  Word spare_ = 0;
  std::vector<Word*> first_;
  std::vector<std::pair<std::uint32_t, Word*>> others_;
  std::size_t next_other_ = 0;
};

/// With `small`, the masks are single words and stay in registers.
template <bool small>
class LinkedPath final : public BlockStage {
 public:
  LinkedPath(const cascade::Stage& stage, const Layout& layout)
      : stage_(stage), table_(tabulate(stage)), old_(words_for(stage.outputs)), new_(old_.size()) {
    for (std::uint32_t cell = 0; cell < stage.outputs; ++cell) {
      const std::uint32_t place = layout.place(stage.first_output + cell);
      if (cell % word_bits == 0 || place % word_bits == 0 || stage.cells[cell] != stage.cells[cell - 1]) {
        pieces_.push_back({stage.cells[cell], cell, place});
      }
      or_bit(&pieces_.back().mask, place % word_bits);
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
    for (Piece& piece : pieces_) connect(block, piece);
    const auto simple = [](const Piece& piece) {
      return piece.reads.one_at_most() && piece.writes.one_at_most();
    };
    if (!table_.empty() && std::ranges::all_of(pieces_, simple)) {
      if (pieces_.size() == 2) return run_table<2>(block);
      if (pieces_.size() == 3) return run_table<3>(block);
    }
    for (Word* output : block.outputs) std::fill_n(output, block.words(), 0);
    for (std::uint32_t lane = 0; lane < block.lanes; ++lane) {
      std::array<Word, 2> registers{};
      Word* old_bits = small ? registers.data() : old_.data();
      Word* new_bits = small ? registers.data() + 1 : new_.data();
      if (!small) {
        std::ranges::fill(old_, 0);
        std::ranges::fill(new_, 0);
      }
      for (Piece& piece : pieces_) old_bits[word(piece.first_cell / word_bits)] |= piece.read(lane);
      for (const Move& move : moves_) {
        const Word live = static_cast<Word>(move.from == 0) |
                          static_cast<Word>((old_bits[word(move.from_word)] & move.from) != 0);
        new_bits[word(move.to_word)] |=
            move.to & -(live & static_cast<Word>(block.inputs[move.guard].bit(lane)));
      }
      for (Piece& piece : pieces_) piece.write(lane, new_bits[word(piece.first_cell / word_bits)]);
      for (std::size_t cell = 0; cell < block.outputs.size(); ++cell) {
        or_bit(block.outputs[cell], lane, (old_bits[word(cell / word_bits)] >> cell % word_bits & 1) != 0);
      }
    }
  }

 private:
  /// Adjacent cells of one carrier, within one word of the row and one word of the masks.
  struct Piece {
    Carrier carrier;
    std::uint32_t first_cell = 0;
    std::uint32_t place = 0;
    Word mask = 0;  ///< In the row's word.
    Targets reads;
    Targets writes;

    Word read(std::uint32_t lane) {
      Word bits = 0;
      reads.visit(lane, [&](const Word& word) { bits |= word; });
      return (bits & mask) >> place % word_bits << first_cell % word_bits;
    }

    void write(std::uint32_t lane, Word bits) {
      bits = bits >> first_cell % word_bits << place % word_bits & mask;
      writes.visit(lane, [&](Word& word) { word = (word & ~mask) | bits; });
    }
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

  // The usual case, such as `before` over hosts and messages, in a loop without a branch.
  template <std::size_t count>
  void run_table(const Block& block) const {
    struct Access {
      Word* const* reads;
      Word* const* writes;
      Word mask;
      int rotation;  ///< From the row's word to the stage's bits.
    };
    std::array<Access, count> accesses{};
    std::ranges::transform(pieces_, accesses.begin(), [](const Piece& piece) {
      return Access{piece.reads.firsts(), piece.writes.firsts(), piece.mask,
                    static_cast<int>(piece.place % word_bits) - static_cast<int>(piece.first_cell)};
    });
    const std::span<std::uint32_t> numbers = block.letters();
    const std::uint32_t* table = table_.data();
    const std::uint32_t bits = stage_.outputs;
    for (std::size_t lane = 0; lane < numbers.size(); ++lane) {
      Word old = 0;
      for (const Access& access : accesses)
        old |= std::rotr(*access.reads[lane] & access.mask, access.rotation);
      const Word next = table[numbers[lane] << bits | old];
      numbers[lane] = old;
      for (const Access& access : accesses) {
        Word& word = *access.writes[lane];
        word = (word & ~access.mask) | (std::rotl(next, access.rotation) & access.mask);
      }
    }
    block.output_numbers();
  }

  void connect(const Block& block, Piece& piece) const {
    const std::uint32_t index = piece.carrier.index;
    RowTable& rows = block.states[piece.carrier];
    const auto word_of = [&](std::uint32_t slot) { return rows.row(slot) + piece.place / word_bits; };
    const auto lies_on = [&](std::uint32_t lane, std::uint32_t slot) {
      piece.reads.add(lane, word_of(slot));
      piece.writes.add(lane, word_of(slot));
    };
    piece.reads.start(block.lanes);
    piece.writes.start(block.lanes);
    if (piece.carrier.kind == Carrier::Kind::channel) {
      for (const auto [event, slot] : block.batch.channels[index].receives)
        piece.reads.add(event, word_of(slot));
      for (const auto [event, slot] : block.batch.channels[index].sends)
        piece.writes.add(event, word_of(slot));
    } else if (piece.carrier.kind == Carrier::Kind::process) {
      for_each_bit(block.batch.on.column(index), block.lanes,
                   [&](std::uint32_t event) { lies_on(event, 0); });
    } else {
      const std::vector<order::Link>& links = block.batch.families[index].members;
      const bool per_member = stage_.family != cascade::no_family;
      for (std::uint32_t k = 0; k < links.size(); ++k)
        lies_on(per_member ? k : links[k].event, links[k].slot);
    }
  }

  const cascade::Stage& stage_;
  std::vector<std::uint32_t> table_;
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

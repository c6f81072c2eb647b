// emit/c/gossip.cpp is this file in C, function for function.
#include "run/gossip/bounded.h"

#include <algorithm>
#include <cassert>
#include <numeric>

namespace hearsay::run {
namespace {

using Cell = std::uint32_t;
using Cells = std::vector<Cell>;

class BoundedGossip final : public Gossip {
 public:
  explicit BoundedGossip(const cascade::Cascade& cascade)
      : shape_(cascade),
        n_(shape_.processes),
        known_(shape_),
        other_(shape_),
        on_(n_),
        position_(n_),
        taken_(shape_.labels() + 2),
        new_ranks_(n_ * shape_.rank_step() + 1) {
    news_.reserve(shape_.owners.size());
  }

  std::size_t bits(Carrier carrier) const override {
    return carrier.kind == Carrier::Kind::process ? shape_.bits() : 0;
  }

  void step(std::span<const RowAccess> accesses, Word* answers) override {
    std::ranges::fill(on_, 0);
    Cell top = 0;  // Above every rank in known_.
    for (const RowAccess& access : accesses) {
      if (access.carrier.kind != Carrier::Kind::process || !access.reads) continue;
      on_[access.carrier.index] = 1;
      unpack(access.row, top == 0 ? known_ : other_);
      if (top != 0) merge(top);
      top += shape_.rank_step();
    }
    if (top == 0) return;
    for (std::size_t q = 0; q < shape_.queries.size(); ++q) {
      const Cell event = known_.ranks[shape_.queries[q].event];
      or_bit(answers, q, event != 0 && event <= known_.ranks[shape_.queries[q].horizon]);
    }
    advance(top);
    renumber(top);
    const Word* packed = nullptr;
    for (const RowAccess& access : accesses) {
      if (access.carrier.kind != Carrier::Kind::process || !access.writes) continue;
      if (packed == nullptr) {
        pack(access.row);
        packed = access.row;
      } else {
        std::copy_n(packed, words_for(shape_.bits()), access.row);
      }
    }
  }

 private:
  struct Knowledge {
    explicit Knowledge(const BoundedGossipShape& shape)
        : labels(shape.labels()), ranks(shape.ranks()), common(shape.processes) {}

    Cells labels;
    Cells ranks;
    Cells common;  ///< In a merge: the rank of each process's last event that both sides know.
  };

  std::size_t diagonal(std::size_t process) const { return process * (n_ + 1); }

  void unpack(const Word* row, Knowledge& into) const {
    std::size_t at = 0;
    const auto read = [&](Cells& cells, std::size_t width) {
      for (Cell& cell : cells) {
        cell = get_bits(row, at, width);
        at += width;
      }
    };
    read(into.labels, shape_.label_bits());
    read(into.ranks, shape_.rank_bits);
  }

  void pack(Word* row) const {
    Word word = 0;
    std::size_t filled = 0;
    const auto write = [&](const Cells& cells, std::size_t width) {
      for (const Word cell : cells) {
        word |= cell << filled;
        filled += width;
        if (filled < word_bits) continue;
        *row++ = word;
        filled -= word_bits;
        word = cell >> (width - filled);
      }
    };
    write(known_.labels, shape_.label_bits());
    write(known_.ranks, shape_.rank_bits);
    if (filled != 0) *row = word;
  }

  void raise(Cells& bound, const Knowledge& side, std::size_t view) const {
    for (std::size_t j = 0; j < n_; ++j) bound[j] = std::max(bound[j], side.ranks[view * n_ + j]);
  }

  void find_common(Knowledge& side, const Knowledge& peer) const {
    std::ranges::fill(side.common, 0);
    for (std::size_t i = 0; i < n_; ++i) {
      bool shared = false;
      for (std::size_t j = 0; j < n_; ++j) shared |= side.labels[diagonal(i)] == peer.labels[diagonal(j)];
      if (shared) raise(side.common, side, i);
    }
  }

  /// Whether the side has an event of the process that its peer lacks.
  bool ahead(const Knowledge& side, std::size_t process) const {
    return side.ranks[diagonal(process)] > side.common[process];
  }

  // Puts a view of other_, which is news to known_, into known_'s order. An event in it that known_ has too
  // lies below a maximal one of that kind, and that is known_'s last(r) for some r.
  void translate(std::size_t view, Cell top) {
    Cell* ranks = &other_.ranks[view * n_];
    std::ranges::fill(position_, 0);
    for (std::size_t r = 0; r < n_; ++r) {
      if (!ahead(known_, r) && other_.common[r] <= ranks[r]) raise(position_, known_, r);
    }
    for (std::size_t j = 0; j < n_; ++j)
      ranks[j] = ranks[j] > other_.common[j] ? top + ranks[j] : position_[j];
  }

  void merge(Cell top) {
    find_common(known_, other_);
    find_common(other_, known_);
    news_.clear();
    for (std::size_t view = 0; view < shape_.owners.size(); ++view) {
      if (ahead(other_, shape_.owners[view])) news_.push_back(view);
    }
    for (const std::size_t view : news_) translate(view, top);
    for (const std::size_t view : news_) {
      std::copy_n(&other_.ranks[view * n_], n_, &known_.ranks[view * n_]);
      if (view < n_) std::copy_n(&other_.labels[view * n_], n_, &known_.labels[view * n_]);
    }
  }

  // There are n² labels in a row, so one of the first n² + 1 numbers is free.
  Cell free_label() {
    const auto owner = static_cast<Cell>(std::ranges::find(on_, 1) - on_.begin());
    std::ranges::fill(taken_, 0);
    for (const Cell label : known_.labels) {
      const Cell number = label >> shape_.owner_bits;
      if ((label & low_bits(shape_.owner_bits)) == owner && number < taken_.size()) taken_[number] = 1;
    }
    const auto number = static_cast<Cell>(std::find(taken_.begin() + 1, taken_.end(), 0) - taken_.begin());
    const Cell label = number << shape_.owner_bits | owner;
    assert(label <= low_bits(shape_.label_bits()) && std::ranges::count(known_.labels, label) == 0);
    return label;
  }

  void advance(Cell top) {
    const Cell label = free_label();
    // The strict views go first, while the diagonal is still that of the event's past.
    for (std::size_t view = shape_.owners.size(); view-- > 0;) {
      if (on_[shape_.owners[view]] == 0) continue;
      for (std::size_t j = 0; j < n_; ++j) {
        const bool itself = view < n_ && on_[j] != 0;
        known_.ranks[view * n_ + j] = itself ? top : known_.ranks[diagonal(j)];
        if (view < n_) known_.labels[view * n_ + j] = itself ? label : known_.labels[diagonal(j)];
      }
    }
  }

  /// Closes the gaps among each process's ranks, none of which is above `top`.
  void renumber(Cell top) {
    assert(std::ranges::max(known_.ranks) <= top);
    for (std::size_t j = 0; j < n_; ++j) {
      std::fill_n(new_ranks_.begin(), top + 1, 0);
      for (std::size_t at = j; at < known_.ranks.size(); at += n_) new_ranks_[known_.ranks[at]] = 1;
      new_ranks_[0] = 0;
      std::partial_sum(new_ranks_.begin(), new_ranks_.begin() + top + 1, new_ranks_.begin());
      for (std::size_t at = j; at < known_.ranks.size(); at += n_)
        known_.ranks[at] = new_ranks_[known_.ranks[at]];
    }
    assert(std::ranges::max(known_.ranks) <= shape_.owners.size());
  }

  BoundedGossipShape shape_;
  std::size_t n_;
  Knowledge known_;
  Knowledge other_;
  std::vector<std::uint8_t> on_;
  std::vector<std::size_t> news_;  ///< The views that a merge takes from other_.
  Cells position_;
  std::vector<std::uint8_t> taken_;
  Cells new_ranks_;
};

}  // namespace

BoundedGossipShape::BoundedGossipShape(const cascade::Cascade& cascade)
    : processes(cascade.alphabet.processes.size()),
      owners(processes),
      owner_bits(bits_for(processes)),
      number_bits(bits_for(labels() + 2)) {
  std::iota(owners.begin(), owners.end(), 0);
  for (const logic::Precedence& query : cascade.queries) {
    std::size_t view = query.first;
    if (query.second) {
      view = std::find(owners.begin() + processes, owners.end(), query.first) - owners.begin();
      if (view == owners.size()) owners.push_back(query.first);
    }
    const std::uint32_t carrier = query.second.value_or(query.first);
    queries.push_back({view * processes + carrier, std::size_t{query.last} * processes + carrier});
  }
  rank_bits = bits_for(owners.size() + 1);
}

std::unique_ptr<Gossip> make_bounded_gossip(const cascade::Cascade& cascade) {
  return std::make_unique<BoundedGossip>(cascade);
}

}  // namespace hearsay::run

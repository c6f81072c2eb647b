#include "emit/c/gossip.h"

#include <fmt/core.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <string_view>

#include "run/gossip/bounded.h"

namespace hearsay::emit {
namespace {

// `@` stands for PREFIX_gossip_. The arguments for each function are in run/gossip/bounded.cpp.
constexpr std::string_view algorithm = R"c(
/* For processes i and j, the last j-event at or before the last known i-event: its label, and its rank among
   the j-events here. Views past the processes look strictly before. 0 is no event. */
typedef struct {
  @cell labels[@processes * @processes];
  @cell ranks[@views * @processes];
  @cell common[@processes]; /* In a merge: the last event of each process that both sides know. */
} @knowledge;

static inline size_t @diagonal(size_t process) { return process * (@processes + 1); }

static inline void @unpack(const uint8_t *row, @knowledge *into) {
  const size_t labels = @processes * @processes;
  uint64_t bits = 0;
  unsigned filled = 0;
  for (size_t at = 0; at < labels + @views * @processes; ++at) {
    const unsigned width = at < labels ? (unsigned)@label_bits : (unsigned)@rank_bits;
    for (; filled < width; filled += 8) bits |= (uint64_t)*row++ << filled;
    *(at < labels ? &into->labels[at] : &into->ranks[at - labels]) = (@cell)(bits & ((UINT64_C(1) << width) - 1));
    bits >>= width;
    filled -= width;
  }
}

static inline void @pack(const @knowledge *known, uint8_t *row) {
  const size_t labels = @processes * @processes;
  uint64_t bits = 0;
  unsigned filled = 0;
  for (size_t at = 0; at < labels + @views * @processes; ++at) {
    bits |= (uint64_t)(at < labels ? known->labels[at] : known->ranks[at - labels]) << filled;
    filled += at < labels ? (unsigned)@label_bits : (unsigned)@rank_bits;
    for (; filled >= 8; filled -= 8, bits >>= 8) *row++ = (uint8_t)bits;
  }
  if (filled != 0) *row = (uint8_t)bits;
}

static inline void @raise(@cell *bound, const @knowledge *side, size_t view) {
  for (size_t j = 0; j < @processes; ++j) {
    if (bound[j] < side->ranks[view * @processes + j]) bound[j] = side->ranks[view * @processes + j];
  }
}

static inline void @find_common(@knowledge *side, const @knowledge *peer) {
  for (size_t j = 0; j < @processes; ++j) side->common[j] = 0;
  for (size_t i = 0; i < @processes; ++i) {
    int shared = 0;
    for (size_t j = 0; j < @processes; ++j) shared |= side->labels[@diagonal(i)] == peer->labels[@diagonal(j)];
    if (shared) @raise(side->common, side, i);
  }
}

static inline int @ahead(const @knowledge *side, size_t process) {
  return side->ranks[@diagonal(process)] > side->common[process];
}

/* Puts a view of `other` into the order of `known`. Events that `known` lacks go above `top`. */
static inline void @translate(const @knowledge *known, @knowledge *other, size_t view, size_t top) {
  @cell *ranks = &other->ranks[view * @processes];
  @cell position[@processes] = {0};
  for (size_t r = 0; r < @processes; ++r) {
    if (!@ahead(known, r) && other->common[r] <= ranks[r]) @raise(position, known, r);
  }
  for (size_t j = 0; j < @processes; ++j) {
    ranks[j] = (@cell)(ranks[j] > other->common[j] ? top + ranks[j] : position[j]);
  }
}

static inline void @merge(@knowledge *known, @knowledge *other, size_t top) {
  int news[@views];
  @find_common(known, other);
  @find_common(other, known);
  for (size_t view = 0; view < @views; ++view) news[view] = @ahead(other, @owner(view));
  for (size_t view = 0; view < @views; ++view) {
    if (news[view]) @translate(known, other, view, top);
  }
  for (size_t at = 0; at < @views * @processes; ++at) {
    if (!news[at / @processes]) continue;
    known->ranks[at] = other->ranks[at];
    if (at < @processes * @processes) known->labels[at] = other->labels[at];
  }
}

static inline size_t @free_label(const @knowledge *known, size_t owner) {
  uint8_t taken[@processes * @processes + 2] = {0};
  size_t first_free = 1;
  for (size_t at = 0; at < @processes * @processes; ++at) {
    const size_t number = (size_t)known->labels[at] >> @owner_bits;
    if (known->labels[at] == (number << @owner_bits | owner) && number < sizeof taken) taken[number] = 1;
  }
  while (taken[first_free]) ++first_free;
  return first_free << @owner_bits | owner;
}

static inline void @advance(@knowledge *known, uint8_t *const rows[], size_t label, size_t top) {
  for (size_t view = @views; view-- > 0;) {
    if (rows[@owner(view)] == NULL) continue;
    for (size_t j = 0; j < @processes; ++j) {
      const int itself = view < @processes && rows[j] != NULL;
      known->ranks[view * @processes + j] = (@cell)(itself ? top : known->ranks[@diagonal(j)]);
      if (view >= @processes) continue;
      known->labels[view * @processes + j] = (@cell)(itself ? label : known->labels[@diagonal(j)]);
    }
  }
}

/* Closes the gaps among each process's ranks, none of which is above `top`. */
static inline void @renumber(@knowledge *known, size_t top) {
  @cell new_ranks[((size_t)@processes << @rank_bits) + 1];
  for (size_t j = 0; j < @processes; ++j) {
    for (size_t rank = 0; rank <= top; ++rank) new_ranks[rank] = 0;
    for (size_t at = j; at < @views * @processes; at += @processes) new_ranks[known->ranks[at]] = 1;
    new_ranks[0] = 0;
    for (size_t rank = 1; rank <= top; ++rank) new_ranks[rank] = (@cell)(new_ranks[rank] + new_ranks[rank - 1]);
    for (size_t at = j; at < @views * @processes; at += @processes) known->ranks[at] = new_ranks[known->ranks[at]];
  }
}

/* One event. rows[i] is NULL unless the event is on process i. */
static inline void @step(uint8_t *const rows[], uint8_t answers[]) {
  @knowledge known, other;
  size_t owner = 0, label, top = (size_t)1 << @rank_bits;
  for (size_t q = 0; q < @queries; ++q) answers[q] = 0;
  while (owner < @processes && rows[owner] == NULL) ++owner;
  if (owner == @processes) return;
  @unpack(rows[owner], &known);
  for (size_t i = owner + 1; i < @processes; ++i) {
    if (rows[i] == NULL) continue;
    @unpack(rows[i], &other);
    @merge(&known, &other, top);
    top += (size_t)1 << @rank_bits;
  }
  for (size_t q = 0; q < @queries; ++q) {
    const @cell event = known.ranks[@event(q)];
    answers[q] = (uint8_t)(event != 0 && event <= known.ranks[@horizon(q)]);
  }
  label = @free_label(&known, owner);
  @advance(&known, rows, label, top);
  @renumber(&known, top);
  for (size_t i = owner; i < @processes; ++i) {
    if (rows[i] != NULL) @pack(&known, rows[i]);
  }
}
)c";

/// A function that gives the number that `value` has for each item.
template <class Items, class Value>
std::string lookup(std::string_view name, const Items& items, Value value) {
  constexpr std::size_t per_line = 16;
  std::string text =
      fmt::format("\nstatic inline size_t @{}(size_t at) {{\n  static const @cell table[] = {{", name);
  for (std::size_t at = 0; at < items.size(); ++at) {
    text += fmt::format("{}{},", at % per_line == 0 ? "\n    " : " ", std::invoke(value, items[at]));
  }
  return text + "\n  };\n  return table[at];\n}\n";
}

}  // namespace

CGossip c_gossip(const cascade::Cascade& cascade, const std::string& prefix) {
  using Shape = run::BoundedGossipShape;
  const Shape shape(cascade);
  const std::uint32_t cell_bits =
      std::max(shape.label_bits(), bits_for(std::size_t{shape.processes} * shape.rank_step() + 1));
  std::string text = fmt::format(
      "/* Bounded gossip, with the reusable labels of Mukund and Sohoni (1997). */\n"
      "enum {{\n  @processes = {},\n  @views = {},\n  @queries = {},\n  @owner_bits = {},\n"
      "  @label_bits = {},\n  @rank_bits = {}\n}};\ntypedef uint{}_t @cell;\n",
      shape.processes, shape.owners.size(), shape.queries.size(), shape.owner_bits, shape.label_bits(),
      shape.rank_bits, std::bit_ceil(std::max(cell_bits, 8U)));
  text += lookup("owner", shape.owners, std::identity());
  text += lookup("event", shape.queries, &Shape::Query::event);
  text += lookup("horizon", shape.queries, &Shape::Query::horizon);
  text += algorithm;

  CGossip result{std::vector<std::size_t>(shape.processes, (shape.bits() + 7) / 8)};
  for (const char letter : text) {
    if (letter == '@') {
      result.definitions += prefix + "_gossip_";
    } else {
      result.definitions += letter;
    }
  }
  return result;
}

}  // namespace hearsay::emit

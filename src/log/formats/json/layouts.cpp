#include "log/formats/json/layouts.h"

#include <algorithm>
#include <cassert>

namespace hearsay::log {

const char* JsonLayouts::read_value(const char* at, const Edge& edge) {
  if (edge.flag_marks != none && json::is_boolean(at)) {
    collector_.add_flag(edge.flag_marks, json::is_true(at));
    return json::boolean_end(at);
  }
  // An object in a leaf's place might hold a field that the spec reads.
  if (edge.slot_count == 0) return *at == '{' ? nullptr : json::skip_value(at, edge.spare_depth);
  if (edge.slot_count == 1 && *at != '[') return values_.read_scalar(at, edge.only_slot);
  return edge.spare_depth == 0 ? nullptr : values_.read(at, {&slots_[edge.first_slot], edge.slot_count});
}

bool JsonLayouts::matches(const Edge& edge, const char* at) const {
  if ((~Sixteen(at).same(Sixteen(edge.head.data())) & edge.head_mask) != 0) return false;
  // No edge holds a zero byte, so the comparison stops within the padding.
  for (std::size_t done = Sixteen::size; done < edge.size; done += Sixteen::size) {
    const std::size_t from = std::min(done, edge.size - Sixteen::size);
    if (Sixteen(at + from).same(Sixteen(&texts_[edge.text + from])) != Sixteen::all) return false;
  }
  return true;
}

const char* JsonLayouts::read(const char* at) {
  const Edge* edges = edges_.data();
  for (std::uint32_t index = edges[0].next; index != none;) {
    const Edge& edge = edges[index];
    if (!matches(edge, at)) {
      index = edge.sibling;
      continue;
    }
    at += edge.size;
    index = edge.next;
    if (index == none) return at;
    at = read_value(at, edge);
    if (at == nullptr) break;
  }
  return nullptr;
}

[[gnu::flatten]] const char* JsonLayouts::read_lines(const char* at, Chunk& chunk) {
  while (const char* stop = read(at)) {
    if (*stop == '\r') ++stop;
    if (*stop != '\n') break;
    chunk.end_record(collector_, at, stop);
    ++chunk.line;
    at = stop + 1;
  }
  return at;
}

// False if the record needs more than a value for each slot: a field is an object, or two members spell its
// path.
bool JsonLayouts::find_leaves(const Value& object, std::vector<std::string_view>& keys,
                              std::vector<bool>& fed, std::vector<Leaf>& leaves) const {
  const Plan& plan = collector_.plan();
  for (const Value& member : Children(object)) {
    keys.push_back(member.key);
    std::vector<std::uint32_t> slots = plan.slots_at(keys);
    const bool is_object = member.kind == Value::Kind::object;
    for (const std::uint32_t slot : slots) {
      if (fed[slot] || (is_object && plan.slots[slot].role != FieldPlan::Role::container)) return false;
      fed[slot] = true;
    }
    if (!is_object) leaves.push_back({&member, keys.size(), std::move(slots)});
    if (is_object && !find_leaves(member, keys, fed, leaves)) return false;
    keys.pop_back();
  }
  return true;
}

// The edge after `parent` with this text, which is added if it is new.
std::uint32_t JsonLayouts::follow(std::uint32_t parent, std::string_view text, const Leaf& leaf) {
  constexpr std::size_t deepest_skip = 16;
  constexpr std::size_t most_siblings = 48;
  assert(!text.empty() && text.find('\0') == std::string_view::npos);
  std::uint32_t* link = &edges_[parent].next;
  // An edge stands before any that is a prefix of it, which would else hide it.
  for (std::size_t passed = 1; *link != none; link = &edges_[*link].sibling, ++passed) {
    if (text == text_of(edges_[*link])) {
      assert(std::ranges::equal(
          leaf.slots, std::span(slots_).subspan(edges_[*link].first_slot, edges_[*link].slot_count)));
      assert(edges_[*link].next == none || leaf.value != nullptr);
      return *link;
    }
    if (text.starts_with(text_of(edges_[*link]))) break;
    if (passed == most_siblings) return none;
  }
  Edge edge{.head_mask = static_cast<std::uint32_t>(low_bits(std::min(text.size(), Sixteen::size))),
            .size = static_cast<std::uint32_t>(text.size()),
            .text = static_cast<std::uint32_t>(texts_.size()),
            .sibling = *link,
            .first_slot = static_cast<std::uint32_t>(slots_.size()),
            .slot_count = static_cast<std::uint32_t>(leaf.slots.size()),
            .only_slot = leaf.slots.empty() ? 0 : leaf.slots.front(),
            .spare_depth = static_cast<std::uint32_t>(std::min(nesting_ - leaf.depth, deepest_skip))};
  if (const FieldPlan& slot = collector_.plan().slots[edge.only_slot]; edge.slot_count == 1 && slot.is_flag())
    edge.flag_marks = slot.marks;
  text.copy(edge.head.data(), edge.head.size());
  texts_ += text;
  slots_.insert(slots_.end(), leaf.slots.begin(), leaf.slots.end());
  *link = edges_.size();
  edges_.push_back(edge);
  return edges_.size() - 1;
}

void JsonLayouts::learn(const Value& object) {
  constexpr std::size_t few_edges = 256;
  constexpr std::size_t most_edges = 4096;
  constexpr std::size_t most_bytes = 1 << 17;
  constexpr std::size_t eager_misses = 256;
  constexpr std::size_t misses_to_forget = 1 << 16;
  // Where misses are the rule, learning from each would only add to their cost.
  ++misses_;
  is_varied_ |= misses_ > eager_misses || edges_.size() > few_edges;
  if (misses_ > eager_misses && misses_ % 16 != 0) return;
  if (misses_ >= misses_to_forget) {
    edges_.assign(1, Edge{});
    texts_.clear();
    slots_.clear();
    misses_ = 0;
  }
  if (edges_.size() + object.descendants > most_edges || texts_.size() + object.raw.size() > most_bytes)
    return;
  std::vector<Leaf> leaves;
  std::vector<std::string_view> keys;
  std::vector<bool> fed(collector_.plan().slots.size());
  if (!find_leaves(object, keys, fed, leaves)) return;

  // Only the first new edge can be refused, since those after it have no siblings.
  std::uint32_t edge = 0;
  const char* from = object.raw.data();
  for (const Leaf& leaf : leaves) {
    edge = follow(edge, {from, leaf.value->raw.data()}, leaf);
    if (edge == none) return;
    from = leaf.value->raw.data() + leaf.value->raw.size();
  }
  follow(edge, {from, object.raw.data() + object.raw.size()}, Leaf{});
}

}  // namespace hearsay::log

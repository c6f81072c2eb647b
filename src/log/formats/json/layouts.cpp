#include "log/formats/json/layouts.h"

#include <algorithm>
#include <cctype>

#include "log/formats/json/json.h"

namespace hearsay::log {
namespace {

// Each skip function returns the end of a valid value, or null if it is invalid or just unusual.

/// The first quote, backslash or control character.
const char* find_string_stop(const char* at) {
  for (;; at += Sixteen::size) {
    const Sixteen bytes(at);
    const std::uint32_t stops = bytes.equal('"') | bytes.equal('\\') | bytes.between(0, 0x1F);
    if (stops != 0) return at + std::countr_zero(stops);
  }
}

[[gnu::noinline]] const char* skip_escape(const char* at) {
  if (at[1] != 'u')
    return std::string_view("\"\\/bfnrt").find(at[1]) == std::string_view::npos ? nullptr : at + 2;
  const bool is_hex = std::all_of(at + 2, at + 6, [](unsigned char c) { return std::isxdigit(c) != 0; });
  const bool is_surrogate = (at[2] | 0x20) == 'd' && at[3] >= '8';
  return is_hex && !is_surrogate ? at + 6 : nullptr;
}

const char* skip_string(const char* at) {
  for (at = find_string_stop(at + 1); *at == '\\'; at = find_string_stop(at)) {
    at = skip_escape(at);
    if (at == nullptr) return nullptr;
  }
  return *at == '"' ? at + 1 : nullptr;
}

/// The digits of a short natural number that ends its member, else 0. No branch depends on its length.
std::size_t natural_size(const char* at) {
  const int digits = std::countr_one(Sixteen(at).between('0', '9'));
  const char next = at[digits];
  const bool leading_zero = ((*at == '0' ? 1 : 0) & (digits != 1 ? 1 : 0)) != 0;
  return !leading_zero && (next == ',' || next == '}') ? digits : 0;
}

// Which boolean stands here cannot be predicted, so none of these three branches on it.
bool is_true(const char* at) { return *at == 't'; }

const char* boolean_end(const char* at) { return at + 5 - (is_true(at) ? 1 : 0); }

bool is_boolean(const char* at) {
  constexpr auto true_word = static_cast<std::uint32_t>(word_of("true"));
  constexpr std::uint64_t false_word = word_of("false");
  const std::uint64_t word = load_word(at);
  return (static_cast<std::uint32_t>(word) == true_word) != ((word & 0xFFFFFFFFFF) == false_word);
}

bool is_null(const char* at) { return std::memcmp(at, "null", 4) == 0; }

const char* skip_spaces(const char* at) {
  while (*at == ' ') ++at;
  return at;
}

/// Calls skip_item for each item between the bracket at `at` and `closer`.
template <class SkipItem>
const char* skip_items(const char* at, char closer, SkipItem&& skip_item) {
  at = skip_spaces(at + 1);
  if (*at == closer) return at + 1;
  while ((at = skip_item(at)) != nullptr) {
    at = skip_spaces(at);
    if (*at != ',') return *at == closer ? at + 1 : nullptr;
    at = skip_spaces(at + 1);
  }
  return nullptr;
}

[[gnu::noinline]] const char* skip_container(const char* at, std::size_t spare_depth);

const char* skip_value(const char* at, std::size_t spare_depth) {
  if (*at == '"') return skip_string(at);
  if (is_boolean(at)) return boolean_end(at);
  if (*at <= '9') {
    const std::size_t size = natural_size(at);
    return size != 0 ? at + size : skip_json_number(at);
  }
  return is_null(at) ? at + 4 : skip_container(at, spare_depth);
}

const char* skip_container(const char* at, std::size_t spare_depth) {
  if (spare_depth == 0) return nullptr;
  if (*at == '[')
    return skip_items(at, ']', [&](const char* item) { return skip_value(item, spare_depth - 1); });
  if (*at != '{') return nullptr;
  return skip_items(at, '}', [&](const char* item) {
    const char* colon = *item == '"' ? skip_string(item) : nullptr;
    return colon == nullptr || *colon != ':' ? nullptr : skip_value(skip_spaces(colon + 1), spare_depth - 1);
  });
}

}  // namespace

const char* JsonLayouts::read_scalar(const char* at, std::uint32_t slot) {
  if (*at == '"') {
    const char* stop = find_string_stop(at + 1);
    if (*stop != '"') return nullptr;
    collector_.add_padded_text(slot, {at + 1, stop});
    return stop + 1;
  }
  if (is_boolean(at)) {
    collector_.add_boolean(slot, is_true(at));
    return boolean_end(at);
  }
  if (*at <= '9') {
    if (const std::size_t size = natural_size(at); size != 0) {
      collector_.add_padded_natural(slot, {at, size});
      return at + size;
    }
    const char* end = skip_json_number(at);
    if (end != nullptr) collector_.add_number(slot, {at, end});
    return end;
  }
  if (!is_null(at)) return nullptr;
  collector_.add(slot, Value{});
  return at + 4;
}

const char* JsonLayouts::read_list(const char* at, std::uint32_t slot) {
  if (collector_.plan().slots[slot].role != FieldPlan::Role::field) return nullptr;
  collector_.add_list(slot, *skip_spaces(at + 1) == ']');
  return skip_items(at, ']', [&](const char* item) { return read_scalar(item, slot); });
}

[[gnu::noinline]] const char* JsonLayouts::read_for_each_slot(const char* at, const Edge& edge) {
  const char* end = nullptr;
  for (std::uint32_t index = 0; index < edge.slot_count; ++index) {
    const std::uint32_t slot = slots_[edge.first_slot + index];
    end = *at == '[' && edge.spare_depth != 0 ? read_list(at, slot) : read_scalar(at, slot);
  }
  return end;
}

const char* JsonLayouts::read_value(const char* at, const Edge& edge) {
  if (edge.flag_marks != none && is_boolean(at)) {
    collector_.add_flag(edge.flag_marks, is_true(at));
    return boolean_end(at);
  }
  // An object in a leaf's place might hold a field that the spec reads.
  if (edge.slot_count == 0) return *at == '{' ? nullptr : skip_value(at, edge.spare_depth);
  return edge.slot_count == 1 && *at != '[' ? read_scalar(at, edge.only_slot) : read_for_each_slot(at, edge);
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

void JsonLayouts::find_leaves(const Value& object, std::size_t depth, std::vector<Leaf>& leaves) {
  for (const Value& member : Children(object)) {
    if (member.kind == Value::Kind::object) {
      find_leaves(member, depth + 1, leaves);
    } else {
      leaves.push_back({&member, depth, {}});
    }
  }
}

// An edge must mean the same in every layout that shares it. It does not if a field is itself an object, or
// if a nested field takes the place of a flat key that came before it; such records are not learnt.
bool JsonLayouts::assign_slots(const Value& object, std::vector<Leaf>& leaves) const {
  const std::vector<FieldPlan>& slots = collector_.plan().slots;
  for (std::uint32_t index = 0; index < slots.size(); ++index) {
    const Value* value = find_field(object, slots[index].field, slots[index].flat);
    if (value == nullptr) continue;
    if (value->kind == Value::Kind::object) return false;
    for (const Value& member : Children(object)) {
      if (member.key == slots[index].flat && &member != value) return false;
    }
    std::ranges::lower_bound(leaves, value, {}, &Leaf::value)->slots.push_back(index);
  }
  return true;
}

// The edge after `parent` with this text, which is added if it is new.
std::uint32_t JsonLayouts::follow(std::uint32_t parent, std::string_view text, const Leaf& leaf) {
  constexpr std::size_t deepest_skip = 16;
  constexpr std::size_t most_siblings = 48;
  std::uint32_t* link = &edges_[parent].next;
  // An edge stands before any that is a prefix of it, which would else hide it.
  for (std::size_t passed = 1; *link != none; link = &edges_[*link].sibling, ++passed) {
    if (text == text_of(edges_[*link])) return *link;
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
  constexpr std::size_t most_edges = 4096;
  constexpr std::size_t most_bytes = 1 << 17;
  constexpr std::size_t eager_misses = 256;
  constexpr std::size_t misses_to_forget = 1 << 16;
  // Where misses are the rule, learning from each would only add to their cost.
  ++misses_;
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
  find_leaves(object, 1, leaves);
  if (!assign_slots(object, leaves)) return;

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

#include "log/formats/spans/store.h"

#include <algorithm>
#include <boost/unordered/unordered_flat_map.hpp>
#include <cstring>
#include <memory_resource>

#include "log/formats/document/members.h"

namespace hearsay::log::spans {
namespace {

/// An attribute is packed as a series of these, each followed by its key and its text.
struct [[gnu::packed]] PackedValue {
  Value::Kind kind;
  std::uint32_t descendants;
  std::uint32_t key_size;
  std::uint32_t text_size;
};

void pack(const Value& member, std::string& packed) {
  for (const Value& value : std::span(&member, member.descendants + 1)) {
    const PackedValue head{value.kind, value.descendants, static_cast<std::uint32_t>(value.key.size()),
                           static_cast<std::uint32_t>(value.text.size())};
    packed.append(reinterpret_cast<const char*>(&head), sizeof head).append(value.key).append(value.text);
  }
}

Value unpack_first(std::string_view& packed) {
  PackedValue head{};
  std::memcpy(&head, packed.data(), sizeof head);
  const char* key = packed.data() + sizeof head;
  packed.remove_prefix(sizeof head + head.key_size + head.text_size);
  return {head.kind, head.descendants, {key, head.key_size}, {key + head.key_size, head.text_size}};
}

}  // namespace

struct Store::Tables {
  using Numbers = boost::unordered_flat_map<std::string_view, std::uint32_t, std::hash<std::string_view>>;

  std::pmr::monotonic_buffer_resource memory;
  Numbers common_texts;
  Numbers resources;
};

Store::Store() : tables_(std::make_unique<Tables>()) { add_common_text(""); }

Store::~Store() = default;

TextNumber Store::add_text(std::string_view text) {
  if (texts_.size() >= none || attributes_.size() >= none / 2)
    throw BadRecord{"the log has more spans and attributes than can be numbered", "check it in parts"};
  auto* copy = static_cast<char*>(tables_->memory.allocate(text.size() + 1, 1));
  std::ranges::copy(text, copy);
  texts_.emplace_back(copy, text.size());
  text_bytes_ += text.size() + sizeof(std::string_view);
  return static_cast<TextNumber>(texts_.size() - 1);
}

TextNumber Store::add_common_text(std::string_view text) {
  // Values that never repeat would outgrow the cache. Those that do repeat soon return after a clearing.
  constexpr std::size_t most_remembered = 1 << 16;
  Tables::Numbers& known = tables_->common_texts;
  if (const auto found = known.find(text); found != known.end()) return found->second;
  if (known.size() == most_remembered) known.clear();
  const TextNumber number = add_text(text);
  known.emplace(texts_[number], number);
  return number;
}

void Store::sort_members(const Value& object) {
  members_.clear();
  for (const Value& member : Children(object)) members_.push_back(&member);
  std::ranges::sort(members_, [](const Value* a, const Value* b) {
    const int order = a->key.compare(b->key);
    return order != 0 ? order < 0 : a > b;
  });
  members_.erase(std::ranges::unique(members_, {}, &Value::key).begin(), members_.end());
}

Range Store::add_attributes(const Value& object) {
  sort_members(object);
  const Range range{static_cast<std::uint32_t>(attributes_.size()),
                    static_cast<std::uint32_t>(members_.size())};
  for (const Value* member : members_) {
    packed_.clear();
    pack(*member, packed_);
    attributes_.push_back(add_common_text(packed_));
  }
  return range;
}

std::uint32_t Store::add_resource(const Value& object) {
  sort_members(object);
  packed_.clear();
  std::string_view service;
  for (const Value* member : members_) {
    pack(*member, packed_);
    if (member->key == "service.name") service = scalar_text(member);
  }
  if (const auto found = tables_->resources.find(packed_); found != tables_->resources.end())
    return found->second;
  const std::string_view identity = text(add_text(packed_));
  const auto number = static_cast<std::uint32_t>(resources.size());
  resources.push_back({add_common_text(service), add_attributes(object), identity});
  tables_->resources.emplace(identity, number);
  return number;
}

std::string_view Store::attribute_key(TextNumber attribute) const {
  std::string_view packed = text(attribute);
  return unpack_first(packed).key;
}

void Store::append_attribute(TextNumber attribute, Values& values) const {
  for (std::string_view packed = text(attribute); !packed.empty();) values.push_back(unpack_first(packed));
}

std::size_t Store::bytes() const {
  return text_bytes_ + spans.size() * sizeof(Span) + links.size() * sizeof(Link) +
         attributes_.size() * sizeof(TextNumber);
}

}  // namespace hearsay::log::spans

// Saves and loads state. Each class has one serialize() for both, so the two cannot drift apart.
#pragma once

#include <functional>
#include <optional>
#include <ranges>
#include <type_traits>
#include <vector>

#include "alphabet/alphabet.h"
#include "serial/bytes.h"

namespace hearsay::run::data {

class Archive {
 public:
  /// The slots of a family's or a channel's live ids. Loading numbers them anew, but lists them in the same
  /// order.
  using Slots = std::function<std::vector<std::uint32_t>(Carrier)>;

  Archive(serial::ByteWriter& out, Slots slots) : out_(&out), slots_(std::move(slots)) {}
  Archive(serial::ByteReader& in, Slots slots) : in_(&in), slots_(std::move(slots)) {}

  bool loading() const { return in_ != nullptr; }
  std::vector<std::uint32_t> slots(Carrier carrier) const {
    const bool has_ids = carrier.kind == Carrier::Kind::family || carrier.kind == Carrier::Kind::channel;
    return has_ids ? slots_(carrier) : std::vector<std::uint32_t>{0};
  }

  template <class... Parts>
  void operator()(Parts&... parts) {
    (one(parts), ...);
  }

  /// A value for each live slot.
  template <class Value>
  void by_slot(Carrier carrier, std::vector<Value>& values, const Value& fresh = {}) {
    for (const std::uint32_t slot : slots(carrier)) {
      if (slot >= values.size()) values.resize(slot + 1, fresh);
      one(values[slot]);
    }
  }

 private:
  template <class Part>
  void one(Part& part) {
    if constexpr (std::is_integral_v<Part> || std::is_enum_v<Part>) {
      if (loading()) {
        part = static_cast<Part>(in_->number());
      } else {
        out_->number(static_cast<std::uint64_t>(part));
      }
    } else if constexpr (std::ranges::range<Part>) {
      range(part);
    } else if constexpr (requires { part.has_value(); }) {
      bool present = part.has_value();
      one(present);
      if (present) one(loading() ? part.emplace() : *part);
    } else {
      part.serialize(*this);
    }
  }

  template <class Range>
  void range(Range& elements) {
    if constexpr (requires { elements.emplace_back(); }) {
      std::size_t size = elements.size();
      one(size);
      if (loading()) elements.clear();
      for (std::size_t k = 0; k < size; ++k) one(loading() ? elements.emplace_back() : elements[k]);
    } else {
      for (auto& element : elements) one(element);
    }
  }

  serial::ByteWriter* out_ = nullptr;
  serial::ByteReader* in_ = nullptr;
  Slots slots_;
};

/// What an entry holds where being there is all that matters.
struct Nothing {
  void serialize(Archive& /*archive*/) {}
};

}  // namespace hearsay::run::data

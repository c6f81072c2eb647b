// The two events of each span, as records with fields.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "log/formats/spans/order.h"
#include "log/formats/spans/store.h"

namespace hearsay::log::spans {

class Events {
 public:
  /// Loads the files and orders their spans. Throws Error.
  Events(const Inputs& inputs, Context& context);

  /// In the order in which they are checked.
  const std::vector<std::uint32_t>& in_order() const { return order_.events; }
  Table::Row row(std::uint32_t event) const;

  enum class Detail : std::uint8_t { all, needed };

  /// Appends the event's fields: all, or with just the attributes that the spec may read. They last until
  /// this thread next calls it.
  Value describe(std::uint32_t event, Detail detail, Values& values) const;
  /// The span as one JSON object.
  std::string text(std::uint32_t event) const;

 private:
  class Texts;

  void append_own_fields(std::uint32_t event, Values& values, Texts& texts) const;
  void append_order(std::uint32_t event, Values& values, Texts& texts) const;
  void append_attributes(Range own, Range inherited, Detail detail, Values& values) const;
  std::string& name_lifeline(std::uint32_t lifeline, const Span& span, std::string& name) const;
  void find_ambiguous_ids();
  void find_needed_attributes(const Plan& plan);

  Store store_;
  Order order_;
  std::vector<bool> is_ambiguous_;  ///< For each span, whether its id does not suffice to name it.
  std::vector<bool> is_needed_;     ///< For each text that is an attribute.
};

}  // namespace hearsay::log::spans

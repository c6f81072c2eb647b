// Windows of time rely on times that do not fall along their lifeline. This refuses a log in which they do.
#pragma once

#include <vector>

#include "run/data/field_values.h"

namespace hearsay::run::data {

class TimeOrder {
 public:
  /// Watches the carriers of the cascade's stages that need it.
  explicit TimeOrder(const cascade::Cascade& cascade);

  void check(const FieldValues& fields);
  void serialize(Archive& archive);

 private:
  struct Watched {
    const logic::DataOperator* user;
    std::vector<Decimal> latest;  ///< By slot.
  };

  [[noreturn, gnu::noinline]] void refuse(const FieldValues& fields, const Watched& watched,
                                          std::uint32_t event) const;

  const Alphabet& alphabet_;
  std::vector<Watched> watched_;
};

}  // namespace hearsay::run::data

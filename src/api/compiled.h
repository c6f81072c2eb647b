// What a Spec holds: the cascade, and all that monitors would otherwise each work out from it.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "hearsay/limits.h"
#include "hearsay/verdicts.h"
#include "logic/theory.h"
#include "run/layout.h"
#include "run/row_codec.h"
#include "run/runner.h"

namespace hearsay::api {

struct Compiled {
  Compiled(cascade::Cascade built, std::vector<std::string> test_names, const Limits& given_limits,
           std::optional<logic::Opening> first_infinite);

  const run::RowCodec& codec(Carrier carrier) const { return codecs[layout.number(carrier)]; }
  Verdicts verdicts(const BitColumns& values, std::size_t events) const {
    return {values.column(0), events, rules.size(), lets.size()};
  }
  std::vector<Final> named(const std::vector<run::FinalVerdict>& verdicts) const;

  cascade::Cascade cascade;
  run::Layout layout;
  std::vector<run::RowCodec> codecs;
  Limits limits;
  std::optional<logic::Opening> infinite;
  std::vector<cascade::Signal> watched;  ///< The columns of Verdicts.
  std::vector<std::string> rules, lets, finals, channels, tests;
  std::uint32_t fingerprint;
  std::size_t widest_row = 0;  ///< In bytes, over the lifelines and channels.
};

/// The name's position; throws, with the nearest spelling, if it has none. `kind` is a noun such as "rule".
std::size_t position_of(const std::vector<std::string>& names, std::string_view name, std::string_view kind);

/// Throws unless index < count.
void check_position(std::size_t index, std::size_t count, std::string_view kind);

}  // namespace hearsay::api

// Words that the stats, the JSON and the drawing of a cascade share.
#pragma once

#include <string>

#include "logic/data.h"

namespace hearsay::emit {

const char* carrier_kind_name(Carrier::Kind kind);
const char* outward_kind_name(logic::OutwardNode::Kind kind);

/// One field at each end, with no condition, and neither `optional` nor `retried`.
bool is_plain(const Channel& channel);
/// Its declaration, with the conditions left out.
std::string channel_text(const Alphabet& alphabet, const Channel& channel);

}  // namespace hearsay::emit

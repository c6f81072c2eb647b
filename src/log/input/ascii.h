// Most logs are ASCII and hold no zero byte. One pass finds that out, and spares them a pass for each.
#pragma once

#include <string_view>

namespace hearsay::log {

/// True only if every byte lies from 1 to 127. Always false on a processor where asking would not pay.
bool is_known_to_be_ascii(std::string_view bytes);

}  // namespace hearsay::log

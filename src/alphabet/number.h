// The one reading of a number for tests against literals, so that a spec and a log round alike.
#pragma once

#include <optional>
#include <string_view>

#include "alphabet/alphabet.h"

namespace hearsay {

/// A decimal number that fills the text, with an optional sign, fraction and exponent.
std::optional<Number> read_number(std::string_view text);

}  // namespace hearsay

// Numbers as spreadsheets write them: 1,5 and 1.234,5 and 1,234.5.
#pragma once

#include <optional>
#include <string_view>

#include "alphabet/alphabet.h"

namespace hearsay::log {

/// Whether the text is a number whose comma can only be a decimal one.
bool shows_decimal_comma(std::string_view text);

/// Like read_number(), with decimal commas and marks between thousands. 1,234 is a fraction if the file has
/// `decimal_commas`. If it has not, 1,234 throws BadRecord as ambiguous; if it has, 1.234 does.
std::optional<Number> read_local_number(std::string_view text, bool decimal_commas);

}  // namespace hearsay::log

// The one spelling of an id, so that 7, 7.0 and "7" are the same member, message or key.
#pragma once

#include <string>
#include <string_view>

namespace hearsay::log {

/// For a number: 7.0 and 0.7e1 give 7, 1.10 gives 1.1, and 1e+16 gives all 17 digits. No digit is lost. The
/// result lies in `digits` or in `buffer`. What is no decimal number, such as `inf`, stays as it is.
std::string_view number_id(std::string_view digits, std::string& buffer);

/// For a text: "7.0" gives "7", since a column of integers is often saved so. "007", "1e3" and "1.10" stay as
/// they are, since ids and versions look like that.
std::string_view text_id(std::string_view text);

}  // namespace hearsay::log

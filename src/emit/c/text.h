// Users' names in generated C, where they must stay names.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace hearsay::emit {

/// Distinct runs of letters, digits and single inner underscores, fit to follow a prefix. A name that
/// already is one keeps its spelling.
std::vector<std::string> c_suffixes(const std::vector<std::string>& names);

/// A string literal in plain ASCII, which is also safe inside a comment.
std::string c_string(std::string_view text);

std::string joined(const std::vector<std::string>& parts, std::string_view separator);

}  // namespace hearsay::emit

// A list or an object that is written inside a text: in JSON, or as Python and numpy print it.
//   {"a": [1, 2]}    {'a': None}    {'a', 'b'}    ['a' 'b']    array([1., 2.])    [np.int64(7)]
// A set is read as a list. Most texts hold no such thing, so a failure is cheap and says nothing.
#pragma once

#include <cstddef>
#include <string_view>

#include "log/fields/arena.h"
#include "log/fields/value.h"

namespace hearsay::log {

enum class Embedded : std::uint8_t { read, other_text, too_deep };

/// Replaces `values`. Their texts lie in `text`, or in `arena` if they had escapes.
Embedded read_embedded(std::string_view text, std::size_t nesting, Values& values, Arena& arena);

}  // namespace hearsay::log

#pragma once

#include <string>

#include "support/run.h"

namespace hearsay::testing {

/// The message with which the spec is refused, or "accepted".
inline std::string refusal(const std::string& text, const Limits& limits = {}) {
  try {
    compile(text, {.limits = limits});
  } catch (const Error& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace hearsay::testing

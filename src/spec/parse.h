// The way into the spec language.
#pragma once

#include <string>

#include "hearsay/limits.h"
#include "spec/syntax.h"

namespace hearsay::spec {

/// Parses and checks UTF-8 text; `file` is its name in messages. Throws Error, and prints nothing.
Spec parse(std::string file, std::string text, const Limits& limits = {});

}  // namespace hearsay::spec

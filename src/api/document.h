// What the calls on whole documents share.
#pragma once

#include <vector>

#include "base/error.h"
#include "hearsay/document.h"
#include "spec/syntax.h"

namespace hearsay::api {

spec::Spec parse_document(const Document& spec, const Limits& limits);

/// With `strict`, throws the first as an Error.
void add_warnings(std::vector<Diagnostic>& diagnostics, const std::vector<Warning>& warnings, bool strict);

}  // namespace hearsay::api

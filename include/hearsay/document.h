// A spec or a log: a file, or text in memory that is read as that file would be.
#pragma once

#include <optional>
#include <string>
#include <utility>

#include "hearsay/error.h"
#include "hearsay/limits.h"

namespace hearsay {

struct Document {
  /// "-" is standard input.
  static Document file(std::string path) { return {std::move(path), std::nullopt}; }
  /// The name stands in messages, and its suffix helps to tell a log's format.
  static Document text(std::string name, std::string content) {
    return {std::move(name), std::move(content)};
  }

  std::string name;
  std::optional<std::string> content;
};

/// A spec's text as UTF-8, from any encoding that the command accepts. Throws Error.
std::string read_spec(const Document& spec, const Limits& limits = {});

/// What the command prints on standard error, though it goes on.
struct Diagnostic {
  Location location;
  std::string cause;
  std::string remedy;
  std::string text;  ///< All of those, safe for a terminal.
};

}  // namespace hearsay

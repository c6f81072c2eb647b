#include "base/error.h"

#include <utility>

#include "base/text.h"

namespace hearsay {

std::string render_diagnostic(std::string_view severity, const Location& location, std::string_view cause,
                              std::string_view remedy) {
  std::string text = location.file.empty() ? "hearsay" : printable(location.file);
  if (location.line != 0) text += ":" + std::to_string(location.line);
  if (location.column != 0) text += ":" + std::to_string(location.column);
  text.append(": ").append(severity).append(": ").append(printable(cause));
  if (!location.excerpt.empty()) text += "\n" + location.excerpt;
  if (!remedy.empty()) text += "\n  help: " + printable(remedy);
  return text;
}

Error::Error(Location location, std::string cause, std::string remedy)
    : std::runtime_error(render_diagnostic("error", location, cause, remedy)),
      location_(std::move(location)),
      cause_(std::move(cause)),
      remedy_(std::move(remedy)) {}

Error::Error(std::string cause, std::string remedy)
    : Error(Location{}, std::move(cause), std::move(remedy)) {}

}  // namespace hearsay

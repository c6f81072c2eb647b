#include "api/document.h"

#include <algorithm>

#include "log/input/encoding.h"
#include "spec/parse.h"

namespace hearsay {

std::string read_spec(const Document& spec, const Limits& limits) {
  const std::unique_ptr<log::Input> input =
      spec.content ? log::Input::of_text(spec.name, *spec.content) : log::Input::open(spec.name);
  log::decode(*input, "");
  std::string text;
  char piece[1 << 14];
  while (const std::size_t size = input->read(piece, sizeof piece)) {
    text.append(piece, size);
    // The parser refuses both; an endless device must not be read to its end first.
    if (text.size() > limits.file_bytes || std::find(piece, piece + size, '\0') != piece + size) break;
  }
  if (std::optional<log::Recoded> recoded = log::recode_legacy_lines(text)) text = std::move(recoded->text);
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    throw Error(
        {input->name(), 1 + static_cast<std::uint64_t>(std::count(text.begin(), text.begin() + zero, '\n'))},
        "this is not a text file", "give the spec first, then the logs");
  }
  return text;
}

namespace api {

spec::Spec parse_document(const Document& spec, const Limits& limits) {
  return spec::parse(log::Input::shown_name(spec.name), read_spec(spec, limits), limits);
}

void add_warnings(std::vector<Diagnostic>& diagnostics, const std::vector<Warning>& warnings, bool strict) {
  for (const auto& [location, cause, remedy] : warnings) {
    if (strict) throw Error(location, cause, remedy);
    diagnostics.push_back({location, cause, remedy, render_diagnostic("warning", location, cause, remedy)});
  }
}

}  // namespace api
}  // namespace hearsay

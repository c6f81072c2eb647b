// XML as a stream of elements, through expat. It never opens another file, and expands no entity but XML's
// own.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/context.h"
#include "log/input/source.h"

namespace hearsay::log {

struct XmlElement {
  std::string_view name;  ///< Without a namespace's prefix.
  std::uint64_t line = 0;
  const char* const* attributes = nullptr;  ///< Names and values in turn, then null.

  std::optional<std::string_view> find(std::string_view attribute) const;
  /// Throws BadRecord if there is none.
  std::string_view require(std::string_view attribute) const;
};

/// Its functions may throw BadRecord and Error.
class XmlHandler {
 public:
  virtual ~XmlHandler() = default;
  virtual void open(const XmlElement& element) = 0;
  virtual void close() = 0;
  /// A piece of the text in the innermost element.
  virtual void text(std::string_view /*piece*/) {}
};

class XmlParser {
 public:
  XmlParser(Input& input, Context& context, XmlHandler& handler);
  ~XmlParser();

  /// Parses the next piece of the input; false after the last. Throws BadRecord, which belongs at location().
  bool parse_more();
  Location location() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// For a guess: the names of the elements in the input's head, if that is XML and its root is `log`.
std::vector<std::string> elements_of_xml_log(Input& input);

}  // namespace hearsay::log

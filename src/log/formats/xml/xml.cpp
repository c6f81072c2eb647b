#include "log/formats/xml/xml.h"

#include <expat.h>
#include <re2/re2.h>

#include <exception>

#include "log/formats/document/nesting.h"
#include "log/formats/document/utf8_input.h"
#include "log/formats/entry.h"
#include "log/formats/reports.h"
#include "log/input/chunker.h"
#include "log/input/encoding.h"

namespace hearsay::log {
namespace {

std::string_view local_name(std::string_view name) { return name.substr(name.find(':') + 1); }

/// Converts from the encoding that the XML declares. Returns whether that is Latin-1, which is left to
/// Utf8Input, since a file that was saved again as UTF-8 or UTF-16 often keeps its declaration.
bool apply_declared_encoding(Input& input, const ReadOptions& options) {
  if (!options.encoding.empty()) return false;
  input.look_at_line();
  static const RE2 declaration(R"re(\A\s*<\?xml[^>]*\sencoding\s*=\s*["']([\w.:-]+))re", RE2::Latin1);
  static const RE2 unicode("(?i)(utf|ucs|unicode|(us-)?ascii).*");
  static const RE2 latin1("(?i)iso[-_]?8859[-_]1|latin-?1|(windows-|cp)1252");
  std::string declared;
  if (!RE2::PartialMatch(input.head(), declaration, &declared) || RE2::FullMatch(declared, unicode))
    return false;
  if (RE2::FullMatch(declared, latin1)) return true;
  try {
    decode(input, declared);
  } catch (const Error& error) {
    throw Error({input.name(), 1},
                "cannot read the file as " + quote(declared) + ", which it declares: " + error.cause(),
                "name the log's encoding with --encoding");
  }
  return false;
}

bool means_cut_off(XML_Error error) {
  return error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN ||
         error == XML_ERROR_PARTIAL_CHAR || error == XML_ERROR_UNCLOSED_CDATA_SECTION;
}

}  // namespace

std::optional<std::string_view> XmlElement::find(std::string_view attribute) const {
  for (const char* const* pair = attributes; *pair != nullptr; pair += 2) {
    if (attribute == pair[0]) return pair[1];
  }
  return std::nullopt;
}

std::string_view XmlElement::require(std::string_view attribute) const {
  if (const auto value = find(attribute)) return *value;
  throw BadRecord{"the element " + quote(name) + " has no " + quote(attribute),
                  "give it one, as in " + std::string(attribute) + "=\"...\""};
}

struct XmlParser::State {
  State(Input& its_input, Context& context, XmlHandler& its_handler)
      : input(its_input),
        text(input, context, apply_declared_encoding(input, context.options)),
        limits(context.options.limits),
        handler(its_handler) {
    if (!expat) throw std::bad_alloc();
    XML_SetUserData(expat.get(), this);
    XML_SetElementHandler(
        expat.get(),
        [](void* state, const char* name, const char** attributes) {
          guard(state, [&](State& self) { self.open(name, attributes); });
        },
        [](void* state, const char* /*name*/) { guard(state, [](State& self) { self.close(); }); });
    XML_SetCharacterDataHandler(expat.get(), [](void* state, const char* bytes, int size) {
      guard(state, [&](State& self) { self.handler.text({bytes, static_cast<std::size_t>(size)}); });
    });
    XML_SetStartDoctypeDeclHandler(expat.get(), [](void* state, const char* /*name*/, const char* file,
                                                   const char* /*public_id*/, int has_declarations) {
      if (file == nullptr && has_declarations == 0) return;
      guard(state, [](State& /*self*/) {
        throw BadRecord{"this XML has a DTD, whose entities and files are never loaded",
                        "remove the <!DOCTYPE ...>, and write out any entity that it defines"};
      });
    });
  }

  // An exception must not pass through expat, which is C.
  template <class Call>
  static void guard(void* state, Call&& call) {
    State& self = *static_cast<State*>(state);
    if (self.failure) return;
    try {
      call(self);
    } catch (...) {
      self.failure = std::current_exception();
      self.failure_line = self.line();
      XML_StopParser(self.expat.get(), XML_FALSE);
    }
  }

  void open(const char* name, const char** attributes) {
    check_nesting(++depth, limits.nesting, "XML");
    pass_tag();
    handler.open({local_name(name), line(), attributes});
  }

  void close() {
    --depth;
    pass_tag();
    handler.close();
  }

  void pass_tag() {
    const XML_Index tag_end = XML_GetCurrentByteIndex(expat.get()) + XML_GetCurrentByteCount(expat.get());
    check_length(tag_end);
    last_tag_end = tag_end;
  }

  void check_length(XML_Index reached) const {
    if (std::cmp_greater(reached - last_tag_end, limits.line_bytes)) throw record_too_long(limits.line_bytes);
  }

  std::uint64_t line() const { return blank_lines + XML_GetCurrentLineNumber(expat.get()); }

  Input& input;
  Utf8Input text;
  const Limits& limits;
  XmlHandler& handler;
  const std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> expat{XML_ParserCreate("UTF-8"),
                                                                      XML_ParserFree};
  std::string piece;
  XML_Index fed = 0;
  XML_Index last_tag_end = 0;
  std::size_t depth = 0;
  std::uint64_t blank_lines = 0;  ///< Before the declaration, where expat would refuse them.
  std::exception_ptr failure;
  std::uint64_t failure_line = 0;
};

XmlParser::XmlParser(Input& input, Context& context, XmlHandler& handler)
    : state_(std::make_unique<State>(input, context, handler)) {}

XmlParser::~XmlParser() = default;

Location XmlParser::location() const {
  return {state_->input.name(), state_->failure ? state_->failure_line : state_->line()};
}

bool XmlParser::parse_more() {
  State& state = *state_;
  state.piece.clear();
  const bool has_more = state.text.append_to(state.piece);
  if (state.fed == 0) {
    const std::size_t blank = std::min(state.piece.find_first_not_of(" \t\r\n"), state.piece.size());
    state.blank_lines += count_line_breaks({state.piece.data(), blank});
    state.piece.erase(0, blank);
  }
  state.fed += static_cast<XML_Index>(state.piece.size());
  const auto size = static_cast<int>(state.piece.size());
  if (state.fed != 0 &&
      XML_Parse(state.expat.get(), state.piece.data(), size, has_more ? 0 : 1) != XML_STATUS_OK) {
    if (state.failure) std::rethrow_exception(state.failure);
    const XML_Error error = XML_GetErrorCode(state.expat.get());
    if (means_cut_off(error))
      throw BadRecord{"the log is cut off before its last closing tag", last_record_cut_off().remedy, true};
    throw BadRecord{std::string("not well-formed XML: ") + XML_ErrorString(error),
                    "mend the file, or what wrote it; in a value, write & as &amp; and < as &lt;"};
  }
  // Expat may put off a long tag until twice as much has come.
  state.check_length(state.last_tag_end + (state.fed - state.last_tag_end) / 3);
  if (!has_more && state.input.cut_short()) throw stream_cut_short();
  return has_more;
}

std::vector<std::string> elements_of_xml_log(Input& input) {
  static const RE2 tag(R"re((?s)<!--.*?(?:-->|\z)|<(?:\w+:)?([\w.-]+)[\s/>])re", RE2::Latin1);
  std::vector<std::string> names;
  if (!trimmed(input.head()).starts_with('<')) return names;
  re2::StringPiece rest(input.head().substr(0, FormatEntry::guess_bytes));
  for (std::string name; RE2::FindAndConsume(&rest, tag, &name);) {
    if (!name.empty()) names.push_back(name);
  }
  if (!names.empty() && names.front() != "log") names.clear();
  return names;
}

}  // namespace hearsay::log

#include "log/formats/json/json.h"

#include <simdjson.h>

#include "base/text.h"
#include "base/unicode.h"
#include "hearsay/limits.h"
#include "log/input/bytes.h"

namespace hearsay::log {

namespace ondemand = simdjson::ondemand;

static_assert(padding >= simdjson::SIMDJSON_PADDING);

namespace {

std::string explanation(simdjson::error_code error) {
  switch (error) {
    case simdjson::UNCLOSED_STRING: return "a string is not closed";
    case simdjson::UNESCAPED_CHARS: return "a string holds a raw tab, line break or other control character";
    case simdjson::STRING_ERROR: return "a string holds a bad escape";
    case simdjson::INCOMPLETE_ARRAY_OR_OBJECT: return "it does not end with its closing bracket";
    case simdjson::TAPE_ERROR:
    case simdjson::INCORRECT_TYPE: return "a key, value, comma, colon or bracket is missing or misplaced";
    default: return simdjson::error_message(error);
  }
}

}  // namespace

BadJson invalid_json(const std::string& why) {
  return {{"not valid JSON: " + why, "mend the record, or what wrote it"}};
}

BadJson json_too_deep(std::size_t nesting) {
  return {
      {"JSON nests deeper than the limit of " + counted(nesting, "level"), "raise --max-nesting"}, 0, true};
}

struct JsonParser::State {
  [[noreturn]] void fail(BadJson bad) const {
    bad.offset = reached - text.data();
    throw std::move(bad);
  }

  [[noreturn]] void fail(const std::string& why) const { fail(invalid_json(why)); }

  // simdjson refuses half of a surrogate pair, which loggers leave when they shorten a text.
  std::string_view unescaped(std::string_view written) {
    if (written.find('\\') == std::string_view::npos) return written;
    // No string is longer than it is written, so those before it never move.
    if (strings.empty()) strings.reserve(text.size());
    const std::size_t begin = strings.size();
    if (!append_json_string(written, strings)) fail(explanation(simdjson::STRING_ERROR));
    return std::string_view(strings).substr(begin);
  }

  std::string_view key_of(ondemand::field& member) {
    const char* begin = member.key().raw();
    const char* end = begin;
    while (*end != '"') end += *end == '\\' ? 2 : 1;
    return unescaped({begin, end});
  }

  template <class T>
  T checked(simdjson::simdjson_result<T> result) const {
    T value;
    if (const simdjson::error_code error = std::move(result).get(value)) fail(explanation(error));
    return value;
  }

  void add_scalar(ondemand::value value, std::string_view key) {
    const std::string_view raw = trimmed(value.raw_json_token());
    Value added{Value::Kind::number, 0, key, raw, raw};
    if (raw.starts_with('"')) {
      added.kind = Value::Kind::text;
      checked(value.get_raw_json_string());
      added.text = unescaped(raw.substr(1, raw.size() - 2));
    } else if (raw == "true" || raw == "false") {
      added.kind = Value::Kind::boolean;
    } else if (raw == "null") {
      added.kind = Value::Kind::null;
    } else if (skip_json_number(raw.data()) != raw.data() + raw.size()) {
      fail(quote(raw) + " is no value");
    }
    values.push_back(added);
    reached = raw.data() + raw.size();
  }

  void add(ondemand::value value, std::string_view key, std::size_t depth) {
    const char* begin = reached = value.raw_json_token().data();
    if (*begin != '{' && *begin != '[') return add_scalar(value, key);
    if (depth >= nesting) fail(json_too_deep(nesting));
    const std::size_t opened =
        open_value(values, *begin == '{' ? Value::Kind::object : Value::Kind::list, key);
    ++reached;
    if (*begin == '{') {
      for (auto result : checked(value.get_object())) {
        ondemand::field member = checked(std::move(result));
        const std::string_view name = key_of(member);
        add(member.value(), name, depth + 1);
      }
    } else {
      for (auto element : checked(value.get_array())) add(checked(element), {}, depth + 1);
    }
    // Only white space stands between the last value and the bracket.
    while (*reached != '}' && *reached != ']') ++reached;
    close_value(values, opened);
    values[opened].raw = {begin, ++reached};
  }

  ondemand::parser parser;
  Values values;
  std::string strings;
  std::string_view text;
  const char* reached = nullptr;
  std::size_t nesting = 0;
};

JsonParser::JsonParser() : state_(std::make_unique<State>()) {}

JsonParser::~JsonParser() = default;

JsonParser& JsonParser::shared() {
  thread_local JsonParser parser;
  return parser;
}

const Value& JsonParser::parse(std::string_view padded, std::size_t nesting) {
  State& state = *state_;
  const std::string_view text = state.text = trimmed(padded);
  state.reached = text.data();
  state.nesting = std::min(nesting, Limits::deepest_nesting);
  state.values.clear();
  state.strings.clear();
  if (!text.starts_with('{') && !text.starts_with('[')) state.fail("it does not begin with a bracket");
  // simdjson's walk stays inside the text only if the outermost bracket is closed.
  if (!text.ends_with(text[0] == '{' ? '}' : ']'))
    state.fail(explanation(simdjson::INCOMPLETE_ARRAY_OR_OBJECT));
  if (text.size() > state.parser.capacity() &&
      state.parser.allocate(std::min(text.size() + text.size() / 4, simdjson::SIMDJSON_MAXSIZE_BYTES),
                            Limits::deepest_nesting + 2) != simdjson::SUCCESS) {
    throw std::bad_alloc();
  }
  ondemand::document document = state.checked(state.parser.iterate(text, text.size() + padding));
  state.add(state.checked(document.get_value()), {}, 0);
  if (state.values[0].raw.size() != text.size()) {
    state.fail(quote(trimmed(text.substr(state.values[0].raw.size()))) + " follows the closing bracket");
  }
  return state.values[0];
}

std::size_t JsonDepth::find_close(std::string_view text, std::ptrdiff_t depth) {
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (in_string_) {
      in_string_ = escaped_ || c != '"';
      escaped_ = !escaped_ && c == '\\';
    } else if (c == '"') {
      in_string_ = true;
    } else if (c == '{' || c == '[') {
      ++depth_;
    } else if ((c == '}' || c == ']') && --depth_ == depth) {
      return at + 1;
    }
  }
  return std::string_view::npos;
}

}  // namespace hearsay::log

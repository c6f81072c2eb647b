#include "log/fields/embedded.h"

#include "base/unicode.h"
#include "hearsay/limits.h"

namespace hearsay::log {
namespace {

class EmbeddedParser {
 public:
  EmbeddedParser(std::string_view text, std::size_t nesting, Values& values, Arena& arena)
      : rest_(trimmed(text)), spare_depth_(nesting), values_(values), arena_(arena) {}

  Embedded parse() {
    values_.clear();
    if (value() && rest_.empty() && !values_[0].is_scalar()) return Embedded::read;
    return too_deep_ ? Embedded::too_deep : Embedded::other_text;
  }

 private:
  bool skip_space() {
    const std::size_t size = rest_.size();
    while (!rest_.empty() && (rest_[0] == ' ' || (rest_[0] >= '\t' && rest_[0] <= '\r')))
      rest_.remove_prefix(1);
    return rest_.size() != size;
  }

  bool take(char c) {
    if (!rest_.starts_with(c)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  template <class Read>
  bool nested(Read&& read) {
    too_deep_ = spare_depth_ == 0;
    if (too_deep_) return false;
    --spare_depth_;
    const bool is_read = read();
    ++spare_depth_;
    return is_read;
  }

  bool value() {
    if (rest_.starts_with("u'")) rest_.remove_prefix(1);
    if (rest_.starts_with('"') || rest_.starts_with('\'')) return string();
    if (rest_.starts_with('[') || rest_.starts_with('{')) return nested([&] { return container(); });
    const std::string_view word = rest_.substr(0, rest_.find_first_of(" \t\r\n,:()]}"));
    rest_.remove_prefix(word.size());
    return take('(') ? nested([&] { return call(word); }) : bare(word);
  }

  // The first item tells whether braces hold an object, and whether commas or spaces separate the items.
  bool container() {
    const char* begin = rest_.data();
    const char closer = rest_[0] == '[' ? ']' : '}';
    rest_.remove_prefix(1);
    const std::size_t opened = open_value(values_, Value::Kind::list);
    std::optional<bool> by_commas;
    for (skip_space(); !take(closer); skip_space()) {
      if (!item(opened, closer)) return false;
      const bool is_spaced = skip_space();
      if (rest_.starts_with(closer)) continue;
      const bool has_comma = take(',');
      if (by_commas.value_or(has_comma) != has_comma) return false;
      if (!has_comma && (!is_spaced || closer != ']')) return false;
      by_commas = has_comma;
    }
    close_value(values_, opened);
    values_[opened].raw = {begin, rest_.data()};
    return true;
  }

  bool item(std::size_t parent, char closer) {
    const std::size_t at = values_.size();
    if (!value()) return false;
    if (closer == ']') return true;
    skip_space();
    const bool is_member = take(':');
    if (is_member && at == parent + 1) values_[parent].kind = Value::Kind::object;
    if (is_member != (values_[parent].kind == Value::Kind::object)) return false;
    if (!is_member) return true;
    if (!values_[at].is_scalar()) return false;
    const std::string_view key = values_[at].text;
    values_.pop_back();
    skip_space();
    if (!value()) return false;
    values_[at].key = key;
    return true;
  }

  // A type's name round a value, perhaps with a `dtype=…` after it.
  bool call(std::string_view name) {
    const bool is_set = name == "set" || name == "frozenset";
    if (!is_set && name != "array" && !name.starts_with("np.")) return false;
    if (is_set && take(')')) {
      open_value(values_, Value::Kind::list);
      return true;
    }
    if (!value()) return false;
    if (take(',')) {
      skip_space();
      if (!rest_.starts_with("dtype=")) return false;
      rest_.remove_prefix(std::min(rest_.find(')'), rest_.size()));
    }
    return take(')');
  }

  bool bare(std::string_view word) {
    if (word == "np.True_" || word == "np.False_") word = word.substr(3, word.size() - 4);
    if (read_number(word)) {
      values_.push_back({Value::Kind::number, 0, {}, word});
    } else if (const auto boolean = read_boolean(word)) {
      values_.push_back({Value::Kind::boolean, 0, {}, *boolean ? "true" : "false"});
    } else if (word == "null" || word == "None" || word == "nan" || word == "NaN") {
      values_.push_back({Value::Kind::null, 0, {}, "null"});
    } else {
      return false;
    }
    return true;
  }

  bool string() {
    const char closer = rest_[0];
    rest_.remove_prefix(1);
    unescaped_.clear();
    for (bool has_escapes = false;; has_escapes = true) {
      std::size_t size = 0;
      while (size < rest_.size() && rest_[size] != closer && rest_[size] != '\\') ++size;
      const std::string_view plain = rest_.substr(0, size);
      rest_.remove_prefix(size);
      if (take(closer)) {
        values_.push_back(Value::of_text(has_escapes ? arena_.keep(unescaped_.append(plain)) : plain));
        return true;
      }
      unescaped_ += plain;
      if (!escape()) return false;
    }
  }

  // Python has \x and \U besides JSON's, and \' for a quote.
  bool escape() {
    if (take_json_escape(rest_, unescaped_)) return true;
    std::optional<std::uint32_t> code = take_hex(rest_, "\\x", 2);
    if (!code) code = take_hex(rest_, "\\U", 8);
    if (code) {
      if (*code <= 0x10FFFF) append_utf8(unescaped_, *code);
      return *code <= 0x10FFFF;
    }
    if (rest_.size() < 2 || rest_[1] == 'x' || rest_[1] == 'u' || rest_[1] == 'U') return false;
    unescaped_ += rest_[1];
    rest_.remove_prefix(2);
    return true;
  }

  std::string_view rest_;
  std::size_t spare_depth_;
  bool too_deep_ = false;
  Values& values_;
  Arena& arena_;
  std::string unescaped_;
};

}  // namespace

Embedded read_embedded(std::string_view text, std::size_t nesting, Values& values, Arena& arena) {
  return EmbeddedParser(text, std::min(nesting, Limits::deepest_nesting), values, arena).parse();
}

}  // namespace hearsay::log

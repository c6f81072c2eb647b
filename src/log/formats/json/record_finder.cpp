#include "log/formats/json/record_finder.h"

#include <algorithm>

#include "base/unicode.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

constexpr std::size_t longest_token = 4096;

bool is_json_space(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

}  // namespace

RecordFinder::RecordFinder(std::string_view path, std::size_t nesting, bool skips_bad_lines)
    : wanted_((path.starts_with('.') ? "" : ".") + std::string(path)),
      nesting_(nesting),
      skips_bad_lines_(skips_bad_lines) {
  // jq's spelling, as in .hits.hits[]._source
  for (std::size_t at = wanted_.find("[]"); at != std::string::npos; at = wanted_.find("[]"))
    wanted_.erase(at, 2);
  if (wanted_ == ".") wanted_.clear();
}

void RecordFinder::scan(std::string_view bytes, std::string& records) {
  while (!bytes.empty()) {
    if (inside_ != Inside::record) {
      step(bytes.front(), records);
      bytes.remove_prefix(1);
      continue;
    }
    const std::size_t end = record_.find_close(bytes, -1);
    const std::string_view part = bytes.substr(0, end);
    records += part;
    line_ += std::ranges::count(part, '\n');
    bytes.remove_prefix(part.size());
    if (end != std::string_view::npos) end_value();
  }
}

void RecordFinder::step(char c, std::string& records) {
  if (inside_ == Inside::scalar && (is_json_space(c) || c == ',' || c == ']' || c == '}')) end_scalar();
  if (inside_ == Inside::key || inside_ == Inside::text) return continue_string(c);
  if (c == '\n') {
    ++line_;
    records += c;
    inside_ = Inside::nothing;
  } else if (inside_ == Inside::scalar) {
    if (token_.size() < longest_token) token_ += c;
  } else if (inside_ == Inside::nothing && !is_json_space(c)) {
    begin_token(c, records);
  }
}

void RecordFinder::begin_token(char c, std::string& records) {
  const bool may_end =
      next_ == Next::value_or_end || next_ == Next::key_or_end || next_ == Next::comma_or_end;
  token_.clear();
  if (may_end && c == open_.back().closer) {
    open_.pop_back();
    end_value();
  } else if (next_ == Next::value || next_ == Next::value_or_end) {
    begin_value(c, records);
  } else if ((next_ == Next::key || next_ == Next::key_or_end) && c == '"') {
    inside_ = Inside::key;
  } else if (next_ == Next::colon && c == ':') {
    next_ = Next::value;
  } else if (next_ == Next::comma_or_end && c == ',') {
    next_ = open_.back().closer == '}' ? Next::key : Next::value;
  } else {
    throw invalid_json(quote({&c, 1}) + " is misplaced");
  }
}

void RecordFinder::begin_value(char c, std::string& records) {
  if (open_.empty()) {
    const bool is_document = c == '{' || (c == '[' && !skips_bad_lines_);
    if (!is_document && !skips_bad_lines_)
      throw no_record({"expected a JSON document, but the line has " + quote({&c, 1}), "remove the line"});
    document_line_ = line_;
    document_has_path_ = false;
    if (!is_document) {
      passed_over_.add(line_);
      inside_ = Inside::bad_line;
      return;
    }
  }
  if (is_at_path()) {
    document_has_path_ = has_found_path_ = true;
    if (c == '{') {
      records += c;
      record_ = {};
      inside_ = Inside::record;
      return;
    }
    if (c != '[' && c != 'n' && c != ']' && c != ',') {
      throw BadRecord{quote(wanted_.substr(wanted_.empty() ? 0 : 1)) + " holds a value that is no object",
                      "the path must lead to a list of objects"};
    }
  }
  if (c != '{' && c != '[') {
    inside_ = c == '"' ? Inside::text : Inside::scalar;
    token_ = c;
    return;
  }
  if (open_.size() >= nesting_) throw json_too_deep(nesting_);
  if (c == '{' && !open_.empty() && open_.back().closer == ']' && ++open_.back().objects > longest_size_ &&
      !path_.empty()) {
    longest_size_ = open_.back().objects;
    longest_list_ = path_.substr(1);
  }
  open_.push_back({c == '{' ? '}' : ']', path_.size()});
  next_ = c == '{' ? Next::key_or_end : Next::value_or_end;
}

void RecordFinder::continue_string(char c) {
  if (c == '\n') throw invalid_json("a string is not closed");
  if (c != '"' || escaped_) {
    escaped_ = !escaped_ && c == '\\';
    if (inside_ == Inside::key && token_.size() < longest_token) token_ += c;
  } else if (inside_ == Inside::text) {
    end_value();
  } else {
    path_ += '.';
    append_json_string(token_, path_);
    inside_ = Inside::nothing;
    next_ = Next::colon;
  }
}

void RecordFinder::end_scalar() {
  const bool is_word = token_ == "true" || token_ == "false" || token_ == "null";
  if (!is_word && skip_json_number(token_.c_str()) != token_.c_str() + token_.size())
    throw invalid_json(quote(token_) + " is no value");
  end_value();
}

void RecordFinder::end_value() {
  inside_ = Inside::nothing;
  next_ = open_.empty() ? Next::value : Next::comma_or_end;
  path_.resize(open_.empty() ? 0 : open_.back().path_size);
  if (open_.empty() && !document_has_path_) passed_over_.add(document_line_);
}

}  // namespace hearsay::log

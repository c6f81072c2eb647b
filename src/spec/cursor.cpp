#include "spec/cursor.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/text.h"

namespace hearsay::spec {
namespace {

// Other languages' spellings of the connectives.
constexpr std::array<std::pair<std::string_view, std::string_view>, 16> borrowed_words{
    {{"and", "&"},
     {"or", "|"},
     {"not", "!"},
     {"implies", "->"},
     {"iff", "<->"},
     {"forall", "all"},
     {"exists", "some"},
     {"prev", "previously"},
     {"pre", "previously"},
     {"finally", "eventually"},
     {"F", "eventually"},
     {"globally", "always"},
     {"henceforth", "always"},
     {"G", "always"},
     {"X", "next"},
     {"U", "until"}}};

}  // namespace

Cursor::Cursor(const Source& source)
    : source_(source), tokens_(tokenize(source)), closers_(tokens_.size(), tokens_.size() - 1) {
  std::vector<std::size_t> open;
  for (std::size_t token = 0; token < tokens_.size(); ++token) {
    if (at("(", token)) open.push_back(token);
    if (!at(")", token) || open.empty()) continue;
    closers_[open.back()] = token;
    open.pop_back();
  }
}

bool Cursor::begins_operand(std::size_t ahead) const {
  constexpr std::array<std::string_view, 6> openers{"(", "@", "!", "<", "[", "-"};
  constexpr std::array<std::string_view, 5> followers{"since", "until", "time", "field", "ignore"};
  if (at(TokenKind::symbol, ahead)) return std::ranges::count(openers, text(ahead)) != 0;
  return !at_statement_end(ahead) && std::ranges::count(followers, text(ahead)) == 0;
}

bool Cursor::at_statement_end(std::size_t ahead) const {
  return at(TokenKind::end, ahead) || (at(TokenKind::word, ahead) && begins_statement(text(ahead)));
}

bool Cursor::take(std::string_view spelling) {
  const bool found = at(spelling);
  if (found) ++at_;
  return found;
}

Span Cursor::expect(std::string_view spelling) {
  if (!at(spelling)) unexpected(fmt::format("`{}`", spelling));
  return take();
}

Span Cursor::expect(TokenKind kind, std::string_view description) {
  if (!at(kind)) unexpected(description);
  return take();
}

Span Cursor::expect_name(std::string_view description) {
  if (at(TokenKind::word) && is_reserved(text())) {
    source_.fail(peek().span, fmt::format("expected {}, found the reserved word `{}`", description, text()),
                 fmt::format("choose another name; an action of that name is written \"{}\"", text()));
  }
  return expect(TokenKind::word, description);
}

void Cursor::refuse_unknown_operator() const {
  if (!at(TokenKind::word) || is_reserved(text())) return;
  static const std::vector<std::string> keywords = [] {
    std::vector<std::string> words = reserved_words();
    words.insert(words.end(),
                 {"earlier", "next", "eventually", "later", "always", "until", "after", "concurrent",
                  "anywhere", "within", "same", "count", "distinct", "field", "ignore"});
    return words;
  }();
  if (std::ranges::count(keywords, text()) != 0) return;
  const auto borrowed =
      std::ranges::find(borrowed_words, text(), &decltype(borrowed_words)::value_type::first);
  const std::string remedy = borrowed == borrowed_words.end() ? suggestion(text(), keywords, "")
                                                              : fmt::format("write `{}`", borrowed->second);
  if (!remedy.empty()) source_.fail(peek().span, fmt::format("unknown keyword `{}`", text()), remedy);
}

void Cursor::unexpected(std::string_view wanted) const {
  refuse_unknown_operator();
  const bool doubled = at_ > 0 && (at("&") || at("|")) && source_.text(tokens_[at_ - 1].span) == text();
  std::string remedy = fmt::format("write {} here", wanted);
  if (doubled) remedy = fmt::format("write a single `{}`", text());
  if (at("/")) remedy = "comments begin with `#`, and a pattern follows `=~` or `from`";
  if (at("-")) remedy = "names have only letters, digits and `_`; put any other action in double quotes";
  if (at("=") && wanted != "`:`") remedy = "a comparison is written `==`, and an implication `->`";
  const std::string found = at(TokenKind::end) ? "the end of the spec" : "`" + shortened(text(), 40) + "`";
  source_.fail(peek().span, fmt::format("expected {}, found {}", wanted, found), remedy);
}

std::string suggestion(std::string_view name, const std::vector<std::string>& candidates,
                       std::string otherwise) {
  const std::optional<std::string> nearest = nearest_spelling(name, candidates);
  return nearest ? fmt::format("did you mean `{}`?", *nearest) : std::move(otherwise);
}

}  // namespace hearsay::spec

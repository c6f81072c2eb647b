// The parsers' position in the tokens, and their messages about what stands there.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>
#include <vector>

#include "spec/lexer.h"

namespace hearsay::spec {

class Cursor {
 public:
  explicit Cursor(const Source& source);

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  std::string_view text(std::size_t ahead = 0) const { return source_.text(peek(ahead).span); }
  bool at(std::string_view spelling, std::size_t ahead = 0) const { return text(ahead) == spelling; }
  bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool at_statement_end(std::size_t ahead = 0) const;
  /// Whether a formula or a term can begin there, and no keyword goes on with something else.
  bool begins_operand(std::size_t ahead) const;
  /// Whether the token there follows the one before it with no space between.
  bool is_attached(std::size_t ahead) const { return peek(ahead).span.begin == peek(ahead - 1).span.end; }
  /// At a `(`: how far ahead the token after its `)` is.
  std::size_t past_parenthesis() const { return closers_[at_] + 1 - at_; }
  /// From `first` to the end of the last token taken.
  Span since(Span first) const { return {first.begin, tokens_[at_ - 1].span.end}; }

  Span take() { return tokens_[at_++].span; }
  bool take(std::string_view spelling);
  Span expect(std::string_view spelling);
  Span expect(TokenKind kind, std::string_view description);
  /// A word that is not reserved.
  Span expect_name(std::string_view description);

  /// The same, or `path`, which logs of files so often have as a field.
  Span expect_lifeline(std::string_view description) {
    return at("path") ? take() : expect_name(description);
  }

  [[noreturn]] void unexpected(std::string_view wanted) const;
  /// Throws if the next word is meant as an operator, and is misspelt or from another language.
  void refuse_unknown_operator() const;

 private:
  const Source& source_;
  std::vector<Token> tokens_;
  std::vector<std::size_t> closers_;  ///< For each `(`, the number of its `)`.
  std::size_t at_ = 0;
};

/// "did you mean `x`?" if a candidate is close to the name; else `otherwise`.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates,
                       std::string otherwise);

}  // namespace hearsay::spec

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
  explicit Cursor(const Source& source) : source_(source), tokens_(tokenize(source)) {}

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(at_ + ahead, tokens_.size() - 1)];
  }
  std::string_view text(std::size_t ahead = 0) const { return source_.text(peek(ahead).span); }
  bool at(std::string_view spelling, std::size_t ahead = 0) const { return text(ahead) == spelling; }
  bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool at_statement_end(std::size_t ahead = 0) const;
  /// From `first` to the end of the last token taken.
  Span since(Span first) const { return {first.begin, tokens_[at_ - 1].span.end}; }

  Span take() { return tokens_[at_++].span; }
  bool take(std::string_view spelling);
  Span expect(std::string_view spelling);
  Span expect(TokenKind kind, std::string_view description);
  /// A word that is not reserved.
  Span expect_name(std::string_view description);

  [[noreturn]] void unexpected(std::string_view wanted) const;
  [[noreturn]] void refuse_future() const;
  /// Throws if the next word is meant as an operator, and is misspelt or speaks of the future.
  void refuse_unknown_operator() const;

 private:
  const Source& source_;
  std::vector<Token> tokens_;
  std::size_t at_ = 0;
};

/// "did you mean `x`?" if a candidate is close to the name; else `otherwise`.
std::string suggestion(std::string_view name, const std::vector<std::string>& candidates,
                       std::string otherwise);

}  // namespace hearsay::spec

// The distributed monitor (paper, section 4.2): each lifeline keeps its own few bits, and they travel as
// tokens on the messages and shared actions that the program has anyway. Nodes share nothing that changes.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "hearsay/event.h"
#include "hearsay/spec.h"
#include "hearsay/verdicts.h"

namespace hearsay {

/// Spec::token_size() bytes, the same on every machine: the state of one lifeline or message.
using Token = std::vector<std::byte>;
using TokenView = std::span<const std::byte>;

class Node {
 public:
  /// The monitor of a process, or of one member of a family, given by its name in the spec.
  Node(const Spec& spec, std::string_view lifeline);
  Node(Node&&) noexcept;
  Node& operator=(Node&&) noexcept;
  ~Node();

  /// Takes this lifeline's next event, with the message() of each message that it receives and the state() of
  /// each other lifeline that it lies on. Does not allocate.
  /// Throws Error, and changes nothing, if a token is bad or the tokens do not fit the event.
  Verdicts step(const Event& event, std::span<const TokenView> tokens = {});
  Verdicts step(std::string_view action, std::initializer_list<FieldValue> fields = {},
                std::initializer_list<TokenView> tokens = {}) {
    return step(Event{action, {fields.begin(), fields.size()}}, {tokens.begin(), tokens.size()});
  }

  /// The token for a message that the last event sends. Valid until the next call on this node.
  TokenView message(std::size_t channel = 0);
  /// This lifeline's state: for the others in a shared action, for finals(), or to save. Valid likewise.
  TokenView state();
  /// Whether the member has met its family's `until`. It then takes no event before reset() or restore().
  bool ended() const;

  void reset();
  /// Throws Error, and changes nothing, unless the token is a state() of this lifeline of this spec.
  void restore(TokenView state);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

/// The finals, from the last state() of every process and of every member that there was.
std::vector<Final> finals(const Spec& spec, std::span<const TokenView> states);

/// Unpadded base64url, which is safe in HTTP headers, URLs and JSON strings.
std::string token_to_text(TokenView token);
/// Throws Error unless the text is a whole token of this spec.
Token token_from_text(const Spec& spec, std::string_view text);

}  // namespace hearsay

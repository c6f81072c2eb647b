// A compiled spec. It never changes, so copies are cheap and any number of threads may share one.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "hearsay/limits.h"

namespace hearsay {

namespace api {
struct Compiled;
}

struct SpecOptions {
  /// How `Y`, `L` and a bare `end` are answered, as with `--gossip`.
  enum class Gossip { clocks, bounded, cascade };

  Gossip gossip = Gossip::clocks;
  /// Spread each `automaton` over the processes. A Node needs this; a Monitor is faster without it.
  bool distribute_automata = false;
  /// Without this, lets cannot be read, and those that no rule or final needs cost nothing.
  bool with_lets = true;
  Limits limits;
};

class Spec {
 public:
  /// Throws Error. `name` stands for the file in messages.
  static Spec parse(std::string text, const SpecOptions& options = {}, std::string name = "spec");

  /// The rules, then each `assume` and `model`, which are checked in the same way.
  const std::vector<std::string>& rules() const;
  /// Those that speak of an event, and do not look outward.
  const std::vector<std::string>& lets() const;
  const std::vector<std::string>& finals() const;
  const std::vector<std::string>& channels() const;
  /// What the spec asks of one event: action names, and field tests as it first spells them, like `.n > 3`.
  const std::vector<std::string>& tests() const;

  /// Positions in the lists above. They throw Error for an unknown name.
  std::size_t rule(std::string_view name) const;
  std::size_t let(std::string_view name) const;
  std::size_t final(std::string_view name) const;
  std::size_t channel(std::string_view name) const;
  std::size_t test(std::string_view name) const;

  /// Equal for specs that compile to the same monitor, whatever their comments and layout.
  std::uint32_t fingerprint() const;
  /// The bytes in each of this spec's tokens.
  std::size_t token_size() const;

  /// For the library's own use.
  const api::Compiled& compiled() const { return *compiled_; }

 private:
  explicit Spec(std::shared_ptr<const api::Compiled> compiled) : compiled_(std::move(compiled)) {}

  std::shared_ptr<const api::Compiled> compiled_;
};

}  // namespace hearsay

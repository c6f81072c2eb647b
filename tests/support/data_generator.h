// Seeded random specs and traces with values, aggregates, time bounds and outward modalities.
#pragma once

#include <random>
#include <set>
#include <string>
#include <vector>

#include "support/trace.h"

namespace hearsay::testing {

struct DataShape {
  bool untidy = false;      ///< Values may be missing, lists, or text where a number is wanted.
  bool skewed = false;      ///< Times may fall, so bounds have no lower limit and stand in no aggregate.
  bool hosts_only = false;  ///< Hosts and their messages alone order events. Else the seed chooses.
  std::size_t hosts = 4;
  std::size_t keys = 3;
  std::size_t longest_bound = 5;
  std::size_t depth = 2;
  /// If not 0, the trace has stretches of this many events, every other one with `a` as its only action.
  std::size_t stretch = 0;
};

/// Events have the actions a, b, c and drop, the keys .k and .j, the number .n, the divisor .m and the time
/// .t.
class DataGenerator {
 public:
  /// Chooses the lifelines, the channels and the kind of time.
  DataGenerator(unsigned seed, const DataShape& shape);

  std::string declarations() const { return declarations_; }
  /// The declarations, some lets, rules r0… and perhaps a final, a line each.
  std::string spec(std::size_t rules = 4);
  Trace trace(std::size_t events);

 private:
  using Names = std::vector<std::string>;
  enum class Clock { plain, milliseconds, dates };

  /// What a formula may use where it stands.
  struct Scope {
    std::size_t depth = 0;
    Names variables;
    bool outermost = false;  ///< In no modality, so that its own may use `this`.
    bool outward = false;
  };

  struct Messages {
    std::size_t sent = 0;
    std::set<std::string> open_calls;
    std::vector<Names> ballots;
  };

  std::size_t below(std::size_t bound) { return random_() % bound; }
  std::string pick(const Names& names) { return names[below(names.size())]; }

  // data_generator_specs.cpp
  std::string formula(const Scope& scope);
  std::string atom(const Scope& scope);
  std::string quantifier(Scope scope);
  std::string relation(Scope scope);
  std::string term(const Scope& scope);
  std::string aggregate(const Scope& scope);
  std::string modality(const std::string& word, const Scope& scope, bool aggregated);
  std::string target(const std::string& word, const Scope& scope, bool aggregated);
  std::string bound(bool on_lifeline, bool aggregated);
  std::string duration(std::size_t length) const;
  std::string operand(const Scope& inner, bool universal, bool aggregated, bool bounded);
  std::string key(bool aggregated);
  std::string inequality();

  // data_generator.cpp
  Names untidied(const std::string& value, const Names& odd);
  std::string time(std::size_t ticks);
  void add_values(Event& event);
  void add_messages(Event& event, Messages& messages);

  std::mt19937 random_;
  DataShape shape_;
  Clock clock_;
  std::string declarations_;
  Names families_;
  Names lifelines_;  ///< Those of which no event lies on several.
  Names channels_;
  Names past_lets_;
  Names outward_lets_;
  std::size_t variables_ = 0;
};

}  // namespace hearsay::testing

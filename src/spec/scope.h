// The names that a spec has declared so far, and the tests and fields that it has mentioned.
#pragma once

#include <map>
#include <string>
#include <string_view>
#include <tuple>
#include <unordered_map>
#include <vector>

#include "spec/syntax.h"

namespace hearsay::spec {

/// One namespace. Each name stands for a number.
class Names {
 public:
  /// Throws if the name is taken.
  void declare(const Source& source, Span span, const std::string& name, std::uint32_t number);
  std::optional<std::uint32_t> find(const std::string& name) const;
  /// Throws, with a suggestion, unless the name is declared. `what` is its kind, `how` declares one.
  std::uint32_t get(const Source& source, Span span, const std::string& name, std::string_view what,
                    std::string_view how) const;

 private:
  struct Entry {
    std::uint32_t number;
    Span span;
  };
  std::unordered_map<std::string, Entry> entries_;
};

class Scope {
 public:
  explicit Scope(Spec& spec) : spec_(spec) {}

  Names lets;
  Names paths;
  Names declared_actions;

  void declare_carrier(Span name, Carrier carrier);
  /// A process, family, channel or variable.
  Target target(Span name) const;
  /// A carrier of that kind, and no variable.
  std::uint32_t carrier_of_kind(Span name, Carrier::Kind kind) const;

  /// Binds a variable until the matching unbind().
  Target bind(Span name, std::uint32_t family);
  void unbind() { variables_.pop_back(); }
  const std::string& variable_name(std::uint32_t variable) const { return variables_[variable].first; }

  /// While this is set, fields and tests are numbered among those of the record statements.
  bool in_record_statement = false;
  std::uint32_t field(Field field, Span span);
  std::uint32_t test(Test test, Span span);
  /// The test for the action that a word or a string names.
  std::uint32_t action_test(Span name) { return test({TestKind::action, action_name(name)}, name); }
  std::string action_name(Span name) const;

  /// Records what first takes the spec out of a closed alphabet.
  void open_alphabet(Span span, std::string what);
  /// Records what first needs more than finite state.
  void leave_finite(Span span, std::string what);

 private:
  Spec& spec_;
  Names carrier_names_;
  std::vector<Carrier> carriers_;
  std::vector<std::pair<std::string, std::uint32_t>> variables_;
  std::map<Field, std::uint32_t> fields_;
  std::map<std::tuple<TestKind, std::string, std::uint32_t, Comparison, Literal>, std::uint32_t> tests_;
};

}  // namespace hearsay::spec

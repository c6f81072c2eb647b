// Events as plain values, and verdicts in a form that compares.
#pragma once

#include <functional>
#include <map>
#include <ostream>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"

namespace hearsay::testing {

template <class Value>
bool stands_in(const Value& a, Comparison comparison, const Value& b) {
  switch (comparison) {
    case Comparison::equal: return a == b;
    case Comparison::unequal: return a != b;
    case Comparison::less: return a < b;
    case Comparison::less_equal: return a <= b;
    case Comparison::greater: return a > b;
    case Comparison::greater_equal: break;
  }
  return a >= b;
}

struct Event {
  std::string action;
  std::map<std::string, std::vector<std::string>> fields;  ///< Every value is text, and may be a list.

  std::vector<std::string> values(const Field& field) const;
  bool passes(const Alphabet& alphabet, const Test& test) const;
};

/// In an order that respects causality: no receive stands before its send.
using Trace = std::vector<Event>;

/// From actions between spaces.
Trace word(const std::string& actions);
/// `bare` writes a text that is a number's shortest spelling as a JSON number, which is the same id.
enum class Numbers { quoted, bare };
std::string to_jsonl(const Trace& trace, Numbers numbers = Numbers::quoted);

/// Every word over the declared actions up to the length, the empty one too, shortest first.
void for_each_word(const Alphabet& alphabet, std::size_t longest,
                   const std::function<void(const Trace&)>& visit);

struct Verdicts {
  std::map<std::string, std::vector<std::size_t>> violations;  ///< By rule: events, from 0, ascending.
  std::map<std::string, bool> finals;
  std::map<std::string, std::vector<std::size_t>> undecided;  ///< Only of the rules that have any.

  void sort();
  /// Event k becomes `origins[k]`.
  void renumber(const std::vector<std::size_t>& origins);
  bool operator==(const Verdicts&) const = default;
};

std::ostream& operator<<(std::ostream& out, const Verdicts& verdicts);

}  // namespace hearsay::testing

// Groups messages by what is left of them once their varying parts are taken out. "7f3 became leader at term
// 2" and "a01 became leader at term 5" have the shape "<id> became leader at term <term>".
//
// A part varies if it looks so: it has a digit, is quoted, or is a path or a time. A plain word varies if
// many shapes differ in that word alone, as they do in a user's name. A few such shapes stay apart, since
// `leader` and `follower` are what a rule is about.
#pragma once

#include <set>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace hearsay::inspect {

struct Shape {
  std::string text;                ///< With <name> for each varying part.
  std::string pattern;             ///< Matches each message of the shape, with a group for each such part.
  std::vector<std::string> parts;  ///< Their names.
  std::string action;              ///< A name that no other shape has.
  std::size_t count = 0;
};

/// The commonest first. No part gets a name in `taken`.
std::vector<Shape> find_shapes(std::span<const std::string_view> messages,
                               const std::set<std::string>& taken);

}  // namespace hearsay::inspect

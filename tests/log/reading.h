// Reads a log against a few tests and id fields, and lays out all that the reader gave in plain strings.
#pragma once

#include <gtest/gtest.h>

#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "log/open.h"

namespace hearsay::log {

using Strings = std::vector<std::string>;

struct Reading {
  Strings tests;  ///< For each test, a '0' or '1' for each event.
  Strings ids;    ///< For each field, each event's ids joined by '+', or '-'; joined by spaces.
  std::vector<Origin> origins;
  std::vector<FieldTexts> fields;
  std::vector<std::size_t> execution_ends;  ///< How many events precede each.
  Observations observations;
  std::string error;

  std::string actions() const;   ///< Joined by spaces; '-' for none.
  std::string lines() const;     ///< Likewise.
  std::string ordinals() const;  ///< Likewise.
  std::string warnings() const;  ///< As the terminal shows them.
  void append(const Records& records);
};

/// Succeeds if the text holds all of the parts.
::testing::AssertionResult mentions(const std::string& text, const Strings& parts);

/// Builds an alphabet. Fields are named with dots between nested keys.
class Probe {
 public:
  Probe& action(const std::string& name);
  Probe& test(TestKind kind, const std::string& field, const std::string& pattern = "");
  Probe& compare(const std::string& field, Comparison comparison, Literal literal);
  Probe& ids(const std::string& field);

  Reading read(const std::string& name, const std::string& content, const ReadOptions& options = {}) const;
  Reading read_files(const Strings& paths, const ReadOptions& options = {}) const;

  Alphabet alphabet;

 private:
  std::uint32_t field_index(const std::string& name);
};

}  // namespace hearsay::log

// --records PATH: picks the records out of JSON documents of any size, which come in pieces.
//
// A path enters each element of a list, so a record is an object that the whole path leads to. All else is
// dropped but its line breaks, so that the records keep their line numbers.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "log/formats/format.h"
#include "log/formats/json/json.h"

namespace hearsay::log {

class RecordFinder {
 public:
  RecordFinder(std::string_view path, std::size_t nesting, bool skips_bad_lines);

  /// Appends to `records`. Throws BadRecord, which belongs to line(), for what is not JSON outside a record.
  void scan(std::string_view bytes, std::string& records);

  std::uint64_t line() const { return line_; }
  bool is_inside_document() const { return !open_.empty(); }
  bool has_found_path() const { return has_found_path_; }
  /// Documents that lack the path, and lines that were skipped.
  const OddLines& passed_over() const { return passed_over_; }
  /// The path of the longest list of objects outside the records; empty if there is none.
  const std::string& longest_list() const { return longest_list_; }

 private:
  enum class Next : std::uint8_t { value, value_or_end, key, key_or_end, colon, comma_or_end };
  enum class Inside : std::uint8_t { nothing, record, key, text, scalar, bad_line };

  struct Container {
    char closer = '}';
    std::size_t path_size = 0;  ///< Of its own path.
    std::size_t objects = 0;
  };

  void step(char c, std::string& records);
  void begin_token(char c, std::string& records);
  void begin_value(char c, std::string& records);
  void continue_string(char c);
  void end_scalar();
  void end_value();
  bool is_at_path() const { return path_ == wanted_; }

  std::string wanted_;  ///< Like `path_`, with a dot before each key.
  std::size_t nesting_;
  bool skips_bad_lines_;

  std::vector<Container> open_;
  std::string path_;
  Next next_ = Next::value;
  Inside inside_ = Inside::nothing;
  bool escaped_ = false;
  std::string token_;
  JsonDepth record_;
  std::uint64_t line_ = 1;
  std::uint64_t document_line_ = 0;
  bool document_has_path_ = false;
  bool has_found_path_ = false;
  OddLines passed_over_;
  std::string longest_list_;
  std::size_t longest_size_ = 0;
};

}  // namespace hearsay::log

// All the fields that --sort-by names, which are first surveyed and then made into keys.
#pragma once

#include <span>
#include <vector>

#include "log/context.h"
#include "log/sort/key_maker.h"

namespace hearsay::log {

/// One event's value in each field; empty where it has none.
using KeyTexts = std::vector<std::string_view>;

class SortFields {
 public:
  SortFields(const Context& context, std::size_t files);

  /// They point into the records, and are valid until the next call.
  const KeyTexts& texts_of(const Records& records, std::size_t event);

  void note(const KeyTexts& texts, std::size_t file);
  /// Throws Error if no event that was noted has one of the fields. `file` is for the message.
  void check_presence(const std::string& file) const;

  /// Starts making keys anew, in the light of all that was noted.
  void settle(Observations& observations);
  bool makes_keys() const { return !makers_.empty(); }
  /// Whether settle() would now read values as it last did.
  bool is_settled() const;
  /// Replaces `key`. Throws Error as KeyMaker does.
  void make_key(const KeyTexts& texts, std::size_t file, const Locate& locate, std::string& key);

 private:
  const Context* context_;
  TimeOptions options_;
  KeyTexts texts_;
  std::vector<KeySurvey> surveys_;
  std::vector<KeySpelling> spellings_;
  std::vector<KeyMaker> makers_;
};

Location location_of(const Details& details, std::size_t event);

}  // namespace hearsay::log

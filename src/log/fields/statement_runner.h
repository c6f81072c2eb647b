// Applies the spec's record statements, from top to bottom, to the values of one record.
#pragma once

#include <cstdint>
#include <functional>
#include <string_view>
#include <vector>

#include "log/fields/held_record.h"
#include "log/fields/paths.h"
#include "log/fields/pattern_uses.h"
#include "log/fields/statement_plan.h"
#include "log/fields/terms.h"

namespace hearsay::log {

/// What statements can know of a record besides its fields.
struct RecordText {
  std::string_view text;
  std::string_view file;  ///< Empty if it comes from none.
  std::uint64_t line = 0;
};

class StatementRunner {
 public:
  /// The plan must have statements. `uses` may be null.
  StatementRunner(const Plan& plan, HeldRecord& record, PathFinder& paths, PatternUses* uses);
  StatementRunner(const StatementRunner&) = delete;

  /// Changes the held record, and returns false if it is ignored. Throws BadRecord.
  bool run(const RecordText& record);

  /// Is told of each field that a statement sets.
  std::function<void(const std::string& name, const Value& value)> on_made;

 private:
  /// The statements of one Search whose patterns may occur in the record.
  struct Candidates {
    bool is_known = false;
    std::vector<int> statements;
  };

  /// Returns the next statement that may apply.
  std::uint32_t run_pattern(std::uint32_t index, const PatternPlan& pattern);
  const std::vector<int>& candidates(std::uint32_t search);
  template <class Holds>
  bool some_text(const Search& search, Holds&& holds) const;
  void assign(std::uint32_t index);
  bool holds(const RecordStatement::Node& node);
  bool holds(const std::vector<RecordStatement::Node>& condition);
  std::span<const std::string_view> spellings(std::uint32_t field);
  void make(std::uint32_t field, const Value& value);

  const Plan& plan_;
  const StatementPlan& statements_;
  HeldRecord& held_;
  PathFinder& paths_;
  PatternUses* uses_;
  RecordTerms terms_;
  RecordTerms::Fields term_fields_;

  RecordText record_;
  bool is_matched_ = false;  ///< By an `action … from`.
  bool has_made_action_ = false;
  bool is_ignored_ = false;
  std::vector<Candidates> candidates_;

  std::vector<bool> truths_;  ///< Of a condition's nodes so far.
  std::vector<int> found_;
  std::vector<std::string_view> groups_;
  std::vector<std::string_view> spellings_;
  std::string digits_;
  Values copy_;
};

}  // namespace hearsay::log

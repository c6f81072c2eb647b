// Turns the values of events, one event after another, into the columns of Records (see plan.h).
// Formats reach it through the Collector, which describes the calls.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/name_table.h"
#include "log/fields/plan.h"
#include "log/fields/run_notes.h"
#include "log/fields/value.h"
#include "log/input/bytes.h"
#include "log/records.h"

namespace hearsay::log {

class ColumnWriter {
 public:
  /// A writer that `learns` remembers the texts that it meets, which allocates now and then.
  ColumnWriter(const Plan& plan, bool learns);

  std::uint32_t count() const { return count_; }

  void start();

  void add(std::uint32_t slot, const Value& value);
  void add_number(std::uint32_t slot, std::string_view digits);
  void add_padded_natural(std::uint32_t index, std::string_view digits) {
    const FieldPlan& slot = plan_.slots[index];
    if (slot.role == FieldPlan::Role::action) return add_action(slot, digits, first_word(digits));
    mark(slot.marks + FieldPlan::filled);
    if (slot.holds_ids) add_id(index, digits, first_word(digits));
    if (slot.number_scale.ranks != 0) rank_digits(slot, digits, first_word(digits));
  }
  void add_list(std::uint32_t slot, bool is_empty) {
    mark(plan_.slots[slot].marks + (is_empty ? FieldPlan::blank : FieldPlan::filled));
  }
  void add_reading(std::uint32_t slot, Number number) { rank_number(plan_.slots[slot], number); }

  void add_boolean(std::uint32_t index, bool value) {
    const FieldPlan& slot = plan_.slots[index];
    mark_either(slot.marks + FieldPlan::is_false, value);
    if (slot.holds_ids || slot.role == FieldPlan::Role::action) add_name(index, value ? "true" : "false");
  }

  /// `first` is the text's first word.
  void add_text(std::uint32_t index, std::string_view text, std::uint64_t first) {
    const FieldPlan& slot = plan_.slots[index];
    if (slot.role == FieldPlan::Role::action) return add_action(slot, text, first);
    if (text.empty()) [[unlikely]] {
      mark(slot.marks + FieldPlan::blank);
    } else {
      mark(slot.marks + FieldPlan::filled);
      if (slot.holds_ids) add_text_id(index, text, first);
    }
    if (slot.tests_booleans) {
      const bool is_true = spells_true(first, text.size());
      if (is_true != spells_false(first, text.size())) {
        mark_either(slot.marks + FieldPlan::reads_false, is_true);
        if (slot.string_scale.ranks == 0 && slot.patterns.empty()) return;
      }
    }
    if (slot.tests_text) test_text(index, text, first);
  }

  void add_flag(std::uint32_t marks, bool value) { mark_either(marks + FieldPlan::is_false, value); }

  /// Only a run's first oddity of each slot and kind is kept.
  void note_oddity(std::uint32_t slot, Oddity::Kind kind);
  /// Forgets those of the event being written.
  void drop_oddities() {
    while (!notes_.oddities.empty() && notes_.oddities.back().event == count_) notes_.oddities.pop_back();
  }

  /// Whether the event being written has anything in this slot, be it null.
  bool has_value(std::uint32_t slot) const;

  void end_record() {
    ++count_;
    bit_ = std::rotl(bit_, 1);
    if (bit_ == 1) next_block();
  }

  /// Forgets what was added since the last end_record().
  void drop_record();

  /// Fills all of `records` but its details.
  void finish(Records& records);
  /// What was new in the run just finished.
  RunNotes take_notes();

 private:
  void mark(std::uint32_t index) { block_[index] |= bit_; }

  // A store whose address depends on the text holds up the loads behind it. So one of two marks is set by
  // writing both, and one of many is queued until finish().
  void mark_either(std::uint32_t first, bool second) {
    const Word bit = bit_;
    const Word moved = bit & (Word{0} - static_cast<Word>(second));
    block_[first] |= bit ^ moved;
    block_[first + 1] |= moved;
  }

  void queue_mark(std::uint32_t index) {
    QueuedMark& queued = queued_.emplace_back();
    queued.event = count_;
    queued.index = index;
  }

  void add_action(const FieldPlan& slot, std::string_view text, std::uint64_t first) {
    const std::uint32_t number = actions_.find(text, first);
    if (number == NameTable::absent) [[unlikely]] {
      meet_action(slot, text);
    } else {
      queue_mark(action_marks_[number]);
    }
  }

  void add_id(std::uint32_t slot, std::string_view id, std::uint64_t first) {
    if (id.size() > Id::inline_size) return ids_[slot].add(count_, id);
    Id& added = ids_[slot].ids.emplace_back();
    added.event = count_;
    added.size = static_cast<std::uint32_t>(id.size());
    added.key = first;
  }

  // Few texts could be spelt like 7.0, and these tests of that are easy to predict.
  void add_text_id(std::uint32_t slot, std::string_view text, std::uint64_t first) {
    constexpr std::uint64_t ones = 0x0101010101010101;
    if (text.size() > Id::inline_size) {
      const std::uint64_t last_two = load_word(text.data() + text.size() - 8) >> 48;
      if (last_two != word_of(".0") && last_two != word_of("00")) return ids_[slot].add(count_, text);
    } else if (const std::uint64_t points = first ^ ('.' * ones);
               ((points - ones) & ~points & (ones << 7)) == 0) {
      return add_id(slot, text, first);
    }
    add_respelt_id(slot, text);
  }

  void add_respelt_id(std::uint32_t slot, std::string_view text);
  void add_name(std::uint32_t slot, std::string_view name);
  void meet_action(const FieldPlan& slot, std::string_view text);
  void test_text(std::uint32_t index, std::string_view text, std::uint64_t first);
  void search_text(std::uint32_t index, std::string_view text, std::uint64_t first);
  void rank_number(const FieldPlan& slot, Number number);
  void rank_integer(const FieldPlan& slot, std::int64_t integer);
  void rank_digits(const FieldPlan& slot, std::string_view text, std::uint64_t first);
  void unite_ranks(const Word* block);
  void next_block();
  void observe_fields(const Word* block, std::size_t first_event);

  /// Logs repeat their texts, so the patterns that each one matches are remembered.
  struct Searches {
    NameTable texts;
    std::vector<std::uint32_t> starts{0};
    std::vector<std::uint32_t> marks;
  };

  struct QueuedMark {
    std::uint32_t event = 0;
    std::uint32_t index = 0;
  };

  const Plan& plan_;
  bool learns_;
  std::vector<Word> unions_;  ///< What derivations refer to, for one block.
  std::vector<Word> blocks_;  ///< For each 64 records, a word for each mark.
  Word* block_ = nullptr;
  Word bit_ = 1;
  std::uint32_t count_ = 0;
  std::vector<QueuedMark> queued_;
  std::vector<IdColumn> ids_;
  std::vector<std::size_t> last_id_counts_;
  NameTable actions_;
  std::vector<std::uint32_t> action_marks_;
  std::vector<Searches> searches_;
  std::vector<int> found_;
  std::string digits_;
  RunNotes notes_;
};

}  // namespace hearsay::log

// What a format feeds. It calls start(), then for each record the add functions and end_record(), then
// finish(). Most values go straight into their columns. Those that record statements may change, or that a
// longer path leads into, are held until the record ends.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "log/fields/column_writer.h"
#include "log/fields/held_record.h"
#include "log/fields/list_cell.h"
#include "log/fields/paths.h"

namespace hearsay::log {

class Collector {
 public:
  /// A collector that `learns` remembers the names that it meets, which allocates now and then.
  explicit Collector(const Plan& plan, bool learns = true);
  Collector(const Collector&) = delete;
  ~Collector();

  const Plan& plan() const { return plan_; }
  /// Events so far in this run.
  std::uint32_t count() const { return columns_.count(); }

  /// Begins a run, after `runs_before` others of its file.
  void start(std::uint64_t runs_before = 0);
  /// The value of the term `file` from now on.
  void set_file(std::string_view name) { file_ = name; }

  /// Feeds every slot from the record's fields. The action is `own_action`, if given.
  void add_object(const Value& object, const Value* own_action = nullptr);
  void add(std::uint32_t slot, const Value& value);

  void add_number(std::uint32_t slot, std::string_view digits) {
    if (is_held(slot)) return hold(slot, Value::Kind::number, digits);
    columns_.add_number(slot, digits);
  }
  void add_text(std::uint32_t slot, std::string_view text) {
    if (is_held(slot)) return hold(slot, Value::Kind::text, text);
    columns_.add_text(slot, text, first_word_unpadded(text));
  }
  /// For text that is followed by `padding` readable bytes.
  void add_padded_text(std::uint32_t slot, std::string_view text) {
    if (is_held(slot)) return hold(slot, Value::Kind::text, text);
    columns_.add_text(slot, text, first_word(text));
  }
  /// The same for a part of the chunk itself, which need not be copied.
  void add_chunk_text(std::uint32_t slot, std::string_view text) {
    if (is_held(slot)) return hold_in_place(slot, text);
    columns_.add_text(slot, text, first_word(text));
  }
  /// For a natural number with no leading zero, followed by `padding` readable bytes.
  void add_padded_natural(std::uint32_t slot, std::string_view digits) {
    if (is_held(slot)) return hold(slot, Value::Kind::number, digits);
    columns_.add_padded_natural(slot, digits);
  }
  void add_boolean(std::uint32_t slot, bool value) {
    if (is_held(slot)) return hold(slot, Value::Kind::boolean, value ? "true" : "false");
    columns_.add_boolean(slot, value);
  }
  /// Its elements follow, each added as if it were the field's value.
  void add_list(std::uint32_t slot, bool is_empty) {
    if (is_held(slot)) return held_.open_list(slot);
    columns_.add_list(slot, is_empty);
  }
  /// For a cell that may_be_list(). False if it is plain text; if it looks like a list, that draws a warning.
  bool add_list_cell(std::uint32_t slot, std::string_view cell);
  /// Lets the tests against numbers see `number` in a text that does not read as one by itself.
  void add_reading(std::uint32_t slot, Number number) {
    if (is_held(slot)) return held_.add_reading(slot, number);
    columns_.add_reading(slot, number);
  }

  /// Shortcuts for a slot that `is_flag`, given its `marks`. The second is false if the text is no boolean.
  void add_flag(std::uint32_t marks, bool value) { columns_.add_flag(marks, value); }
  bool add_padded_flag(std::uint32_t marks, std::string_view text) {
    const std::size_t extra = text.size() - 4;
    static constexpr std::array<std::uint64_t, 2> letters = {word_of("true") << 32, word_of("false") << 24};
    if (extra > 1 || (load_word(text.data()) | 0x2020202020) << (32 - 8 * extra) != letters[extra])
      return false;
    add_flag(marks, extra == 0);
    return true;
  }

  void note_field_name(std::string_view name);

  /// Applies the record statements, whose patterns may search `text`. False if they ignore the record.
  /// May throw BadRecord, as the add functions may.
  bool end_record(std::string_view text = {}, std::uint64_t line = 0) {
    if (may_hold_) [[unlikely]] {
      if (!complete_record(text, line)) return false;
    }
    columns_.end_record();
    return true;
  }

  /// Forgets what was added since the last end_record().
  void drop_record() {
    columns_.drop_record();
    held_.clear();
  }

  /// Fills all of `records` but its details.
  void finish(Records& records);
  /// What was new in the run just finished.
  RunNotes take_notes();

 private:
  struct Statements;

  bool is_held(std::uint32_t slot) const { return plan_.slots[slot].is_held; }
  [[gnu::noinline]] void hold(std::uint32_t slot, Value::Kind kind, std::string_view text);
  [[gnu::noinline]] void hold_in_place(std::uint32_t slot, std::string_view text);
  [[gnu::noinline]] bool complete_record(std::string_view text, std::uint64_t line);
  void look_inside_containers();
  void write_held_values();
  void note_ignored();
  void note_field_names(const Value& object, std::size_t depth);

  const Plan& plan_;
  bool learns_;
  bool may_hold_;
  ColumnWriter columns_;
  HeldRecord held_;
  PathFinder paths_;
  ListCell list_cell_;
  std::unique_ptr<Statements> statements_;
  std::string_view file_;

  std::vector<std::uint32_t> ignored_;
  IdColumn ignored_times_;
  NameTable field_names_;
  std::vector<std::string> new_field_names_;
  std::string name_prefix_;
};

}  // namespace hearsay::log

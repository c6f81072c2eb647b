// The values of one record, slot by slot, kept until the record is complete.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "log/fields/arena.h"
#include "log/fields/value.h"

namespace hearsay::log {

class HeldRecord {
 public:
  explicit HeldRecord(std::size_t slots) : cells_(slots) {}

  /// Null if the slot has none. It lasts until the slot changes, and its texts until clear().
  const Value* value(std::uint32_t slot) const { return cells_[slot].value; }
  /// The numbers that the format has read in the slot's texts.
  std::span<const Number> readings(std::uint32_t slot) const { return cells_[slot].readings; }
  /// Each slot that has, or has had, a value.
  std::span<const std::uint32_t> used() const { return used_; }

  /// Copies its texts. A slot that is given several values holds a list.
  void add(std::uint32_t slot, const Value& value);
  /// The text is not copied, so it must last until clear().
  void add_scalar(std::uint32_t slot, Value::Kind kind, std::string_view text) {
    Cell& cell = use(slot);
    if (cell.value == nullptr) return cell.set_scalar(kind, text);
    cell.append({kind, 0, {}, text, {}});
  }
  /// The values that follow are a list, however few.
  void open_list(std::uint32_t slot);
  void add_reading(std::uint32_t slot, Number number) { use(slot).readings.push_back(number); }

  /// Null removes the value. The texts are not copied, so they must last until clear().
  void replace(std::uint32_t slot, const Value* value);
  std::string_view keep(std::string_view text) { return texts_.keep(text); }

  void clear() {
    for (const std::uint32_t slot : used_) {
      cells_[slot].reset();
      cells_[slot].is_used = false;
    }
    used_.clear();
    texts_.clear();
  }

 private:
  struct Cell {
    void reset() {
      value = nullptr;
      readings.clear();
    }
    void set_scalar(Value::Kind kind, std::string_view text) {
      scalar.kind = kind;
      scalar.text = text;
      value = &scalar;
    }
    /// Leaves in `list` all that it holds.
    void make_list();
    /// With its descendants. The only element stands for itself.
    [[gnu::noinline]] void append(const Value& element);

    const Value* value = nullptr;  ///< `scalar`, which is the usual case; or `list`, or its only element.
    Value scalar;
    Values list;
    std::vector<Number> readings;
    bool is_used = false;
  };

  Cell& use(std::uint32_t slot) {
    Cell& cell = cells_[slot];
    if (!std::exchange(cell.is_used, true)) used_.push_back(slot);
    return cell;
  }

  std::vector<Cell> cells_;
  std::vector<std::uint32_t> used_;
  Arena texts_;
  Values copy_;
};

}  // namespace hearsay::log

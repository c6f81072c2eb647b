// A log that has to be held whole, because no event's place in it is known before its end.
#pragma once

#include <cstdint>
#include <deque>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "log/context.h"
#include "log/fields/value.h"
#include "log/input/source.h"

namespace hearsay::log {

using Inputs = std::vector<std::unique_ptr<Input>>;

class Table {
 public:
  struct File {
    std::string name;
    std::string padded_text;

    std::string_view text() const {
      return std::string_view(padded_text).substr(0, padded_text.size() - padding);
    }
  };

  struct Row {
    const File* file = nullptr;
    std::uint64_t line = 0;
    std::uint64_t ordinal = 0;
    std::string_view text;
    std::size_t data = 0;  ///< The format's own number for the event.
    bool ends_execution = false;

    Location location() const { return {file->name, line}; }
  };

  virtual ~Table() = default;

  /// Appends the event's fields to `values`, and returns its action if the format has a place for one.
  virtual std::optional<Value> describe(const Row& row, Values& values) const = 0;
  /// The same, but it may leave out the keys of which Plan::may_read() is false.
  virtual std::optional<Value> describe_for_plan(const Row& row, Values& values) const {
    return describe(row, values);
  }
  /// The record's whole text, for reports and for patterns that name no field.
  virtual std::string text(const Row& row) const { return std::string(row.text); }

  /// Adds a file: all that is left of the input, as UTF-8 with lines that end in LF.
  const File& load(Input& input, Context& context);

  std::vector<Row> rows;  ///< In the order in which they are to be checked.

 private:
  std::deque<File> files_;
};

std::unique_ptr<Reader> read_table(SharedContext context, std::shared_ptr<const Table> table,
                                   std::string name);

/// The tables that `next` gives, one after another, until it gives null.
std::unique_ptr<Reader> read_tables(SharedContext context, std::function<std::shared_ptr<const Table>()> next,
                                    std::string name);

}  // namespace hearsay::log

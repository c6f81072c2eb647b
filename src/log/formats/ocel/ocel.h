// Object-centric event logs (ocel-standard.org): versions 1.0 and 2.0 as JSON, and 2.0 as XML and as SQLite.
// The last two give their events the shape that version 2.0 has in JSON, so all have the same fields.
#pragma once

#include <deque>
#include <string>
#include <unordered_map>

#include "log/formats/document/owned_values.h"
#include "log/formats/json/json.h"
#include "log/formats/table.h"

namespace hearsay::log {

struct OcelDialect;

class OcelTable final : public Table {
 public:
  explicit OcelTable(Context& context) : context_(context) {}

  void add_json(Input& input);

  // For the other notations. They throw BadRecord.

  /// The events that follow belong to this file.
  void begin_file(const std::string& name);
  void add_object(std::string_view id, std::string_view type);
  /// It has an `id`, a `type`, a `time`, an object of `attributes`, and a list of ids in `relationships`.
  void add_event(OwnedValues event, std::uint64_t line);

  void sort_by_time();

  std::optional<Value> describe(const Row& row, Values& values) const override;
  std::string text(const Row& row) const override;

 private:
  struct Entry {
    const Value* value;
    const OcelDialect* dialect;
    std::string_view time;
  };

  void declare(std::string_view id, std::string_view type);
  void add_objects(const Value& event, const OcelDialect& dialect, Values& values) const;

  Context& context_;  ///< Only for adding and sorting.
  std::unordered_map<std::string_view, std::string_view> types_;
  std::vector<Entry> events_;
  std::uint64_t ordinal_ = 0;

  // What the views point into.
  std::deque<JsonParser> parsers_;
  std::deque<File> other_files_;
  std::deque<OwnedValues> other_events_;
  std::deque<std::string> names_;
};

// Each throws Error.

void add_ocel_xml(Input& input, Context& context, OcelTable& table);
void add_ocel_sqlite(Input& input, Context& context, OcelTable& table);

}  // namespace hearsay::log

// OCEL 2.0 as SQLite. An event is spread over `event`, a table for its type, and `event_object`. Its line is
// the number of its row in `event`.
#include <set>

#include "log/formats/document/members.h"
#include "log/formats/ocel/database.h"
#include "log/formats/ocel/ocel.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

std::string_view column_text(const Value& row, std::string_view column) {
  if (const Value* value = find_member(row, column)) return scalar_text(value);
  throw BadRecord{"a table lacks the column " + quote(column), "export the log again as OCEL 2.0"};
}

class OcelRows {
 public:
  OcelRows(Input& input, Context& context) : database_(input, context) {}

  void add_to(OcelTable& table) {
    database_.for_each_row("event", [&](const Value& row) { add_event(row); });
    database_.for_each_row("object", [&](const Value& row) {
      table.add_object(column_text(row, "ocel_id"), column_text(row, "ocel_type"));
    });
    std::set<std::string> type_tables;
    database_.for_each_row("event_map_type", [&](const Value& row) {
      if (types_.contains(column_text(row, "ocel_type")))
        type_tables.insert("event_" + std::string(column_text(row, "ocel_type_map")));
    });
    for (const std::string& name : type_tables)
      database_.for_each_row(name, [&](const Value& row) { add_attributes(row); });
    for (JoinedRow& event : events_) event.values.open(Value::Kind::list, "relationships");
    database_.for_each_row("event_object", [&](const Value& row) {
      event_with_id(column_text(row, "ocel_event_id"))
          .values.add(Value::Kind::text, {}, column_text(row, "ocel_object_id"));
    });
    std::uint64_t line = 0;
    for (JoinedRow& event : events_) table.add_event(std::move(event.values), ++line);
  }

 private:
  struct JoinedRow {
    OwnedValues values;
    bool has_time = false;
  };

  static BadRecord stands_twice(std::string_view id) {
    return {"the event " + quote(id) + " stands twice", "give each event an id of its own"};
  }

  void add_event(const Value& row) {
    const std::string_view id = column_text(row, "ocel_id");
    const std::string_view type = column_text(row, "ocel_type");
    if (!numbers_.emplace(id, events_.size()).second) throw stands_twice(id);
    OwnedValues& values = events_.emplace_back().values;
    values.add(Value::Kind::text, "id", id);
    values.add(Value::Kind::text, "type", type);
    if (!types_.contains(type)) types_.emplace(type);
  }

  JoinedRow& event_with_id(std::string_view id) {
    if (const auto found = numbers_.find(std::string(id)); found != numbers_.end())
      return events_[found->second];
    throw BadRecord{"a row names the event " + quote(id) + ", which the table 'event' lacks",
                    "add the event there, or delete the row"};
  }

  void add_attributes(const Value& row) {
    const std::string_view id = column_text(row, "ocel_id");
    JoinedRow& event = event_with_id(id);
    if (std::exchange(event.has_time, true)) throw stands_twice(id);
    // SQL puts a space where JSON and XML have ISO 8601's T.
    std::string time(column_text(row, "ocel_time"));
    if (time.size() > 10 && time[4] == '-' && time[10] == ' ') time[10] = 'T';
    event.values.add(Value::Kind::text, "time", time);
    event.values.open(Value::Kind::object, "attributes");
    for (const Value& column : Children(row)) {
      if (column.kind != Value::Kind::null && column.key != "ocel_id" && column.key != "ocel_time")
        event.values.add(column.kind, column.key, column.text);
    }
    event.values.close();
  }

  Database database_;
  std::deque<JoinedRow> events_;
  std::unordered_map<std::string, std::size_t> numbers_;
  std::set<std::string, std::less<>> types_;  ///< A type with no event need not have a table.
};

}  // namespace

void add_ocel_sqlite(Input& input, Context& context, OcelTable& table) {
  table.begin_file(input.name());
  try {
    OcelRows(input, context).add_to(table);
  } catch (const BadRecord& bad) {
    throw located(bad, {input.name()});
  }
}

}  // namespace hearsay::log

#include "log/formats/ocel/ocel.h"

#include <algorithm>
#include <span>

#include "log/formats/document/json_text.h"
#include "log/formats/document/members.h"
#include "log/formats/reports.h"
#include "log/sort/keys.h"

namespace hearsay::log {

/// The keys of one version.
struct OcelDialect {
  std::string_view events, objects, type, activity, time, related, attributes;
  bool keyed;  ///< Events and objects are maps from ids, and not lists.
};

namespace {

constexpr OcelDialect version_1{"ocel:events",    "ocel:objects", "ocel:type", "ocel:activity",
                                "ocel:timestamp", "ocel:omap",    "ocel:vmap", true};
constexpr OcelDialect version_2{"events", "objects",       "type",       "type",
                                "time",   "relationships", "attributes", false};

std::string_view id_of(const Value& item, const OcelDialect& dialect) {
  return dialect.keyed && !item.key.empty() ? item.key : member_text(item, dialect.keyed ? "ocel:id" : "id");
}

}  // namespace

void OcelTable::add_json(Input& input) {
  const File& file = load(input, context_);
  if (trimmed(file.text()).empty()) return;
  const char* counted_to = file.text().data();
  std::uint64_t line = 1;
  const auto move_to = [&](const char* target) {
    line +=
        target < counted_to ? -std::count(target, counted_to, '\n') : std::count(counted_to, target, '\n');
    counted_to = target;
  };
  try {
    const Value& root = parsers_.emplace_back().parse(file.text(), context_.options.limits.nesting);
    const OcelDialect& dialect = find_member(root, version_1.events) != nullptr ? version_1 : version_2;
    const Value* events = find_member(root, dialect.events);
    if (events == nullptr || events->is_scalar()) {
      throw BadRecord{"this is no OCEL log: it has no list of events", "for other JSON, give --format jsonl"};
    }
    for (const Value& object : children_of(find_member(root, dialect.objects))) {
      move_to(object.raw.data());
      declare(id_of(object, dialect), member_text(object, dialect.type));
    }
    std::uint64_t ordinal = 0;
    for (const Value& event : Children(*events)) {
      move_to(event.raw.data());
      rows.push_back({&file, line, ++ordinal, event.raw, events_.size()});
      events_.push_back({&event, &dialect, member_text(event, dialect.time)});
    }
  } catch (const BadJson& bad) {
    move_to(trimmed(file.text()).data() + bad.offset);
    throw located(bad, {file.name, line});
  } catch (const BadRecord& bad) {
    throw located(bad, {file.name, line});
  }
}

void OcelTable::begin_file(const std::string& name) {
  other_files_.push_back({name});
  ordinal_ = 0;
}

void OcelTable::add_object(std::string_view id, std::string_view type) {
  context_.hold(id.size() + type.size(), other_files_.back().name);
  declare(names_.emplace_back(id), names_.emplace_back(type));
}

void OcelTable::add_event(OwnedValues event, std::uint64_t line) {
  const Value& root = other_events_.emplace_back(std::move(event)).root();
  std::size_t bytes = 0;
  for (const Value& value : std::span(&root, root.descendants + 1))
    bytes += value.key.size() + value.text.size() + 1;
  context_.hold(bytes, other_files_.back().name);
  rows.push_back({&other_files_.back(), line, ++ordinal_, {}, events_.size()});
  events_.push_back({&root, &version_2, member_text(root, version_2.time)});
}

void OcelTable::sort_by_time() {
  SortKeys keys(
      "time", context_.options.date_order, [&](std::size_t event) { return rows[event].location(); },
      context_.options.time_format);
  for (const Entry& event : events_) keys.add(event.time);
  std::vector<Row> sorted;
  sorted.reserve(rows.size());
  for (const std::size_t event : keys.order(context_.observations)) sorted.push_back(rows[event]);
  rows = std::move(sorted);
}

std::string OcelTable::text(const Row& row) const {
  return row.text.empty() ? json_text(*events_[row.data].value) : std::string(row.text);
}

// Where names clash, an object type comes first, then the event's own id and time, then its attributes.
std::optional<Value> OcelTable::describe(const Row& row, Values& values) const {
  const auto& [event, dialect, time] = events_[row.data];
  add_objects(*event, *dialect, values);
  // A name is taken if it lies within the object as last closed.
  close_value(values, 0);
  const auto add = [&](const Value& value, std::string_view name) {
    if (find_member(values[0], name) == nullptr) append_member(values, name, value);
  };
  add(Value::of_text(id_of(*event, *dialect)), "id");
  add(Value::of_text(time), "time");
  close_value(values, 0);
  if (const Value* attributes = find_member(*event, dialect->attributes)) {
    for (const Value& attribute : Children(*attributes)) {
      if (attributes->kind == Value::Kind::object) {
        add(attribute, attribute.key);
      } else if (const Value* value = find_member(attribute, "value")) {
        add(*value, member_text(attribute, "name"));
      }
    }
  }
  const Value* activity = find_member(*event, dialect->activity);
  if (activity == nullptr) return Value{};
  close_value(values, 0);
  add(*activity, "action");
  return activity->is_scalar() ? *activity : Value{};
}

void OcelTable::declare(std::string_view id, std::string_view type) {
  if (id.empty() || type.empty()) {
    throw BadRecord{id.empty() ? "an object has no id" : "the object " + quote(id) + " has no type",
                    "give every object an id and a type"};
  }
  if (const std::string_view known = types_.try_emplace(id, type).first->second; known != type) {
    throw BadRecord{"the object " + quote(id) + " has both the types " + quote(known) + " and " + quote(type),
                    "ids must be distinct across all types"};
  }
}

void OcelTable::add_objects(const Value& event, const OcelDialect& dialect, Values& values) const {
  thread_local std::vector<std::pair<std::string_view, const Value*>> typed;
  typed.clear();
  const Value* list = find_member(event, dialect.related);
  if (list != nullptr && list->kind != Value::Kind::list &&
      (list->descendants != 0 || !scalar_text(list).empty())) {
    throw BadRecord{"the event's " + quote(dialect.related) + " is no list",
                    "list the event's objects in [...]"};
  }
  for (const Value& related : children_of(list)) {
    const Value* id = related.is_scalar() ? &related : find_member(related, "objectId");
    const auto type = types_.find(scalar_text(id));
    if (type == types_.end()) {
      throw BadRecord{"the event " + quote(id_of(event, dialect)) + " names the object " +
                          quote(scalar_text(id)) + ", which the log does not declare",
                      "add it, with its type, to " + quote(dialect.objects)};
    }
    typed.emplace_back(type->second, id);
  }
  // Values lie in the order of the text, so each type's objects keep theirs.
  std::ranges::sort(typed);
  for (auto at = typed.begin(); at != typed.end();) {
    const std::string_view type = at->first;
    const std::size_t opened = open_value(values, Value::Kind::list, type);
    for (; at != typed.end() && at->first == type; ++at) values.push_back(Value::of_text(at->second->text));
    close_value(values, opened);
  }
}

}  // namespace hearsay::log

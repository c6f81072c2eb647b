#include "log/formats/spans/dialects.h"

#include "log/formats/document/members.h"
#include "log/formats/json/json.h"
#include "log/formats/spans/span_id.h"

namespace hearsay::log::spans {
namespace {

constexpr Number nanoseconds_in_microsecond = 1000;

/// Protobuf's JSON puts 64-bit integers in quotes.
std::optional<Number> read_time_member(const Value* member, Number unit) {
  if (member == nullptr || member->kind == Value::Kind::null) return std::nullopt;
  if (const auto number = read_number(scalar_text(member))) return *number * unit;
  throw BadRecord{"the span's " + quote(member->key) + " holds " +
                      quote(member->is_scalar() ? member->text : member->raw) + ", which is no number",
                  unit == 1 ? "give it in nanoseconds" : "give it in microseconds"};
}

void read_start_and_duration(const Value& json, std::string_view start_key, SpanText& span) {
  span.start = read_time_member(find_member(json, start_key), nanoseconds_in_microsecond);
  // A message that is sent and never answered has no duration.
  const auto duration = read_time_member(find_member(json, "duration"), nanoseconds_in_microsecond);
  if (span.start) span.end = *span.start + duration.value_or(0);
}

const Value* find_proto_member(const Value& object, std::string_view camel_case) {
  for (const Value& member : Children(object)) {
    if (is_proto_key(member.key, camel_case)) return &member;
  }
  return nullptr;
}

/// Appends a value that its format declares to be a number, and may have put in quotes.
void append_number(Values& values, std::string_view key, const Value& value) {
  append_member(values, key, value);
  // NaN and Infinity stay text.
  const std::string_view quoted = value.kind == Value::Kind::text ? value.raw.substr(1) : "";
  if (!quoted.empty() && skip_json_number(quoted.data()) == &quoted.back())
    values.back().kind = Value::Kind::number;
}

void append_any_value(Values& values, std::string_view key, const Value* any);

void append_key_values(Values& values, std::string_view key, const Value* list) {
  const std::size_t object = open_value(values, Value::Kind::object, key);
  for (const Value& pair : children_of(list)) {
    if (list->kind == Value::Kind::object) {
      append_member(values, pair.key, pair);
    } else {
      append_any_value(values, member_text(pair, "key"), find_member(pair, "value"));
    }
  }
  close_value(values, object);
}

void append_any_value(Values& values, std::string_view key, const Value* any) {
  if (any != nullptr && any->is_scalar()) return append_member(values, key, *any);
  for (const Value& held : children_of(any)) {
    if (held.kind == Value::Kind::null) continue;
    if (is_proto_key(held.key, "intValue") || is_proto_key(held.key, "doubleValue"))
      return append_number(values, key, held);
    if (is_proto_key(held.key, "kvlistValue"))
      return append_key_values(values, key, find_member(held, "values"));
    if (!is_proto_key(held.key, "arrayValue")) return append_member(values, key, held);
    const std::size_t list = open_value(values, Value::Kind::list, key);
    for (const Value& element : children_of(find_member(held, "values")))
      append_any_value(values, {}, &element);
    return close_value(values, list);
  }
  values.push_back({Value::Kind::null, 0, key, "null"});
}

void read_otlp_member(const Value& member, SpanText& span) {
  const auto is = [&](std::string_view key) { return is_proto_key(member.key, key); };
  if (is("traceId")) {
    span.trace = scalar_text(&member);
  } else if (is("spanId")) {
    span.id = scalar_text(&member);
  } else if (is("parentSpanId")) {
    span.parent = scalar_text(&member);
  } else if (is("name")) {
    span.name = scalar_text(&member);
  } else if (is("kind")) {
    span.kind = scalar_text(&member);
  } else if (is("startTimeUnixNano")) {
    span.start = read_time_member(&member, 1);
  } else if (is("endTimeUnixNano")) {
    span.end = read_time_member(&member, 1);
  } else if (is("status")) {
    const std::string_view code = member_text(member, "code");
    span.error = code == "2" || code.ends_with("ERROR") || code == "Error";
  } else if (is("links")) {
    for (const Value& link : Children(member)) {
      span.links.push_back(
          {scalar_text(find_proto_member(link, "traceId")), scalar_text(find_proto_member(link, "spanId"))});
    }
  }
}

void append_jaeger_tags(const Value& json, Values& values) {
  for (const Value& tag : children_of(find_member(json, "tags"))) {
    const Value* value = find_member(tag, "value");
    if (value == nullptr) continue;
    const std::string_view type = member_text(tag, "type");
    (type == "int64" || type == "float64" ? append_number : append_member)(values, member_text(tag, "key"),
                                                                           *value);
  }
}

void read_jaeger_references(const Value& json, SpanText& span) {
  for (const Value& reference : children_of(find_member(json, "references"))) {
    const SpanText::Link link{member_text(reference, "traceID"), member_text(reference, "spanID")};
    const bool is_in_trace = link.trace.empty() || SpanId::of_text(link.trace) == SpanId::of_text(span.trace);
    if (member_text(reference, "refType") != "FOLLOWS_FROM" && is_in_trace && span.parent.empty()) {
      span.parent = link.span;
    } else {
      span.links.push_back(link);
    }
  }
  if (span.parent.empty()) span.parent = member_text(json, "parentSpanID");
}

}  // namespace

bool is_proto_key(std::string_view key, std::string_view camel_case) {
  if (key.size() <= camel_case.size()) return key == camel_case;
  for (const char c : camel_case) {
    const bool is_upper = c >= 'A' && c <= 'Z';
    if (is_upper && !key.starts_with('_')) return false;
    key.remove_prefix(is_upper ? 1 : 0);
    if (!key.starts_with(is_upper ? static_cast<char>(c - 'A' + 'a') : c)) return false;
    key.remove_prefix(1);
  }
  return key.empty();
}

void SpanText::clear() {
  trace = id = parent = name = kind = process = {};
  start = end = std::nullopt;
  error = shared = false;
  links.clear();
  attributes.clear();
  resource.clear();
}

void read_otlp_span(const Value& json, SpanText& span) {
  for (const Value& member : Children(json)) read_otlp_member(member, span);
  // Protobuf's default, as in a span that has not ended.
  if (span.end == 0) span.end.reset();
  append_key_values(span.attributes, {}, find_member(json, "attributes"));
}

void read_otlp_resource(const Value& json, Values& attributes) {
  attributes.clear();
  append_key_values(attributes, {}, find_member(json, "attributes"));
}

void read_jaeger_span(const Value& json, SpanText& span) {
  span.trace = member_text(json, "traceID");
  span.id = member_text(json, "spanID");
  span.name = member_text(json, "operationName");
  read_start_and_duration(json, "startTime", span);
  read_jaeger_references(json, span);
  open_value(span.attributes, Value::Kind::object);
  append_jaeger_tags(json, span.attributes);
  close_value(span.attributes, 0);
  for (const Value& tag : Children(span.attributes[0])) {
    if (tag.key == "span.kind") span.kind = scalar_text(&tag);
    if (tag.key == "error" && read_boolean(scalar_text(&tag)) == true) span.error = true;
    if (tag.key == "otel.status_code" && tag.text == "ERROR") span.error = true;
  }
  span.process = member_text(json, "processID");
  const Value* process = find_member(json, "process");
  if (process != nullptr && process->kind == Value::Kind::object)
    read_jaeger_process(*process, span.resource);
}

void read_jaeger_process(const Value& json, Values& attributes) {
  attributes.clear();
  open_value(attributes, Value::Kind::object);
  append_jaeger_tags(json, attributes);
  attributes.push_back(Value::of_text(member_text(json, "serviceName"), "service.name"));
  close_value(attributes, 0);
}

void read_zipkin_span(const Value& json, SpanText& span) {
  if (find_member(json, "binaryAnnotations") != nullptr) {
    throw BadRecord{"this span is in version 1 of Zipkin's JSON, and only version 2 is read",
                    "fetch it from Zipkin's /api/v2/trace"};
  }
  span.trace = member_text(json, "traceId");
  span.id = member_text(json, "id");
  span.parent = member_text(json, "parentId");
  span.name = member_text(json, "name");
  span.kind = member_text(json, "kind");
  span.shared = member_text(json, "shared") == "true";
  read_start_and_duration(json, "timestamp", span);

  open_value(span.attributes, Value::Kind::object);
  if (const Value* remote = find_member(json, "remoteEndpoint"))
    append_member(span.attributes, remote->key, *remote);
  for (const Value& tag : children_of(find_member(json, "tags"))) {
    append_member(span.attributes, tag.key, tag);
    // The tag holds the error's message, which may be empty.
    if (tag.key == "error" && tag.text != "false") span.error = true;
  }
  close_value(span.attributes, 0);

  open_value(span.resource, Value::Kind::object);
  for (const Value& member : children_of(find_member(json, "localEndpoint"))) {
    if (member.kind == Value::Kind::null) continue;
    append_member(span.resource, member.key == "serviceName" ? "service.name" : member.key, member);
  }
  close_value(span.resource, 0);
}

}  // namespace hearsay::log::spans

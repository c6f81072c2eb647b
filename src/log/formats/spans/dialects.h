// One span, and one resource, as each of the three formats writes it:
//   OTLP/JSON  opentelemetry-proto, trace.proto and "JSON Protobuf Encoding" in its specification
//   Jaeger     the JSON model of its query service, which its web page also downloads
//   Zipkin     version 2 of zipkin-api
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "log/fields/value.h"

namespace hearsay::log::spans {

/// A span in common terms. Its views point into the JSON.
struct SpanText {
  struct Link {
    std::string_view trace;  ///< Empty for the span's own.
    std::string_view span;
  };

  std::string_view trace, id, parent, name;
  std::string_view kind;             ///< By number or by name, in any letter case.
  std::optional<Number> start, end;  ///< In nanoseconds.
  bool error = false;
  bool shared = false;
  std::vector<Link> links;
  Values attributes;         ///< An object.
  Values resource;           ///< An object, if the span itself has the resource.
  std::string_view process;  ///< Else Jaeger's name for the resource.

  void clear();
};

// Each throws BadRecord.

void read_otlp_span(const Value& json, SpanText& span);
void read_jaeger_span(const Value& json, SpanText& span);
void read_zipkin_span(const Value& json, SpanText& span);

/// These replace `attributes` with an object, in which `service.name` names the service.
void read_otlp_resource(const Value& json, Values& attributes);
void read_jaeger_process(const Value& json, Values& attributes);

/// Whether `key` is `camel_case`, or its spelling in a .proto file, as `trace_id` is for `traceId`.
bool is_proto_key(std::string_view key, std::string_view camel_case);

}  // namespace hearsay::log::spans

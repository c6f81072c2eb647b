// The spans of OpenTelemetry, Jaeger and Zipkin. They are loaded (load.h), ordered (order.h), and then handed
// over a slice at a time.
#include <algorithm>

#include "log/formats/document/json_outline.h"
#include "log/formats/entry.h"
#include "log/formats/spans/events.h"

namespace hearsay::log {
namespace {

class SpanSlice final : public Table {
 public:
  static constexpr std::size_t length = 4096;

  SpanSlice(std::shared_ptr<const spans::Events> events, std::size_t first)
      : events_(std::move(events)), is_first_(first == 0) {
    const auto rest = std::span(events_->in_order()).subspan(first);
    rows.reserve(std::min(length, rest.size()));
    for (const std::uint32_t event : rest.first(std::min(length, rest.size())))
      rows.push_back(events_->row(event));
  }

  std::optional<Value> describe(const Row& row, Values& values) const override {
    return events_->describe(row.data, Detail::all, values);
  }

  // The first events show all their fields, so that a misspelt name gets a suggestion.
  std::optional<Value> describe_for_plan(const Row& row, Values& values) const override {
    return events_->describe(row.data, is_first_ ? Detail::all : Detail::needed, values);
  }

  std::string text(const Row& row) const override { return events_->text(row.data); }

 private:
  using Detail = spans::Events::Detail;

  std::shared_ptr<const spans::Events> events_;
  bool is_first_;
};

std::unique_ptr<Reader> read_spans(SharedContext context, Inputs inputs) {
  auto next = [events = std::make_shared<const spans::Events>(inputs, *context),
               given = std::size_t{0}]() mutable -> std::shared_ptr<const Table> {
    if (given == events->in_order().size()) return nullptr;
    auto slice = std::make_shared<SpanSlice>(events, given);
    given += slice->rows.size();
    return slice;
  };
  return read_tables(std::move(context), std::move(next), inputs.front()->name());
}

bool is_otlp(const JsonOutline& json) {
  for (const std::string wrapper : {"", "result/", "trace/"}) {
    if (json.has_list(wrapper + "resourceSpans") || json.has_list(wrapper + "resource_spans")) return true;
  }
  return json.has_list("resourceLogs") || json.has_list("resourceMetrics") ||
         json.has_list("resourceProfiles") || json.has_list("batches/scopeSpans") ||
         json.has_list("batches/instrumentationLibrarySpans") ||
         (json.end() == 0 && json.has_object("batches/resource"));
}

bool is_jaeger(const JsonOutline& json) {
  return json.has("data/spans/spanID") || json.has("spans/spanID") ||
         (json.has("spanID") && json.has("operationName") && json.has_object("process"));
}

// Many logs have a `traceId` on each line, and some an `id` too.
bool is_zipkin(const JsonOutline& json) {
  if (!json.has("traceId") || !json.has("id")) return false;
  return json.has_object("localEndpoint") || json.has_list("binaryAnnotations") ||
         (json.is_in_list() && json.has("name") && json.has("timestamp") && json.has("duration"));
}

bool is_spans(Input& input, const ReadOptions& options) {
  if (!options.action_field.empty() || !options.records.empty()) return false;
  const JsonOutline json(input, FormatEntry::guess_bytes);
  return !json.has("action") && (is_otlp(json) || is_jaeger(json) || is_zipkin(json));
}

}  // namespace

FormatEntry spans_format() {
  return {.name = "spans",
          .guess = is_spans,
          .outranks_suffixes = true,
          .read_joined = read_spans,
          .order_statements = {"family span by .spans", "channel call from .send to .recv"}};
}

}  // namespace hearsay::log

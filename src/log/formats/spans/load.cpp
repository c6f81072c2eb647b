#include "log/formats/spans/load.h"

#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "base/text.h"
#include "log/formats/document/json_cursor.h"
#include "log/formats/reports.h"
#include "log/formats/spans/dialects.h"

namespace hearsay::log::spans {
namespace {

Kind read_kind(std::string_view text) {
  if (text.starts_with("SPAN_KIND_")) text.remove_prefix(text.rfind('_') + 1);
  const auto same_letter = [](unsigned char a, char b) { return std::tolower(a) == b; };
  for (std::size_t kind = 0; kind < kind_names.size(); ++kind) {
    const bool is_number = text.size() == 1 && text[0] == static_cast<char>('1' + kind);
    if (is_number || std::ranges::equal(text, kind_names[kind], same_letter)) return static_cast<Kind>(kind);
  }
  return Kind::internal;
}

// Zero is what a missing time looks like in all three formats, but a simulation's clock does begin there.
bool has_time(const SpanText& span) {
  constexpr Number a_day = 86'400e9;
  if (!span.start || !span.end || *span.start < 0) return false;
  return *span.start != 0 || (*span.end > 0 && *span.end < a_day);
}

std::int64_t whole_nanoseconds(Number time) {
  if (time >= 0 && time < 0x1p63L - 1) return std::llround(time);
  throw BadRecord{"the span's time lies outside the years 1970 to 2262",
                  "OTLP counts nanoseconds, while Jaeger and Zipkin count microseconds"};
}

bool is_other_signal(std::string_view key) {
  return is_proto_key(key, "resourceLogs") || is_proto_key(key, "resourceMetrics") ||
         is_proto_key(key, "resourceProfiles");
}

class Loader {
 public:
  Loader(Input& input, Context& context, Store& store)
      : input_(input), context_(context), store_(store), cursor_(input, context), held_(store.bytes()) {
    store.files.push_back({input.name()});
  }

  void load() {
    const std::size_t first = store_.spans.size();
    try {
      while (cursor_.peek()) read_outermost();
      if (input_.cut_short()) throw stream_cut_short();
    } catch (const BadRecord& bad) {
      Error error = located(bad, {input_.name(), span_line_ != 0 ? span_line_ : cursor_.line()});
      if (!bad.cut_off) throw std::move(error);
      context_.observations.note_cut_off(std::move(error));
      const auto lacks_resource = [](const Span& span) { return span.resource == none; };
      store_.spans.erase(std::remove_if(store_.spans.begin() + first, store_.spans.end(), lacks_resource),
                         store_.spans.end());
    }
    if (timeless_.lines != 0) {
      context_.observations.warnings.push_back(
          {{input_.name(), timeless_.first_line},
           "skipped " + counted(timeless_.lines, "span") + " with no start or no end time; this is the first",
           "a span that has not ended has no place in the order"});
    }
    if (bad_lines_.lines != 0)
      context_.observations.warnings.push_back(bad_lines_warning(input_.name(), bad_lines_));
  }

 private:
  using ReadSpan = void(const Value& json, SpanText& span);

  void read_outermost() {
    const std::string_view openings = cursor_.peek() == '[' ? "{[]" : cursor_.peek() == '{' ? "\"}" : "";
    if (!openings.empty() &&
        openings.find(cursor_.peek_second().value_or(openings[0])) != std::string_view::npos)
      return read_document();
    if (!context_.options.skip_bad_lines) {
      throw BadRecord{"this line is no JSON document of spans",
                      "pass --skip-bad-lines to skip such lines; the collector must write `format: json` "
                      "with no `compression`"};
    }
    bad_lines_.add(cursor_.line());
    cursor_.skip_line();
  }

  /// A span, an object that holds spans, or a list of either.
  void read_document() {
    if (cursor_.peek() == '[') return cursor_.for_each_element([&] { read_document(); });
    const std::uint64_t line = cursor_.line();
    JaegerTrace trace;
    ReadSpan* read_span = nullptr;
    bool is_empty = true;
    // An object is taken for a span, and read again, if a span's key comes before any that leads to spans.
    cursor_.mark();
    cursor_.for_each_member([&](const std::string& key) {
      is_empty = false;
      if (cursor_.is_marked() && (key == "traceId" || key == "spanID")) {
        read_span = key == "traceId" ? read_zipkin_span : read_jaeger_span;
      } else if (!read_member(key, trace)) {
        cursor_.skip();
      }
      return read_span == nullptr;
    });
    if (read_span != nullptr) {
      cursor_.rewind();
      return add_span(read_span, trace);
    }
    if (cursor_.is_marked() && !is_empty) {
      span_line_ = line;
      throw BadRecord{"this object is none of OTLP's, Jaeger's or Zipkin's",
                      "expected the key `resourceSpans`, `data`, `spans` or `traceId`; for other JSON, give "
                      "--format jsonl"};
    }
    cursor_.unmark();
    assign_processes(trace);
  }

  /// Jaeger names a span's resource, and lists the names after the spans.
  struct JaegerTrace {
    std::vector<std::pair<std::size_t, TextNumber>> process_of_span;
    std::map<std::string, std::uint32_t, std::less<>> processes;
  };

  bool read_member(const std::string& key, JaegerTrace& trace) {
    const bool is_otlp = is_proto_key(key, "resourceSpans") || key == "batches";
    // The query services of Jaeger and Tempo wrap their answers.
    const bool is_wrapper = key == "data" || key == "result" || key == "trace";
    if (!is_otlp && !is_wrapper && key != "spans" && key != "processes" && !is_other_signal(key))
      return false;
    const char opening = cursor_.peek().value_or('[');
    if (opening != '[' && opening != '{' && opening != 'n') return false;
    cursor_.unmark();
    if (is_otlp) {
      cursor_.for_each_element([&] { read_resource_spans(); });
    } else if (is_wrapper) {
      read_document();
    } else if (key == "spans") {
      cursor_.for_each_element([&] { add_span(read_jaeger_span, trace); });
    } else if (key == "processes") {
      for (const Value& process : Children(cursor_.parse())) {
        read_jaeger_process(process, resource_);
        trace.processes[std::string(process.key)] = store_.add_resource(resource_[0]);
      }
    } else {
      cursor_.skip();
    }
    return true;
  }

  void assign_processes(const JaegerTrace& trace) {
    for (const auto& [span, name] : trace.process_of_span) {
      const auto process = trace.processes.find(store_.text(name));
      if (process == trace.processes.end()) {
        span_line_ = store_.spans[span].line;
        throw BadRecord{"the span names the process " + quote(store_.text(name)) + ", which its trace lacks",
                        "keep each trace's `processes` with its `spans`"};
      }
      store_.spans[span].resource = process->second;
    }
  }

  void read_resource_spans() {
    const std::size_t first = store_.spans.size();
    resource_number_ = none;
    cursor_.for_each_member([&](const std::string& key) {
      if (key == "resource") {
        read_otlp_resource(cursor_.parse(), resource_);
        resource_number_ = store_.add_resource(resource_[0]);
      } else if (is_proto_key(key, "scopeSpans") || is_proto_key(key, "instrumentationLibrarySpans")) {
        cursor_.for_each_element([&] { read_scope_spans(); });
      } else {
        cursor_.skip();
      }
      return true;
    });
    if (resource_number_ == none) resource_number_ = store_.add_resource(Value{Value::Kind::object});
    for (Span& span : std::span(store_.spans).subspan(first)) span.resource = resource_number_;
    resource_number_ = none;
  }

  void read_scope_spans() {
    JaegerTrace unused;
    cursor_.for_each_member([&](const std::string& key) {
      if (key == "spans") {
        cursor_.for_each_element([&] { add_span(read_otlp_span, unused); });
      } else {
        cursor_.skip();
      }
      return true;
    });
  }

  void add_span(ReadSpan* read_span, JaegerTrace& trace) {
    cursor_.peek();
    const std::uint64_t line = cursor_.line();
    const Value& json = cursor_.parse();
    span_line_ = line;
    ++ordinal_;
    text_.clear();
    read_span(json, text_);
    if (text_.trace.empty() || text_.id.empty()) {
      throw BadRecord{text_.trace.empty() ? "the span has no trace id" : "the span has no id",
                      "OTLP calls them `traceId` and `spanId`, Jaeger `traceID` and `spanID`, and Zipkin "
                      "`traceId` and `id`"};
    }
    if (has_time(text_)) {
      if (read_span == read_jaeger_span && text_.resource.empty())
        trace.process_of_span.emplace_back(store_.spans.size(), store_.add_common_text(text_.process));
      store_.spans.push_back(stored_span());
      const std::size_t bytes = store_.bytes();
      context_.hold(bytes - std::exchange(held_, bytes), input_.name());
    } else {
      timeless_.add(line);
    }
    span_line_ = 0;
  }

  Span stored_span() {
    Span span{SpanId::of_text(text_.trace),
              SpanId::of_text(text_.id),
              SpanId::of_text(text_.parent),
              whole_nanoseconds(*text_.start),
              whole_nanoseconds(*text_.end),
              span_line_,
              ordinal_};
    span.file = static_cast<std::uint32_t>(store_.files.size() - 1);
    span.resource = text_.resource.empty() ? resource_number_ : store_.add_resource(text_.resource[0]);
    span.name = store_.add_common_text(text_.name);
    span.trace_text = store_.add_common_text(text_.trace);
    span.id_text = store_.add_text(text_.id);
    if (!span.parent.is_none()) span.parent_text = store_.add_common_text(text_.parent);
    span.attributes = store_.add_attributes(text_.attributes[0]);
    span.links.first = static_cast<std::uint32_t>(store_.links.size());
    for (const SpanText::Link& link : text_.links) {
      const SpanId target = SpanId::of_text(link.span);
      if (target.is_none()) continue;
      store_.links.push_back({link.trace.empty() ? span.trace : SpanId::of_text(link.trace), target,
                              store_.add_text(link.span)});
      ++span.links.size;
    }
    span.kind = read_kind(text_.kind);
    span.error = text_.error;
    span.shared = text_.shared && span.kind != Kind::client;
    return span;
  }

  Input& input_;
  Context& context_;
  Store& store_;
  JsonCursor cursor_;
  std::size_t held_;
  SpanText text_;
  Values resource_;
  std::uint32_t resource_number_ = none;  ///< Of the OTLP spans that are being read, if it came first.
  std::uint64_t ordinal_ = 0;
  std::uint64_t span_line_ = 0;  ///< Where a fault belongs, if not at the cursor.
  OddLines timeless_;
  OddLines bad_lines_;
};

}  // namespace

void load(Input& input, Context& context, Store& store) { Loader(input, context, store).load(); }

}  // namespace hearsay::log::spans

// XES (IEEE 1849): a log of traces of events, all with typed attributes. It is streamed, a trace at a time.
#include <algorithm>
#include <boost/unordered/unordered_flat_set.hpp>

#include "base/text.h"
#include "log/formats/document/json_text.h"
#include "log/formats/document/members.h"
#include "log/formats/document/owned_values.h"
#include "log/formats/entry.h"
#include "log/formats/reports.h"
#include "log/formats/table.h"
#include "log/formats/xml/xml.h"
#include "log/input/chunker.h"

namespace hearsay::log {
namespace {

struct XesTrace {
  OwnedValues attributes;  ///< Their keys begin with "case:".
  std::string name;        ///< Settled before its first event is handed over.
  std::uint64_t line = 0;
};

struct XesEvent {
  OwnedValues attributes;
  std::shared_ptr<const XesTrace> trace;  ///< Null for an event that stands directly in the log.
  std::uint64_t line = 0;
};

class XesSlice final : public Table {
 public:
  XesSlice(std::string file, std::vector<XesEvent> events, std::uint64_t first_ordinal)
      : file_{std::move(file)}, events_(std::move(events)) {
    for (std::size_t at = 0; at < events_.size(); ++at)
      rows.push_back({&file_, events_[at].line, first_ordinal + at, {}, at});
  }

  // Where names clash, the action, case and time come first, then the event's attributes, then its trace's.
  std::optional<Value> describe(const Row& row, Values& values) const override {
    const XesEvent& event = events_[row.data];
    const Value& own = event.attributes.root();
    const Value* name = find_member(own, "concept:name");
    const Value* time = find_member(own, "time:timestamp");
    if (name != nullptr) append_member(values, "action", *name);
    if (event.trace) values.push_back(Value::of_text(event.trace->name, "case"));
    if (time != nullptr) append_member(values, "time", *time);
    bool has_case_keys = false;
    for (const Value& attribute : Children(own)) {
      const std::string_view key = attribute.key;
      const bool is_taken = (key == "action" && name != nullptr) || (key == "case" && event.trace) ||
                            (key == "time" && time != nullptr);
      if (!is_taken) append_member(values, key, attribute);
      has_case_keys = has_case_keys || key.starts_with("case:");
    }
    for (const Value& attribute : children_of(event.trace ? &event.trace->attributes.root() : nullptr)) {
      if (!has_case_keys || find_member(own, attribute.key) == nullptr)
        append_member(values, attribute.key, attribute);
    }
    return name != nullptr && name->is_scalar() ? *name : Value{};
  }

  std::string text(const Row& row) const override {
    const XesEvent& event = events_[row.data];
    Values values;
    open_value(values, Value::Kind::object);
    if (event.trace) values.push_back(Value::of_text(event.trace->name, "case"));
    for (const Value& attribute : Children(event.attributes.root())) {
      if (!event.trace || attribute.key != "case") append_member(values, attribute.key, attribute);
    }
    close_value(values, 0);
    return json_text(values[0]);
  }

 private:
  File file_;
  std::vector<XesEvent> events_;
};

class XesStream final : private XmlHandler {
 public:
  XesStream(SharedContext context, std::unique_ptr<Input> input)
      : context_(std::move(context)), input_(std::move(input)), parser_(*input_, *context_, *this) {}

  /// Null at the end. The events before a fault come first, and the next call throws it.
  std::shared_ptr<const Table> next() {
    while (ready_.empty() && has_more_) parse_more();
    if (ready_.empty() && failure_) std::rethrow_exception(failure_);
    if (ready_.empty()) return nullptr;
    const std::uint64_t first = std::exchange(next_ordinal_, next_ordinal_ + ready_.size());
    return std::make_shared<XesSlice>(input_->name(), std::exchange(ready_, {}), first);
  }

 private:
  enum class Scope : std::uint8_t { log, trace, event, container, list_values, passed_over };

  /// Some writers put a trace's attributes after its events, so this many events wait for the trace to end.
  static constexpr std::size_t most_waiting = 4096;

  void parse_more() {
    try {
      has_more_ = parser_.parse_more();
    } catch (const BadRecord& bad) {
      has_more_ = false;
      if (trace_) release();
      if (bad.cut_off) return context_->observations.note_cut_off(located(bad, parser_.location()));
      failure_ = std::make_exception_ptr(located(bad, parser_.location()));
    }
  }

  void open(const XmlElement& element) override { scopes_.push_back(scope_of(element)); }

  Scope scope_of(const XmlElement& element) {
    const bool is_ocel =
        element.name == "events" || element.name == "object-types" || element.name == "event-types";
    if (scopes_.empty() ? element.name != "log" : scopes_.size() == 1 && is_ocel) {
      throw BadRecord{"this is no XES log: it has the element " + quote(element.name) + " here",
                      is_ocel ? "for an object-centric log, give --format ocel" : "XES begins with <log>"};
    }
    if (scopes_.empty()) return Scope::log;
    const Scope outer = scopes_.back();
    if (element.name == "trace" || element.name == "event") return open_trace_or_event(element, outer);
    // The log's own attributes and defaults describe no event, and nor does an attribute of an attribute.
    if (outer == Scope::log || outer == Scope::passed_over) return Scope::passed_over;
    return element.name == "values" ? Scope::list_values : open_attribute(element, outer);
  }

  Scope open_trace_or_event(const XmlElement& element, Scope outer) {
    const bool is_event = element.name == "event";
    if (outer != Scope::log && (outer != Scope::trace || !is_event)) {
      throw BadRecord{"the element " + quote(element.name) + " is out of place",
                      "traces stand in the log, and events in a trace or in the log"};
    }
    if (is_event) {
      event_.emplace(XesEvent{{}, trace_, element.line});
      event_bytes_ = 0;
      return Scope::event;
    }
    trace_ = std::make_shared<XesTrace>(XesTrace{{}, "", element.line});
    trace_bytes_ = 0;
    ++traces_;
    return Scope::trace;
  }

  OwnedValues& attributes() { return event_ ? event_->attributes : trace_->attributes; }

  Scope open_attribute(const XmlElement& element, Scope outer) {
    if (!event_ && !trace_->name.empty()) {
      throw BadRecord{
          "an attribute of a trace stands after " + with_commas(most_waiting) + " or more of its events",
          "move it before them, where XES has it"};
    }
    const bool needs_key = outer == Scope::trace || outer == Scope::event;
    std::string key(outer == Scope::trace ? "case:" : "");
    key += needs_key ? element.require("key") : element.find("key").value_or("");
    const bool is_container = element.name == "list" || element.name == "container";
    const std::string_view value = is_container ? "" : element.require("value");
    const std::size_t limit = context_->options.limits.line_bytes;
    std::size_t& bytes = event_ ? event_bytes_ : trace_bytes_;
    bytes += key.size() + value.size() + 1;
    if (bytes > limit) throw record_too_long(limit);
    if (!is_container) {
      attributes().add_typed(element.name, key, value);
      return Scope::passed_over;
    }
    attributes().open(element.name == "list" ? Value::Kind::list : Value::Kind::object, key);
    return Scope::container;
  }

  void close() override {
    const Scope scope = scopes_.back();
    scopes_.pop_back();
    if (scope == Scope::container) attributes().close();
    if (scope == Scope::event) {
      waiting_.push_back(*std::exchange(event_, std::nullopt));
      if (!trace_ || waiting_.size() == most_waiting) release();
    } else if (scope == Scope::trace) {
      release();
      trace_.reset();
    }
  }

  void release() {
    if (trace_ && trace_->name.empty()) name_trace();
    std::ranges::move(waiting_, std::back_inserter(ready_));
    waiting_.clear();
  }

  void name_trace() {
    for (const Value& attribute : Children(trace_->attributes.root())) {
      if (attribute.key == "case:concept:name") trace_->name = scalar_text(&attribute);
    }
    // With no name its events would lie on no lifeline, and no rule would see them together.
    if (trace_->name.empty()) trace_->name = "#" + std::to_string(traces_);
    if (names_.insert(std::hash<std::string>()(trace_->name)).second) return;
    context_->observations.warn_once("xes names",
                                     {{input_->name(), trace_->line},
                                      "an earlier trace has the name " + quote(trace_->name) + " too",
                                      "traces with one name are one case; if they are not, rename them"});
  }

  SharedContext context_;
  std::unique_ptr<Input> input_;
  XmlParser parser_;
  std::vector<Scope> scopes_;
  std::shared_ptr<XesTrace> trace_;
  std::optional<XesEvent> event_;
  std::size_t trace_bytes_ = 0;
  std::size_t event_bytes_ = 0;
  std::vector<XesEvent> waiting_;
  std::vector<XesEvent> ready_;
  boost::unordered_flat_set<std::size_t> names_;  ///< As hashes, which suffice for a warning.
  std::uint64_t traces_ = 0;
  std::uint64_t next_ordinal_ = 1;
  bool has_more_ = true;
  std::exception_ptr failure_;
};

std::unique_ptr<Reader> read_xes(SharedContext context, std::unique_ptr<Input> input) {
  std::string name = input->name();
  auto stream = std::make_shared<XesStream>(context, std::move(input));
  return read_tables(std::move(context), [stream] { return stream->next(); }, std::move(name));
}

bool is_xes(Input& input, const ReadOptions& /*options*/) {
  const std::vector<std::string> elements = elements_of_xml_log(input);
  constexpr std::array<std::string_view, 5> own = {"trace", "event", "extension", "global", "classifier"};
  return std::ranges::find_first_of(elements, own) != elements.end();
}

}  // namespace

FormatEntry xes_format() { return {.name = "xes", .suffixes = {".xes"}, .guess = is_xes, .read = read_xes}; }

}  // namespace hearsay::log

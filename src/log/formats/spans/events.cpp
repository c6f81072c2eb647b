#include "log/formats/spans/events.h"

#include <fmt/compile.h>

#include <algorithm>
#include <chrono>

#include "log/formats/document/json_text.h"
#include "log/formats/spans/index.h"
#include "log/formats/spans/lifeline.h"
#include "log/formats/spans/load.h"

namespace hearsay::log::spans {
namespace {

constexpr std::int64_t second = 1'000'000'000;

// No attribute takes one of these names, even where the event lacks the field.
bool is_own_field(std::string_view key) {
  static constexpr std::array<std::string_view, 14> names = {
      "action", "name", "service",  "trace", "span",  "parent", "kind",
      "error",  "time", "duration", "links", "spans", "send",   "recv"};
  return std::ranges::find(names, key) != names.end();
}

std::string_view action_of(std::uint32_t event) { return is_finish(event) ? "finish" : "start"; }

std::string_view write_date(std::int64_t time, std::string& text) {
  const auto seconds = time / second;
  const std::chrono::year_month_day date(std::chrono::sys_days(std::chrono::days(seconds / 86'400)));
  text = "0000-00-00T00:00:00.000000000Z";
  const auto put = [&](std::size_t last, std::int64_t number) {
    for (; number != 0; number /= 10) text[last--] = static_cast<char>('0' + number % 10);
  };
  put(3, static_cast<int>(date.year()));
  put(6, static_cast<unsigned>(date.month()));
  put(9, static_cast<unsigned>(date.day()));
  put(12, seconds / 3600 % 24);
  put(15, seconds / 60 % 60);
  put(18, seconds % 60);
  put(28, time % second);
  return text;
}

std::string_view write_seconds(std::int64_t nanoseconds, std::string& text) {
  std::array<char, 32> digits{};
  const std::int64_t length = std::abs(nanoseconds);
  char* end = fmt::format_to(digits.data(), FMT_COMPILE("{}.{:09}"), length / second, length % second);
  while (end[-1] == '0') --end;
  if (end[-1] == '.') --end;
  return text.assign(nanoseconds < 0 ? "-" : "").append(digits.data(), end);
}

}  // namespace

/// Strings that stay in place, and keep their memory from event to event.
class Events::Texts {
 public:
  void reuse() { used_ = 0; }
  std::string& next() { return used_++ < strings_.size() ? strings_[used_ - 1] : strings_.emplace_back(); }

 private:
  std::deque<std::string> strings_;
  std::size_t used_ = 0;
};

Events::Events(const Inputs& inputs, Context& context) {
  for (const auto& input : inputs) load(*input, context, store_);
  sort_and_deduplicate(store_, context.observations);
  order_ = find_order(store_, context.observations);
  find_ambiguous_ids();
  find_needed_attributes(context.plan);
}

// Ids are per trace. Random ones hardly ever meet again, and then they alone make the most readable names.
void Events::find_ambiguous_ids() {
  std::vector<std::pair<std::uint64_t, std::uint32_t>> ids;
  ids.reserve(store_.spans.size());
  for (const Span& span : store_.spans) {
    ids.emplace_back(span.id.low, ids.size());
    is_ambiguous_.push_back(span.id.high != 0);
  }
  std::ranges::sort(ids);
  for (std::size_t at = 1; at < ids.size(); ++at) {
    if (ids[at - 1].first == ids[at].first)
      is_ambiguous_[ids[at - 1].second] = is_ambiguous_[ids[at].second] = true;
  }
}

void Events::find_needed_attributes(const Plan& plan) {
  is_needed_.resize(store_.text_count());
  std::vector<bool> is_known(store_.text_count());
  for (const TextNumber attribute : store_.all_attributes()) {
    if (is_known[attribute]) continue;
    is_known[attribute] = true;
    const std::string_view key = store_.attribute_key(attribute);
    is_needed_[attribute] = plan.may_read(key) && !is_own_field(key);
  }
}

Table::Row Events::row(std::uint32_t event) const {
  const Span& span = store_.spans[span_of(event)];
  return {&store_.files[span.file], span.line, 2 * span.ordinal - (is_finish(event) ? 0 : 1), {}, event};
}

void Events::append_own_fields(std::uint32_t event, Values& values, Texts& texts) const {
  const Span& span = store_.spans[span_of(event)];
  const auto add = [&](std::string_view key, std::string_view text, Value::Kind kind = Value::Kind::text) {
    if (!text.empty()) values.push_back({kind, 0, key, text});
  };
  add("action", action_of(event));
  add("name", store_.text(span.name));
  add("service", store_.text(store_.resources[span.resource].service));
  add("kind", kind_names[static_cast<std::size_t>(span.kind)]);
  add("duration", write_seconds(span.end - span.start, texts.next()), Value::Kind::number);
  add("error", span.error ? "true" : "false", Value::Kind::boolean);
  add("trace", store_.text(span.trace_text));
  add("span", store_.text(span.id_text));
  add("parent", store_.text(span.parent_text));
  add("time", write_date(is_finish(event) ? span.end : span.start, texts.next()));
  if (span.links.size == 0) return;
  const std::size_t list = open_value(values, Value::Kind::list, "links");
  for (const Link& link : store_.links_of(span)) add({}, store_.text(link.span_text));
  close_value(values, list);
}

// `span` lies on the lifeline.
std::string& Events::name_lifeline(std::uint32_t lifeline, const Span& span, std::string& name) const {
  const bool is_missing = lifeline >= store_.spans.size();
  name = store_.text(is_missing ? span.parent_text : store_.spans[lifeline].id_text);
  if (is_missing || is_ambiguous_[lifeline]) name.append("#").append(std::to_string(lifeline + 1));
  return name;
}

void Events::append_order(std::uint32_t event, Values& values, Texts& texts) const {
  const Span& span = store_.spans[span_of(event)];
  const auto message = [&](std::uint32_t sender) -> std::string_view {
    return name_lifeline(span_of(sender), span, texts.next()).append(":").append(action_of(sender));
  };
  const std::size_t lifelines = open_value(values, Value::Kind::list, "spans");
  for (const std::uint32_t lifeline : {span_of(event), order_.outer_lifeline[span_of(event)]}) {
    if (lifeline != none) values.push_back(Value::of_text(name_lifeline(lifeline, span, texts.next())));
  }
  close_value(values, lifelines);
  // The field is there even in a log with no message, or its channel would draw a warning.
  values.push_back(order_.sends[event] ? Value::of_text(message(event), "send")
                                       : Value{Value::Kind::null, 0, "send", "null"});
  const std::size_t received = open_value(values, Value::Kind::list, "recv");
  for (const std::uint32_t sender : order_.senders.neighbours(event))
    values.push_back(Value::of_text(message(sender)));
  close_value(values, received);
}

// Both are sorted by key.
void Events::append_attributes(Range own, Range inherited, Detail detail, Values& values) const {
  const auto key_of = [&](TextNumber attribute) { return store_.attribute_key(attribute); };
  const auto is_wanted = [&](TextNumber attribute) {
    return detail == Detail::all ? !is_own_field(key_of(attribute)) : is_needed_[attribute];
  };
  for (const TextNumber attribute : store_.attributes(own)) {
    if (is_wanted(attribute)) store_.append_attribute(attribute, values);
  }
  for (const TextNumber attribute : store_.attributes(inherited)) {
    if (is_wanted(attribute) &&
        !std::ranges::binary_search(store_.attributes(own), key_of(attribute), {}, key_of))
      store_.append_attribute(attribute, values);
  }
}

Value Events::describe(std::uint32_t event, Detail detail, Values& values) const {
  thread_local std::array<Texts, 2> texts_by_detail;
  Texts& texts = texts_by_detail[static_cast<std::size_t>(detail)];
  texts.reuse();
  const Span& span = store_.spans[span_of(event)];
  append_own_fields(event, values, texts);
  append_attributes(span.attributes, store_.resources[span.resource].attributes, detail, values);
  append_order(event, values, texts);
  return Value::of_text(action_of(event));
}

std::string Events::text(std::uint32_t event) const {
  Texts texts;
  Values values;
  open_value(values, Value::Kind::object);
  append_own_fields(event, values, texts);
  append_attributes(store_.spans[span_of(event)].attributes, {}, Detail::all, values);
  close_value(values, 0);
  return json_text(values[0]);
}

}  // namespace hearsay::log::spans

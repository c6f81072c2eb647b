#include "log/formats/shiviz/clocks.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <queue>

#include "base/interrupt.h"
#include "log/fields/name_table.h"
#include "log/formats/json/json.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

struct Entry {
  std::uint32_t host = 0;
  std::uint64_t counter = 0;
};

/// Without its zeros. Throws BadRecord.
std::vector<Entry> read_clock(std::string_view written, NameTable& hosts) {
  const auto refuse = [&](const std::string& why) {
    return BadRecord{"the clock " + quote(written) + " " + why, R"(a clock looks like {"a":3, "b":1})"};
  };
  thread_local std::string json;
  json.clear();
  // A clock that was printed inside a string has one more layer of escapes.
  const bool is_escaped = written.find("\\\"") < written.find('"');
  for (std::size_t at = 0; at < written.size(); ++at) {
    if (is_escaped && written[at] == '\\' && at + 1 < written.size()) ++at;
    json += written[at];
  }
  json.append(padding, '\0');
  const Value* object = nullptr;
  try {
    object = &JsonParser::shared().parse({json.data(), json.size() - padding}, 1);
  } catch (const BadJson&) {
    throw refuse("is not a JSON object of counters");
  }
  if (object->kind != Value::Kind::object) throw refuse("is not a JSON object of counters");
  std::vector<Entry> clock;
  clock.reserve(object->descendants);
  for (const Value& member : Children(*object)) {
    Entry entry{hosts.insert(member.key)};
    const char* end = member.text.data() + member.text.size();
    const auto [stop, error] = std::from_chars(member.text.data(), end, entry.counter);
    if (stop != end || error != std::errc{}) throw refuse("has no counter for the host " + quote(member.key));
    if (entry.counter != 0) clock.push_back(entry);
  }
  std::ranges::sort(clock, {}, &Entry::host);
  if (const auto twice = std::ranges::adjacent_find(clock, {}, &Entry::host); twice != clock.end()) {
    throw refuse("names the host " + quote(hosts.names()[twice->host]) + " twice");
  }
  return clock;
}

class Tracer {
 public:
  Tracer(const std::vector<Stamp>& stamps, const std::function<Location(std::size_t)>& locate,
         bool allow_missing)
      : stamps_(stamps), locate_(locate), allow_missing_(allow_missing) {}

  Causality trace() {
    for (std::size_t event = 0; event < stamps_.size(); ++event) read_stamp(event);
    lifelines_.resize(hosts_.names().size());
    for (std::vector<std::size_t>& lifeline : lifelines_) order_lifeline(lifeline);
    result_.senders.resize(stamps_.size());
    successors_.resize(stamps_.size());
    known_.resize(lifelines_.size());
    relayed_.resize(lifelines_.size());
    for (const std::vector<std::size_t>& lifeline : lifelines_) link_lifeline(lifeline);
    order_causally();
    return std::move(result_);
  }

 private:
  void read_stamp(std::size_t event) {
    if (interrupt_requested()) throw Interrupted();
    const Stamp& stamp = stamps_[event];
    if (stamp.host.empty()) throw located(clock_without_host(stamp.clock), locate_(event));
    const std::uint32_t host = host_of_.emplace_back(hosts_.insert(stamp.host));
    try {
      clocks_.push_back(read_clock(stamp.clock, hosts_));
    } catch (const BadRecord& bad) {
      throw located(bad, locate_(event));
    }
    const auto own = std::ranges::find(clocks_.back(), host, &Entry::host);
    if (own == clocks_.back().end()) {
      throw Error(locate_(event),
                  "the clock " + quote(stamp.clock) + " lacks its own host " + quote(stamp.host),
                  "a host counts its own events in its clock, from 1, under the name that it logs with");
    }
    result_.counters.push_back(own->counter);
    lifelines_.resize(hosts_.names().size());
    lifelines_[host].push_back(event);
  }

  void order_lifeline(std::vector<std::size_t>& lifeline) const {
    const auto counter = [&](std::size_t event) { return result_.counters[event]; };
    std::ranges::stable_sort(lifeline, {}, counter);
    const auto twice = std::ranges::adjacent_find(lifeline, {}, counter);
    if (twice == lifeline.end()) return;
    const Location first = locate_(twice[0]);
    throw Error(locate_(twice[1]),
                fmt::format("the host {} already had the counter {} at {}:{}", quote(stamps_[*twice].host),
                            counter(*twice), first.file, first.line),
                "if the log holds several executions, split them with --delimiter");
  }

  /// The event that a clock's entry names; if that may be missing, the last one up to it.
  std::optional<std::size_t> named_event(std::size_t event, Entry entry) {
    const std::vector<std::size_t>& lifeline = lifelines_[entry.host];
    const auto after = std::ranges::upper_bound(lifeline, entry.counter, {},
                                                [&](std::size_t e) { return result_.counters[e]; });
    const std::optional<std::size_t> last =
        after == lifeline.begin() ? std::nullopt : std::optional(after[-1]);
    if (last && result_.counters[*last] == entry.counter) return last;
    if (!allow_missing_) {
      const std::string host = quote(hosts_.names()[entry.host]);
      throw Error(locate_(event),
                  lifeline.empty()
                      ? "the clock names the host " + host + ", which logs no event"
                      : fmt::format("the clock names event {} of the host {}, which is not in the log",
                                    entry.counter, host),
                  "give every host's whole log, or pass --allow-missing-sends");
    }
    ++result_.dropped;
    return last && result_.counters[*last] > known_[entry.host] ? last : std::nullopt;
  }

  void link_lifeline(const std::vector<std::size_t>& lifeline) {
    for (std::size_t place = 0; place < lifeline.size(); ++place) {
      if (interrupt_requested()) throw Interrupted();
      const std::size_t event = lifeline[place];
      std::vector<std::size_t>& senders = result_.senders[event];
      for (const Entry entry : clocks_[event]) {
        if (entry.host == host_of_[event] || entry.counter <= known_[entry.host]) continue;
        if (const auto sender = named_event(event, entry)) senders.push_back(*sender);
        known_[entry.host] = entry.counter;
      }
      // All that are named come first, so that contradictory clocks show as a cycle.
      for (const std::size_t sender : senders) successors_[sender].push_back(event);
      if (place != 0) successors_[lifeline[place - 1]].push_back(event);
      if (senders.size() > 1) keep_maximal(senders);
    }
    for (const std::size_t event : lifeline) forget(event, known_);
  }

  void keep_maximal(std::vector<std::size_t>& senders) {
    const std::vector<std::size_t> named = senders;
    for (const std::size_t sender : named) {
      for (const auto [host, counter] : clocks_[sender]) {
        if (host != host_of_[sender]) relayed_[host] = std::max(relayed_[host], counter);
      }
    }
    std::erase_if(senders,
                  [&](std::size_t sender) { return relayed_[host_of_[sender]] >= result_.counters[sender]; });
    for (const std::size_t sender : named) forget(sender, relayed_);
  }

  void forget(std::size_t event, std::vector<std::uint64_t>& counters) const {
    for (const Entry entry : clocks_[event]) counters[entry.host] = 0;
  }

  void order_causally() {
    std::vector<std::size_t> awaited(stamps_.size());
    for (const std::vector<std::size_t>& later : successors_) {
      for (const std::size_t event : later) ++awaited[event];
    }
    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> ready;
    for (std::size_t event = 0; event < awaited.size(); ++event) {
      if (awaited[event] == 0) ready.push(event);
    }
    while (!ready.empty()) {
      const std::size_t event = result_.order.emplace_back(ready.top());
      ready.pop();
      for (const std::size_t later : successors_[event]) {
        if (--awaited[later] == 0) ready.push(later);
      }
    }
    if (result_.order.size() != stamps_.size()) refuse_cycle(awaited);
  }

  // Stepping back often enough from any event that still waits ends on the cycle itself.
  [[noreturn]] void refuse_cycle(const std::vector<std::size_t>& awaited) const {
    std::vector<std::size_t> blocker(awaited.size());
    std::size_t event = 0;
    for (std::size_t earlier = 0; earlier < awaited.size(); ++earlier) {
      if (awaited[earlier] == 0) continue;
      event = earlier;
      for (const std::size_t later : successors_[earlier]) blocker[later] = earlier;
    }
    for (std::size_t step = 0; step < awaited.size(); ++step) event = blocker[event];
    throw Error(locate_(event),
                fmt::format("the clocks form a cycle: event {} of the host {} comes before itself",
                            result_.counters[event], quote(stamps_[event].host)),
                "a host must count an event before it sends its clock");
  }

  const std::vector<Stamp>& stamps_;
  const std::function<Location(std::size_t)>& locate_;
  bool allow_missing_;
  NameTable hosts_;
  std::vector<std::uint32_t> host_of_;
  std::vector<std::vector<Entry>> clocks_;
  std::vector<std::vector<std::size_t>> lifelines_;
  std::vector<std::vector<std::size_t>> successors_;
  std::vector<std::uint64_t> known_;    ///< For each host, what the current lifeline has learnt of it.
  std::vector<std::uint64_t> relayed_;  ///< For each host, what the other senders of an event know of it.
  Causality result_;
};

}  // namespace

Causality find_causality(const std::vector<Stamp>& stamps, const std::function<Location(std::size_t)>& locate,
                         bool allow_missing) {
  return Tracer(stamps, locate, allow_missing).trace();
}

bool is_vector_clock(std::string_view text) {
  if (!text.starts_with('{') || !text.ends_with('}')) return false;
  try {
    NameTable hosts;
    return !read_clock(text, hosts).empty();
  } catch (const BadRecord&) {
    return false;
  }
}

}  // namespace hearsay::log

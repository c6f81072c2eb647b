#include "log/formats/spans/order.h"

#include <algorithm>
#include <map>

#include "log/formats/spans/index.h"
#include "log/formats/spans/lifeline.h"

namespace hearsay::log::spans {
namespace {

// A client that failed before its server was done has timed out, and never saw the answer.
bool waits_for(const Span& parent, const Span& child) {
  const bool timed_out = parent.error && parent.end - parent.start < child.end - child.start;
  return parent.kind == Kind::client && child.kind == Kind::server && !timed_out;
}

class OrderFinder {
 public:
  OrderFinder(Store& store, Observations& observations)
      : store_(store),
        spans_(store.spans),
        observations_(observations),
        count_(static_cast<std::uint32_t>(spans_.size())),
        events_(std::size_t{2} * count_) {}

  Order find() {
    find_parents();
    cut_parent_cycles();
    const std::uint32_t lifelines = tie_to_parents();
    order_lifelines(lifelines);
    steps_.insert(steps_.end(), messages_.begin(), messages_.end());
    add_links();
    // A span may link to its parent, or twice to one span.
    const auto ends = [](const Edge& edge) { return std::pair(edge.to, edge.from); };
    std::ranges::sort(messages_, {}, ends);
    messages_.erase(std::ranges::unique(messages_, {}, ends).begin(), messages_.end());
    order_.senders = Graph(events_, messages_, Graph::Direction::backward);
    order_.sends.resize(events_);
    for (const Edge& message : messages_) order_.sends[message.from] = true;
    order_.events = least_topological_order(events_, steps_);
    return std::move(order_);
  }

 private:
  std::uint32_t number_of(const Span& span) const {
    return static_cast<std::uint32_t>(&span - spans_.data());
  }

  bool is_server_half(std::uint32_t span) const {
    const Span& parent = spans_[parents_[span]];
    return spans_[span].shared && !parent.shared && parent.id == spans_[span].id;
  }

  void find_parents() {
    parents_.assign(count_, none);
    for (auto first = spans_.begin(); first != spans_.end();) {
      const auto last =
          std::find_if(first, spans_.end(), [&](const Span& span) { return span.trace != first->trace; });
      const std::span<Span> trace(std::exchange(first, last), last);
      for (Span& span : trace) {
        span.trace_text = trace.front().trace_text;
        find_parent(span, trace);
      }
    }
  }

  void find_parent(Span& span, std::span<const Span> trace) {
    std::uint32_t& parent = parents_[number_of(span)];
    const auto named = span.parent.is_none() ? trace.first(0) : spans_with_id(trace, span.trace, span.parent);
    if (!named.empty()) {
      span.parent_text = named.front().id_text;
      // The children of a shared id belong to the server's half, of which retries make several.
      const auto servers = named.subspan(named.size() > 1 && !named.front().shared ? 1 : 0);
      const auto identity = [&](const Span& of) { return store_.resources[of.resource].identity; };
      const auto local = std::ranges::lower_bound(servers, identity(span), {}, identity);
      parent =
          number_of(local != servers.end() && local->resource == span.resource ? *local : servers.front());
    }
    if (!span.shared) return;
    const Span& first_half = spans_with_id(trace, span.trace, span.id).front();
    span.id_text = first_half.id_text;
    if (!first_half.shared) parent = number_of(first_half);
  }

  void cut_parent_cycles() {
    SpanWarning cut;
    std::vector<std::uint32_t> reached_from(count_, none);
    for (std::uint32_t first = 0; first < count_; ++first) {
      std::uint32_t at = first;
      for (; at != none && reached_from[at] == none; at = parents_[at]) reached_from[at] = first;
      if (at == none || reached_from[at] != first) continue;
      const std::uint32_t entry = at;
      do {
        const std::uint32_t parent = parents_[at];
        if (!is_server_half(at)) {
          parents_[at] = none;
          cut.add(spans_[at]);
        }
        at = parent;
      } while (at != entry);
    }
    cut.give(store_, observations_, "the parents of", "span", " form a cycle",
             "each such span is ordered as if its parent were missing");
  }

  /// Returns how many lifelines there are.
  std::uint32_t tie_to_parents() {
    std::uint32_t lifelines = count_;
    std::map<std::pair<SpanId, std::uint32_t>, std::uint32_t> orphans;  // By parent and resource.
    order_.outer_lifeline.assign(count_, none);
    for (std::uint32_t child = 0; child < count_; ++child) {
      const Span& span = spans_[child];
      const std::uint32_t parent = parents_[child];
      if (child != 0 && span.trace != spans_[child - 1].trace) orphans.clear();
      if (parent == none) {
        if (span.parent.is_none()) continue;
        const auto [place, is_new] = orphans.try_emplace({span.parent, span.resource}, lifelines);
        lifelines += is_new ? 1 : 0;
        order_.outer_lifeline[child] = place->second;
      } else if (spans_[parent].resource == span.resource) {
        order_.outer_lifeline[child] = parent;
      } else {
        messages_.push_back({start_of(parent), start_of(child)});
        if (waits_for(spans_[parent], span)) messages_.push_back({finish_of(child), finish_of(parent)});
      }
    }
    return lifelines;
  }

  void order_lifelines(std::uint32_t lifelines) {
    std::vector<Edge> memberships;
    for (std::uint32_t child = 0; child < count_; ++child) {
      if (order_.outer_lifeline[child] != none) memberships.push_back({order_.outer_lifeline[child], child});
    }
    const Graph children(lifelines, memberships);
    steps_.reserve(count_ + 2 * memberships.size() + messages_.size() + store_.links.size());
    for (std::uint32_t lifeline = 0; lifeline < lifelines; ++lifeline) {
      const std::vector<std::uint32_t> events =
          order_lifeline(spans_, lifeline < count_ ? lifeline : none, children.neighbours(lifeline));
      for (std::size_t at = 1; at < events.size(); ++at) steps_.push_back({events[at - 1], events[at]});
    }
  }

  std::vector<Edge> find_links() {
    std::vector<Edge> found;
    SpanWarning absent;
    for (const Span& span : spans_) {
      for (Link& link : std::span(store_.links).subspan(span.links.first, span.links.size)) {
        const std::span<const Span> targets = spans_with_id(spans_, link.trace, link.span);
        if (targets.empty()) {
          absent.add(span);
        } else {
          link.span_text = targets.front().id_text;
          found.push_back({start_of(number_of(targets.front())), start_of(number_of(span))});
        }
      }
    }
    absent.give(store_, observations_, "dropped", "link", " to spans that the log lacks",
                "give all the files of the run; sampling also loses linked spans");
    return found;
  }

  void add_links() {
    const std::vector<Edge> links = find_links();
    if (links.empty()) return;
    steps_.insert(steps_.end(), links.begin(), links.end());
    const std::vector<std::uint32_t> component = component_numbers(events_, steps_);
    steps_.resize(steps_.size() - links.size());
    SpanWarning cyclic;
    for (const Edge& link : links) {
      if (component[link.from] == component[link.to]) {
        cyclic.add(spans_[span_of(link.to)]);
      } else {
        steps_.push_back(link);
        messages_.push_back(link);
      }
    }
    cyclic.give(store_, observations_, "dropped", "link", " on a cycle",
                "a link says that its target began first, and these contradict the rest of the order");
  }

  Store& store_;
  std::vector<Span>& spans_;
  Observations& observations_;
  std::uint32_t count_;
  std::size_t events_;
  std::vector<std::uint32_t> parents_;
  std::vector<Edge> messages_;
  std::vector<Edge> steps_;  ///< Along lifelines, and then the messages too.
  Order order_;
};

}  // namespace

Order find_order(Store& store, Observations& observations) { return OrderFinder(store, observations).find(); }

}  // namespace hearsay::log::spans

#include "log/formats/spans/index.h"

#include <algorithm>
#include <tuple>

#include "base/text.h"

namespace hearsay::log::spans {
namespace {

auto full_id(const Span& span) { return std::tie(span.trace, span.id); }

/// Tells apart the spans that rightly have one id.
auto half_of(const Store& store, const Span& span) {
  return std::pair(span.shared, span.shared ? store.resources[span.resource].identity : std::string_view());
}

/// Of two copies the lesser is kept: the one that ends later, as it was written later.
std::strong_ordering compare_content(const Store& store, const Span& a, const Span& b) {
  const auto content = [&](const Span& span) {
    return std::tuple(-span.end, span.start, span.parent, span.kind, span.error, store.text(span.name),
                      store.resources[span.resource].identity);
  };
  const auto compare_lists = [](const auto& left, const auto& right, auto key) {
    return std::lexicographical_compare_three_way(
        left.begin(), left.end(), right.begin(), right.end(),
        [&](const auto& x, const auto& y) { return key(x) <=> key(y); });
  };
  std::strong_ordering order = content(a) <=> content(b);
  if (std::is_eq(order)) {
    order = compare_lists(store.attributes(b.attributes), store.attributes(a.attributes),
                          [&](TextNumber attribute) { return store.text(attribute); });
  }
  if (std::is_neq(order)) return order;
  return compare_lists(store.links_of(b), store.links_of(a),
                       [](const Link& link) { return std::pair(link.trace, link.span); });
}

void sort_copies(const Store& store, std::span<Span> copies) {
  // Some tracers share an id and do not say so. Zipkin mends that in the same way.
  if (std::ranges::count(copies, Kind::client, &Span::kind) != 0) {
    for (Span& span : copies) span.shared = span.shared || span.kind == Kind::server;
  }
  std::ranges::sort(copies, [&](const Span& a, const Span& b) {
    if (half_of(store, a) != half_of(store, b)) return half_of(store, a) < half_of(store, b);
    const std::strong_ordering order = compare_content(store, a, b);
    return std::is_neq(order) ? std::is_lt(order) : std::tie(a.file, a.ordinal) < std::tie(b.file, b.ordinal);
  });
}

}  // namespace

void sort_and_deduplicate(Store& store, Observations& observations) {
  std::vector<Span>& spans = store.spans;
  std::ranges::sort(spans, {}, full_id);
  SpanWarning differing;
  std::size_t kept = 0;
  for (auto first = spans.begin(); first != spans.end();) {
    const auto last =
        std::find_if(first, spans.end(), [&](const Span& span) { return full_id(span) != full_id(*first); });
    if (last - first > 1) sort_copies(store, {first, last});
    spans[kept++] = *first;
    while (++first != last) {
      if (half_of(store, *first) != half_of(store, spans[kept - 1])) {
        spans[kept++] = *first;
      } else if (std::is_neq(compare_content(store, *first, spans[kept - 1]))) {
        differing.add(*first);
      }
    }
  }
  spans.resize(kept);
  differing.give(store, observations, "dropped", "span", " whose id another, different span has",
                 "of the spans with one id, the one that ends last is kept");
}

std::span<const Span> spans_with_id(std::span<const Span> sorted, SpanId trace, SpanId id) {
  return std::ranges::equal_range(sorted, std::tie(std::as_const(trace), std::as_const(id)), {}, full_id);
}

void SpanWarning::add(const Span& span) {
  if (count_++ == 0 || std::tie(span.file, span.ordinal) < std::tie(first_.file, first_.ordinal))
    first_ = span;
}

void SpanWarning::give(const Store& store, Observations& observations, const std::string& before,
                       std::string_view noun, const std::string& after, const std::string& remedy) const {
  if (count_ == 0) return;
  observations.warnings.push_back({store.location(first_),
                                   before + " " + counted(count_, noun) + after +
                                       "; the first is at the span " + quote(store.text(first_.id_text)),
                                   remedy});
}

}  // namespace hearsay::log::spans

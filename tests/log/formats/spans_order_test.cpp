// The order of spans: by example, against a plain reading of its definition, and under changes that must not
// matter.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <random>
#include <set>

#include "log/reading.h"
#include "support/process.h"

namespace hearsay::log {
namespace {

enum Role { internal, server, client };

struct Span {
  int id = 0;
  int parent = 0;
  char resource = 'x';
  std::int64_t start = 0;  // Microseconds.
  std::int64_t end = 0;
  Role role = internal;
  bool failed = false;
  std::vector<int> links;
  int trace = 1;
};

using Spans = std::vector<Span>;
using Pairs = std::set<std::pair<std::string, std::string>>;

std::string event_name(const Span& span, bool is_finish) {
  return fmt::format("{}{}", is_finish ? 'f' : 's', span.id);
}

std::string as_otlp(const Span& span) {
  Strings links;
  for (const int link : span.links)
    links.push_back(fmt::format(R"({{"traceId":"{}","spanId":"{}"}})", span.trace, link));
  return fmt::format(
      R"({{"resourceSpans":[{{"resource":{{"attributes":[{{"key":"service.name","value":{{"stringValue":"{}"}}}}]}},)"
      R"("scopeSpans":[{{"spans":[{{"traceId":"{}","spanId":"{}","parentSpanId":"{}","kind":{},"status":{{"code":{}}},)"
      R"("startTimeUnixNano":"{}000","endTimeUnixNano":"{}000","links":[{}]}}]}}]}}]}})",
      span.resource, span.trace, span.id, span.parent, span.role + 1, span.failed ? 2 : 0, span.start,
      span.end, fmt::join(links, ","));
}

std::string as_jaeger(const Span& span) {
  Strings references;
  for (const int link : span.links)
    references.push_back(fmt::format(R"({{"refType":"FOLLOWS_FROM","spanID":"{}"}})", link));
  references.push_back(fmt::format(R"({{"refType":"CHILD_OF","spanID":"{}"}})", span.parent));
  return fmt::format(
      R"({{"spans":[{{"traceID":"{}","spanID":"{}","references":[{}],"startTime":{},"duration":{},"processID":"p",)"
      R"("tags":[{{"key":"span.kind","value":"{}"}},{{"key":"error","value":{}}}]}}],)"
      R"("processes":{{"p":{{"serviceName":"{}"}}}}}})",
      span.trace, span.id, fmt::join(references, ","), span.start, span.end - span.start,
      std::array{"internal", "server", "client"}[span.role], span.failed, span.resource);
}

std::string written(const Spans& spans, std::string (*write)(const Span&) = as_otlp) {
  std::string text;
  for (const Span& span : spans) text += write(span) + "\n";
  return text;
}

Pairs closure(Pairs steps) {
  std::set<std::string> events;
  for (const auto& step : steps) events.insert(step.first);
  for (const std::string& middle : events) {
    Strings before;
    Strings after;
    for (const auto& [from, to] : steps) {
      if (to == middle) before.push_back(from);
      if (from == middle) after.push_back(to);
    }
    for (const std::string& from : before) {
      for (const std::string& to : after) steps.emplace(from, to);
    }
  }
  return steps;
}

/// What a spec with `family span by .spans` and `channel call from .send to .recv` makes of a reading.
struct Ordered {
  explicit Ordered(const Reading& reading) : warnings(reading.warnings()) {
    EXPECT_EQ(reading.error, "");
    std::map<std::string, std::string> latest;  // For each lifeline and each message.
    for (const FieldTexts& texts : reading.fields) {
      std::map<std::string, std::string> fields(texts.begin(), texts.end());
      const std::string name = fields["action"][0] + fields["span"] + fields["half"];
      events += (events.empty() ? "" : " ") + name;
      for (const std::string& message : elements(fields["recv"])) {
        EXPECT_TRUE(latest.contains(message)) << name << " comes before the send of " << message;
        steps.emplace(latest[message], name);
      }
      for (const std::string& lifeline : elements(fields["spans"])) {
        if (latest.contains(lifeline)) steps.emplace(latest[lifeline], name);
        latest[lifeline] = name;
      }
      EXPECT_TRUE(fields["send"] == "null" || latest.emplace(fields["send"], name).second);
    }
  }

  static Strings elements(const std::string& list) {
    Strings found;
    for (std::size_t at = list.find('"'); at != std::string::npos;
         at = list.find('"', at + found.back().size() + 2))
      found.push_back(list.substr(at + 1, list.find('"', at + 1) - at - 1));
    return found;
  }

  bool before(const std::string& first, const std::string& second) const {
    return closure(steps).contains({first, second});
  }
  bool concurrent(const std::string& one, const std::string& other) const {
    return !before(one, other) && !before(other, one);
  }

  std::string events;
  Pairs steps;
  std::string warnings;
};

Ordered order_of(const std::string& text) {
  return Ordered(Probe().read("log.json", text, {.format = "spans"}));
}
Ordered order_of(const Spans& spans) { return order_of(written(spans)); }

TEST(SpanOrder, SiblingsGoByTimeThenFinishesFirstThenById) {
  EXPECT_EQ(
      order_of({{9, 0, 'x', 1, 90}, {3, 9, 'x', 20, 30}, {2, 9, 'x', 20, 30}, {4, 9, 'x', 10, 20}}).events,
      "s9 s4 f4 s2 s3 f2 f3 f9");
  EXPECT_EQ(order_of({{9, 0, 'x', 1, 20}, {1, 9, 'x', 10, 30}}).events, "s9 s1 f9 f1");
}

TEST(SpanOrder, TimesCannotPutAChildFirstOrAFinishBeforeItsStart) {
  EXPECT_EQ(
      order_of({{9, 0, 'x', 50, 90}, {1, 9, 'x', 10, 20}, {2, 9, 'x', 70, 15}, {3, 9, 'x', 70, 70}}).events,
      "s9 s1 f1 s2 f2 s3 f3 f9");
}

TEST(SpanOrder, AClientWaitsForItsServerUnlessItTimedOut) {
  const auto waits = [](Role parent, bool failed, std::int64_t server_end) {
    const Ordered order =
        order_of({{1, 0, 'x', 501, 601, parent, failed}, {2, 1, 'y', 1, server_end, server}});
    EXPECT_TRUE(order.before("s1", "s2"));
    return order.before("f2", "f1");
  };
  EXPECT_TRUE(waits(client, false, 900));
  EXPECT_TRUE(waits(client, true, 101));
  EXPECT_FALSE(waits(client, true, 102));
  EXPECT_FALSE(waits(internal, false, 50));
}

TEST(SpanOrder, ChildrenOfAMissingParentShareALifelineInEachResource) {
  const Ordered order =
      order_of({{1, 9, 'x', 30, 40}, {2, 9, 'x', 10, 20}, {3, 9, 'y', 50, 60}, {4, 8, 'x', 50, 60}});
  EXPECT_TRUE(order.before("f2", "s1"));
  EXPECT_TRUE(order.concurrent("f1", "s3"));
  EXPECT_TRUE(order.concurrent("f1", "s4"));
}

TEST(SpanOrder, AllowsForStartsCutToTheMillisecond) {
  const auto siblings = [](std::int64_t first_start, std::int64_t first_end, std::int64_t second_start) {
    return order_of({{9, 0, 'x', 1, 90'000},
                     {1, 9, 'x', first_start, first_end},
                     {2, 9, 'x', second_start, 80'000}})
        .events;
  };
  EXPECT_EQ(siblings(10'000, 12'999, 12'000), "s9 s1 f1 s2 f2 f9");
  EXPECT_EQ(siblings(10'000, 13'000, 12'000), "s9 s1 s2 f1 f2 f9");
  EXPECT_EQ(siblings(10'000, 12'300, 12'001), "s9 s1 s2 f1 f2 f9");
  EXPECT_EQ(siblings(12'000, 12'300, 12'000), "s9 s1 s2 f1 f2 f9");

  EXPECT_EQ(order_of({{1, 0, 'x', 1'000, 5'200}, {2, 1, 'x', 2'000, 6'199}}).events, "s1 s2 f2 f1");
  EXPECT_EQ(order_of({{1, 0, 'x', 1'000, 5'200}, {2, 1, 'x', 2'000, 6'200}}).events, "s1 s2 f1 f2");
  EXPECT_EQ(order_of({{1, 0, 'x', 1'001, 5'200}, {2, 1, 'x', 2'000, 5'300}}).events, "s1 s2 f1 f2");
  // Before the earliest of several.
  EXPECT_EQ(order_of({{1, 0, 'x', 1'000, 5'200},
                      {4, 1, 'x', 2'000, 5'300},
                      {2, 1, 'x', 5'000, 9'000},
                      {3, 1, 'x', 5'000, 9'000}})
                .events,
            "s1 s4 f4 s2 s3 f1 f2 f3");
  EXPECT_EQ(
      order_of({{1, 0, 'x', 1'000, 4'800}, {4, 1, 'x', 2'000, 5'300}, {2, 1, 'x', 5'000, 9'000}}).events,
      "s1 s4 f4 f1 s2 f2");
}

TEST(SpanOrder, DropsLinksToAbsentSpansAndAllLinksOnACycle) {
  const Ordered order = order_of({{1, 0, 'x', 1, 2, internal, false, {2, 7}},
                                  {2, 0, 'x', 1, 2, internal, false, {1}},
                                  {3, 0, 'x', 1, 2, internal, false, {2, 2}}});
  EXPECT_TRUE(order.concurrent("s1", "s2"));
  EXPECT_TRUE(order.before("s2", "s3"));
  EXPECT_TRUE(mentions(order.warnings, {"1 link to spans that the log lacks", "2 links on a cycle"}));
}

TEST(SpanOrder, CutsCyclesOfParents) {
  const Ordered order =
      order_of({{1, 2, 'x', 1, 9}, {2, 1, 'x', 1, 9}, {3, 3, 'x', 1, 9}, {4, 1, 'x', 2, 3}});
  EXPECT_EQ(order.events, "s1 s2 f2 s3 f3 s4 f4 f1");
  EXPECT_TRUE(mentions(order.warnings, {"3 spans form a cycle"}));
}

TEST(SpanOrder, IdsArePerTrace) {
  const Ordered order =
      order_of({{1, 0, 'x', 1, 9, internal, false, {}, 2}, {1, 0, 'x', 1, 9}, {2, 1, 'x', 2, 3}});
  EXPECT_EQ(order.events, "s1 s2 f2 f1 s1 f1");
  EXPECT_FALSE(order.before("f1", "s1"));
}

TEST(SpanOrder, ASharedServerIsItsClientsChildAndTheParentOfTheRest) {
  for (const char* flag : {R"("shared":true,)", ""}) {
    const Ordered order = order_of(fmt::format(
        R"([{{"traceId":"1","id":"2","parentId":"1","timestamp":12,"duration":1,"localEndpoint":{{"serviceName":"y"}}}},
            {{"traceId":"1","id":"1",{}"kind":"SERVER","timestamp":11,"duration":5,"localEndpoint":{{"serviceName":"y"}},"tags":{{"half":"s"}}}},
            {{"traceId":"1","id":"1","kind":"CLIENT","timestamp":70,"duration":9,"localEndpoint":{{"serviceName":"x"}}}}])",
        flag));
    EXPECT_EQ(order.events, "s1 s1s s2 f2 f1s f1");
    EXPECT_TRUE(order.before("s1", "s2") && order.before("f2", "f1"));
  }
}

TEST(SpanOrder, TakesDeepAndWideTraces) {
  Spans spans{{1, 0, 'x', 1, 100'000}};
  for (int id = 2; id <= 3000; ++id)
    spans.push_back({id, id % 2 == 0 ? 1 : id - 2, 'x', id, id + 1, internal, false, {1}});
  const Reading reading = Probe().read("log.json", written(spans));
  EXPECT_EQ(Ordered(reading).events.substr(0, 9), "s1 s2 f2 ");
  EXPECT_EQ(reading.origins.size(), 6000);
}

/// With `tangled`, parents and links may point anywhere and times may run backwards or be cut.
Spans random_spans(std::mt19937& random, bool tangled) {
  const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
  std::vector<int> ids{1, 2, 3, 4, 5, 6, 7, 8, 9};
  std::ranges::shuffle(ids, random);
  Spans spans;
  for (int at = 0, count = 2 + below(7); at < count; ++at) {
    Span& span = spans.emplace_back(Span{ids[at]});
    // The last id is never a span's.
    if (at != 0 || tangled)
      span.parent = below(5) == 0 ? ids.back() * below(2) : ids[below(tangled ? count : at)];
    span.resource = static_cast<char>('x' + below(3) / 2);
    span.start = tangled ? 5000 + 500 * below(6) : 1 + below(8);
    span.end = span.start + (tangled ? 400 * (below(8) - 1) : 1 + below(6));
    span.role = static_cast<Role>(below(3));
    span.failed = below(2) == 0;
    while (below(4) == 0) span.links.push_back(ids[below(9)]);
  }
  return spans;
}

void add_lifeline(const Spans& spans, int owner, char resource, Pairs& steps) {
  std::vector<std::tuple<std::int64_t, bool, int, std::string>> events;
  for (const Span& span : spans) {
    if (span.resource != resource || (span.id != owner && span.parent != owner)) continue;
    events.emplace_back(span.id == owner ? -1 : span.start, true, span.id, event_name(span, false));
    events.emplace_back(span.end, false, span.id, event_name(span, true));
  }
  std::ranges::sort(events);
  for (std::size_t at = 1; at < events.size(); ++at)
    steps.emplace(std::get<3>(events[at - 1]), std::get<3>(events[at]));
}

Pairs plain_order(const Spans& spans) {
  Pairs steps;
  Pairs links;
  for (int owner = 1; owner <= 9; ++owner) {
    const auto span = std::ranges::find(spans, owner, &Span::id);
    for (const char resource : {'x', 'y'}) {
      if (span == spans.end() || span->resource == resource) add_lifeline(spans, owner, resource, steps);
    }
  }
  for (const Span& child : spans) {
    for (const Span& other : spans) {
      if (std::ranges::count(child.links, other.id) != 0)
        links.emplace(event_name(other, false), event_name(child, false));
      if (other.id != child.parent || other.resource == child.resource) continue;
      steps.emplace(event_name(other, false), event_name(child, false));
      const bool timed_out = other.failed && other.end - other.start < child.end - child.start;
      if (other.role == client && child.role == server && !timed_out)
        steps.emplace(event_name(child, true), event_name(other, true));
    }
  }
  Pairs with_all_links = steps;
  with_all_links.insert(links.begin(), links.end());
  with_all_links = closure(with_all_links);
  for (const auto& [from, to] : links) {
    if (!with_all_links.contains({to, from})) steps.emplace(from, to);
  }
  return closure(steps);
}

TEST(SpanOrder, AgreesWithItsDefinition) {
  std::mt19937 random(1);
  for (int round = 0; round < 200; ++round) {
    const Spans spans = random_spans(random, false);
    ASSERT_EQ(closure(order_of(spans).steps), plain_order(spans)) << written(spans);
  }
}

TEST(SpanOrder, NoInputMakesACycle) {
  std::mt19937 random(2);
  for (int round = 0; round < 300; ++round) {
    const Spans spans = random_spans(random, true);
    // Every step leads from an event that was handed over to a later one.
    const Ordered order = order_of(spans);
    ASSERT_EQ(order.events.size(), 6 * spans.size() - 1) << written(spans);
    for (const Span& span : spans)
      ASSERT_LT(order.events.find(event_name(span, false)), order.events.find(event_name(span, true)))
          << written(spans);
  }
}

TEST(SpanOrder, IsTheSameForAnyOrderOfSpansAndFilesAndInAnyDialect) {
  std::mt19937 random(3);
  const testing::Scratch scratch;
  for (int round = 0; round < 100; ++round) {
    Spans spans = random_spans(random, true);
    const Ordered expected = order_of(spans);
    spans.push_back(spans.front());
    std::ranges::shuffle(spans, random);
    const auto middle = spans.begin() + static_cast<std::ptrdiff_t>(1 + random() % (spans.size() - 1));
    Strings files{scratch.write("a.json", written({spans.begin(), middle})),
                  scratch.write("b.json", written({middle, spans.end()}, as_jaeger))};
    std::ranges::shuffle(files, random);
    const Ordered order(Probe().read_files(files));
    ASSERT_EQ(order.events, expected.events) << written(spans);
    ASSERT_EQ(order.steps, expected.steps) << written(spans);
  }
}

TEST(SpanOrder, IsTheSameWhenOneResourcesClockIsShifted) {
  std::mt19937 random(4);
  for (int round = 0; round < 200; ++round) {
    const bool tangled = round % 2 == 0;
    Spans spans = random_spans(random, tangled);
    const Ordered expected = order_of(spans);
    // A shift must not make or unmake a whole millisecond.
    const auto shift = static_cast<std::int64_t>(1000 * (random() % 4) + (tangled ? 0 : random() % 20));
    const char shifted = round % 4 < 2 ? 'x' : 'y';
    for (Span& span : spans) {
      span.start += span.resource == shifted ? shift : 0;
      span.end += span.resource == shifted ? shift : 0;
    }
    const Ordered order = order_of(spans);
    ASSERT_EQ(order.events, expected.events) << written(spans);
    ASSERT_EQ(order.steps, expected.steps) << written(spans);
  }
}

}  // namespace
}  // namespace hearsay::log

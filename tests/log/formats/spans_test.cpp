// The three dialects, and the files that they really come in. spans_order_test.cpp has the order.
#include <gtest/gtest.h>

#include <map>

#include "log/reading.h"

namespace hearsay::log {
namespace {

using FieldMap = std::map<std::string, std::string>;

Reading read(const std::string& text, const ReadOptions& options = {}, const std::string& name = "log.json") {
  Probe probe;
  probe.ids("span").ids("parent").compare("size", Comparison::greater, Number{5});
  probe.alphabet.channels.push_back({"call", {{0}}, {{1}}});
  return probe.read(name, text, options);
}

FieldMap fields_of(const Reading& reading, std::size_t event) {
  return {reading.fields.at(event).begin(), reading.fields.at(event).end()};
}

std::string otlp(const std::string& spans) {
  return R"({"resourceSpans":[{"scopeSpans":[{"spans":[)" + spans + "]}]}]}\n";
}

std::string span(const std::string& id, const std::string& more = "") {
  return R"({"traceId":"1","spanId":")" + id + R"(","startTimeUnixNano":"10","endTimeUnixNano":"20")" + more +
         "}";
}

TEST(Spans, ReadsOtlp) {
  const Reading reading = read(R"({"resourceSpans": [{
    "scopeSpans": [{"scope": {"name": "lib"}, "spans": [
      {"traceId": "5B8EFFF798038103D269B633813FC60C", "spanId": "EEE19B7EC3C1B174", "parentSpanId": "",
       "name": "get", "kind": 2, "status": {"code": 2},
       "startTimeUnixNano": "1544712660000000001", "endTimeUnixNano": 1544712661250000001,
       "attributes": [{"key": "size", "value": {"intValue": "7"}}, {"key": "zone", "value": {"stringValue": "own"}},
         {"key": "name", "value": {"stringValue": "hidden"}}, {"key": "parent", "value": {"stringValue": "hidden"}},
         {"key": "tags", "value": {"arrayValue": {"values": [{"stringValue": "a"}, {"doubleValue": 1.5}]}}},
         {"key": "user", "value": {"kvlistValue": {"values": [{"key": "admin", "value": {"boolValue": true}}]}}}]}]}],
    "resource": {"attributes": [{"key": "service.name", "value": {"stringValue": "web"}},
      {"key": "zone", "value": {"stringValue": "inherited"}}, {"key": "host", "value": {"stringValue": "h1"}}]}}]})");
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.actions(), "start finish");
  EXPECT_EQ(reading.lines() + ", " + reading.ordinals(), "3 3, 1 2");
  EXPECT_EQ(reading.tests[0], "11");
  const FieldMap expected = {{"action", "finish"},
                             {"name", "get"},
                             {"service", "web"},
                             {"service.name", "web"},
                             {"trace", "5B8EFFF798038103D269B633813FC60C"},
                             {"span", "EEE19B7EC3C1B174"},
                             {"kind", "server"},
                             {"error", "true"},
                             {"time", "2018-12-13T14:51:01.250000001Z"},
                             {"duration", "1.25"},
                             {"size", "7"},
                             {"zone", "own"},
                             {"host", "h1"},
                             {"tags", R"(["a",1.5])"},
                             {"user.admin", "true"},
                             {"spans", R"(["EEE19B7EC3C1B174"])"},
                             {"send", "null"},
                             {"recv", "[]"}};
  EXPECT_EQ(fields_of(reading, 1), expected);
  EXPECT_TRUE(mentions(reading.origins[0].text, {R"({"action":"start","name":"get")", R"("size":7)"}));
}

TEST(Spans, ReadsOlderAndLooserOtlp) {
  const Reading reading = read(R"({"resourceMetrics":[{"scopeMetrics":[{"metrics":[{"name":"a \" ]"}]}]}]}
{"batches":[{"resource":null,"instrumentationLibrarySpans":[{"spans":[{"traceId":"AAAAAAAAAAAAAAAAAAAAAQ==","spanId":"AAAAAAAAAP8=","kind":"SPAN_KIND_CLIENT","status":{"code":"STATUS_CODE_ERROR"},"startTimeUnixNano":"1","endTimeUnixNano":"9"}]}]}]}
{}
{"resourceLogs":[]}
{"result":{"resource_spans":[{"scope_spans":[{"spans":[{"trace_id":"01","span_id":"2","parent_span_id":"00000000000000FF","start_time_unix_nano":2,"end_time_unix_nano":3}]}]}]}}
)",
                               {}, "collector.jsonl");
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.ids[0], "AAAAAAAAAP8= 2 2 AAAAAAAAAP8=");
  EXPECT_EQ(reading.ids[1], "- AAAAAAAAAP8= AAAAAAAAAP8= -");
  EXPECT_EQ(reading.lines() + ", " + reading.ordinals(), "2 5 5 2, 1 3 4 2");
  EXPECT_EQ(fields_of(reading, 0)["trace"], fields_of(reading, 1)["trace"]);
  EXPECT_EQ(fields_of(reading, 0)["kind"] + " " + fields_of(reading, 0)["error"], "client true");
  EXPECT_EQ(fields_of(reading, 1)["kind"] + " " + fields_of(reading, 1)["error"], "internal false");
}

TEST(Spans, ReadsJaeger) {
  const Reading reading = read(R"({"data": [{"traceID": "a", "spans": [
    {"traceID": "a", "spanID": "1", "operationName": "send", "startTime": 1000001, "duration": 1500, "processID": "p1",
     "references": null, "tags": [{"key": "span.kind", "type": "string", "value": "producer"},
       {"key": "error", "type": "bool", "value": true}, {"key": "size", "type": "int64", "value": "9"}]},
    {"traceID": "a", "spanID": "2", "operationName": "take", "startTime": 5, "duration": 1, "processID": "p2",
     "references": [{"refType": "FOLLOWS_FROM", "traceID": "a", "spanID": "1"}]}],
    "processes": {"p1": {"serviceName": "web"}, "p2": {"serviceName": "worker", "tags": [{"key": "ip", "value": "::1"}]}}}],
    "errors": null})");
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.tests[0], "1100");
  FieldMap sent = fields_of(reading, 0);
  FieldMap taken = fields_of(reading, 2);
  EXPECT_EQ(sent["service"] + " " + sent["kind"] + " " + sent["error"] + " " + sent["duration"],
            "web producer true 0.0015");
  EXPECT_EQ(sent["time"], "1970-01-01T00:00:01.000001000Z");
  EXPECT_EQ(taken["service"] + " " + taken["ip"] + " " + taken["links"], R"(worker ::1 ["1"])");
  EXPECT_EQ(taken["recv"], "[\"" + sent["send"] + "\"]");
  EXPECT_FALSE(taken.contains("parent"));
}

TEST(Spans, ReadsZipkinInListsAndLines) {
  const std::string one =
      R"({"name":"get","id":"1","kind":"CLIENT","timestamp":7,"traceId":"a",)"
      R"("localEndpoint":{"serviceName":"web","port":80},"tags":{"error":"","size":"6"}})";
  for (const std::string& text : {"[" + one + "]", "[[" + one + "],[]]", one + "\n", "[" + one + "]\n[]\n"}) {
    const Reading reading = read(text);
    EXPECT_EQ(reading.error + reading.warnings(), "") << text;
    EXPECT_EQ(reading.tests[0], "11");
    FieldMap fields = fields_of(reading, 1);
    EXPECT_EQ(fields["service"] + " " + fields["port"] + " " + fields["error"] + " " + fields["duration"],
              "web 80 true 0");
  }
}

TEST(Spans, AreNotGuessedOfOtherJsonOrWithAnAction) {
  EXPECT_EQ(read(R"({"traceId": "1", "id": 2, "note": "\"resourceSpans\": ["})").lines(), "1");
  EXPECT_EQ(read(R"({"batches": [{"spans": 3}], "data": [{"spans": []}]})").lines(), "1");
  EXPECT_EQ(read(R"({"action": "a", "resourceSpans": []})").actions(), "a");
  const std::string zipkin = R"([{"traceId":"1","id":"2","name":"get","timestamp":5,"localEndpoint":{}}])";
  EXPECT_EQ(read(zipkin, {.action_field = "name"}).actions(), "get");
  EXPECT_EQ(read(zipkin, {.format = "spans", .action_field = "name"}).actions(), "get get");
}

TEST(Spans, CountsACopyOnceAndSkipsASpanWithNoTime) {
  const Reading reading = read(
      otlp(R"({"traceId":"1","spanId":"9","startTimeUnixNano":"5"})") + otlp(span("1")) + otlp(span("01")) +
      otlp(
          R"({"traceId":"1","spanId":"8","startTimeUnixNano":"0","endTimeUnixNano":"1700000000000000000"})") +
      otlp(R"({"traceId":"1","spanId":"2","startTimeUnixNano":"0","endTimeUnixNano":"5"})"));
  EXPECT_EQ(reading.ordinals(), "3 4 9 10");
  EXPECT_EQ(reading.observations.warnings.size(), 1);
  EXPECT_TRUE(mentions(reading.warnings(), {"log.json:1", "skipped 2 spans"}));
}

TEST(Spans, KeepsTheSameOfTwoDifferentCopiesInEitherOrder) {
  const std::string a = otlp(span("1", R"(,"name":"a")"));
  const std::string b = otlp(span("1", R"(,"name":"b")"));
  EXPECT_EQ(read(a + b).fields, read(b + a).fields);
  EXPECT_TRUE(mentions(read(a + b).warnings(), {"log.json:2", "different span"}));
}

TEST(Spans, KeepsWhatCameBeforeACut) {
  const std::string whole = otlp(span("1")) + R"({"resourceSpans":[{"resource":{},"scopeSpans":[{"spans":[)" +
                            span("2") + "," + span("3", R"(,"name":"é")") + "]}]}]}";
  for (std::size_t size = whole.find('\n') + 2; size < whole.size(); ++size) {
    const Reading reading = read(whole.substr(0, size));
    ASSERT_EQ(reading.error + reading.warnings(), "") << size;
    EXPECT_TRUE(reading.observations.cut_off) << size;
    const auto whole_spans =
        1 + (size >= whole.find("},{\"traceId\":\"1\",\"spanId\":\"3") + 1) + (size >= whole.size() - 6);
    EXPECT_EQ(reading.origins.size(), 2 * whole_spans) << size;
  }
}

TEST(Spans, ReadsADocumentLongerThanARecordMayBe) {
  std::string spans = span("1");
  for (int id = 2; id <= 3000; ++id)
    spans += ",\n" + span(std::to_string(id),
                          R"(,"name":"éé€","attributes":[{"key":"size","value":{"intValue":6}}])");
  const Reading reading = read(otlp(spans), {.limits = {.line_bytes = 200}});
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.tests[0], "00" + std::string(5998, '1'));
  EXPECT_EQ(reading.origins.back().line, 3000);
}

TEST(Spans, NamesWhatIsWrong) {
  const auto error = [](const std::string& second_line, const Limits& limits = {}) {
    return read(otlp(span("1")) + second_line, {.limits = limits}).error;
  };
  EXPECT_TRUE(mentions(error(otlp(R"({"spanId":"2"})")), {"log.json:2", "no trace id"}));
  EXPECT_TRUE(mentions(error(otlp(R"({"traceId":"1","spanId":"2","endTimeUnixNano":"soon"})")),
                       {"log.json:2", "'soon'"}));
  EXPECT_TRUE(mentions(error(R"([{"traceId":"1","id":"2","timestamp":1700000000000000000}])"),
                       {"log.json:2", "microseconds"}));
  EXPECT_TRUE(mentions(error(R"([{"traceId":"1","id":"2","binaryAnnotations":[]}])"), {"version 1"}));
  EXPECT_TRUE(mentions(error(R"({"spans":[{"traceID":"1","spanID":"2","startTime":1,"processID":"p7"}]})"),
                       {"log.json:2", "'p7'"}));
  EXPECT_TRUE(mentions(error(R"({"level": "info"})"), {"log.json:2", "--format jsonl"}));
  EXPECT_TRUE(
      mentions(error("{\"resourceLogs\":[{\"a\":\"cut\n" + otlp(span("2"))), {"log.json:2", "string"}));
  EXPECT_TRUE(mentions(error(otlp(span("2", ",oops"))), {"log.json:2", "not valid JSON"}));
  EXPECT_TRUE(mentions(error(std::string(600, '[')), {"--max-nesting"}));
  EXPECT_TRUE(mentions(error(otlp(span(std::string(300, 'x'))), {.line_bytes = 200}), {"--max-line-bytes"}));
  EXPECT_TRUE(mentions(error(otlp(span("2")), {.file_bytes = 100}), {"--max-file-bytes"}));
}

TEST(Spans, SkipsBadLinesWhenAsked) {
  const std::string text = otlp(span("1")) + "[INFO] restarted\n" + otlp(span("2"));
  EXPECT_TRUE(mentions(read(text).error, {"log.json:2", "--skip-bad-lines"}));
  const Reading reading = read(text, {.skip_bad_lines = true});
  EXPECT_EQ(reading.ids[0], "1 1 2 2");
  EXPECT_TRUE(mentions(reading.warnings(), {"log.json:2", "1 line"}));
}

}  // namespace
}  // namespace hearsay::log

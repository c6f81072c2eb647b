// Record statements, in streamed logs, in logs that are held whole, and in the library.
#include <gtest/gtest.h>
#include <re2/re2.h>

#include <map>
#include <random>

#include "log/fields/event_columns.h"
#include "log/reading.h"
#include "spec/lower.h"
#include "spec/parse.h"

namespace hearsay::log {
namespace {

Probe probe_of(const std::string& spec_text) {
  Probe probe;
  probe.alphabet = spec::lower(spec::parse("test.pdl", spec_text)).alphabet;
  return probe;
}

std::string field_of(const FieldTexts& fields, const std::string& name) {
  const auto field = std::ranges::find(fields, name, &FieldTexts::value_type::first);
  return field == fields.end() ? "-" : field->second;
}

const std::string jobs_spec = R"(
  action begin from .msg /starting job (?<job>\d+)/
  action finish from .msg /job (?<job>\d+): done|finished (?<job>\d+)/
  ignore others
  family job
  rule r: finish
)";

TEST(Statements, MakeTheSameEventsInEveryFormat) {
  const Strings messages = {"idle", "starting job 1", "idle", "idle", "job 1: done", "finished 2", "idle"};
  std::string json;
  std::string csv = "msg,job\n";
  std::string text;
  for (const std::string& message : messages) {
    json += R"({"msg":")" + message + "\",\"job\":9}\n";
    csv += message + ",9\r\n";
    text += "> " + message + "\n.\n";
  }
  const Probe probe = probe_of(jobs_spec);
  for (const Reading& reading : {probe.read("a.jsonl", json), probe.read("a.csv", csv, {.format = "csv"}),
                                 probe.read("a.log", text, {.patterns = {"> (?<msg>.*)"}}),
                                 probe.read("a.log", text, {.patterns = {"> (?<msg>.*)\\n\\."}})}) {
    ASSERT_EQ(reading.error, "");
    EXPECT_EQ(reading.actions(), "begin finish finish");
    EXPECT_EQ(reading.ordinals(), "2 5 6");
    EXPECT_EQ(reading.ids[0], "1 1 2");
    EXPECT_EQ(reading.tests[0], "011");
    EXPECT_EQ(reading.observations.ignored, 4);
    EXPECT_EQ(field_of(reading.fields[2], "job"), "2");
    EXPECT_TRUE(mentions(reading.origins[1].text, {"job 1: done"}));
  }
}

TEST(Statements, KeepTheNumberingAcrossChunksAndThreads) {
  std::string log;
  for (int line = 1; line <= 60'000; ++line)
    log +=
        line % 25'000 == 0 ? "{\"msg\":\"finished 2\"}\n" : "{\"msg\":\"nothing to tell, at some length\"}\n";
  const Reading reading = probe_of(jobs_spec).read("a.jsonl", log, {.threads = 2});
  EXPECT_EQ(reading.ordinals(), "25000 50000");
  EXPECT_EQ(reading.lines(), "25000 50000");
  EXPECT_EQ(reading.observations.ignored, 59'998);
}

TEST(Statements, SearchTheWholeTextWithoutItsLineEnd) {
  const Probe probe = probe_of("field from /(?<k>\\d+)\\}?$/ family k");
  EXPECT_EQ(probe.read("a.csv", "action,n\r\na,1\r\nb,2\r\n").ids[0], "1 2");
  EXPECT_EQ(probe.read("a.jsonl", "{\"n\":1}\r\n{\"n\":2}\r\n").ids[0], "1 2");
}

TEST(Statements, AssignFieldsListsAndTerms) {
  const Probe probe = probe_of(R"(
    field k = .items.id
    field k = concat(file, ":", .n * 2) where .n > .m
    field k = .k[1] where .second
    field from .msg /(?<body>\{.*\})/
    field k = .body.id
    field k = "" where .none
    family k)");
  const Reading reading = probe.read("a.jsonl", R"({"items":[{"id":1},{"id":2}]}
{"items":[{"id":1},{"id":2}],"second":true}
{"n":0.75,"m":0,"k":"old"}
{"n":0,"m":1,"k":"old","items":[{"id":null}],"msg":"{"}
{"msg":"got {\"id\": 7.0} back"}
{"k":"old","none":1}
{"k":"old","body":{"id":""}})");
  EXPECT_EQ(reading.error, "");
  EXPECT_EQ(reading.ids[0], "1+2 2 a.jsonl:1.5 old 7 - old");
}

TEST(Statements, MakeTheActionAndTheSortKey) {
  const Probe probe = probe_of(R"(
    field from .msg /^(?<at>\d+) (?<verb>\w+)/
    action stop from .action /^halt$/
    field verb = "late" where stop
    rule r: stop | go)");
  const Reading reading = probe.read("a.jsonl", R"([{"msg":"3 halt"},{"msg":"1 go"},{"msg":"2 idle"}])",
                                     {.action_field = "verb", .sort_by = {"at"}});
  EXPECT_EQ(reading.actions(), "go idle stop") << reading.error;
  EXPECT_EQ(reading.tests, (Strings{"001", "100"}));
  EXPECT_EQ(probe_of("field action = .a rule r: .action == \"x\"")
                .read("a.jsonl", R"([{"a":"x"},{"action":"x"},{"a":"y","action":"x"}])")
                .tests[0],
            "110");
}

TEST(Statements, AnIgnoredRecordCannotSpoilTheLog) {
  const Reading reading = probe_of("ignore .skip family k rule r: a")
                              .read("a.jsonl", R"([{"skip":true,"k":{"x":1},"action":[]},{"k":1}])");
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.ordinals(), "2");
}

TEST(Statements, AnOverflowNamesItsLine) {
  EXPECT_TRUE(
      mentions(probe_of("field k = .n * .n family k").read("a.jsonl", "{\"n\":2}\n{\"n\":1e300}\n").error,
               {"a.jsonl:2", "too large"}));
}

TEST(Statements, IgnoredRecordsGiveTheirTimesEvenIfMadeLater) {
  Probe probe = probe_of("ignore true field from .msg /at (?<t>\\d+)/ rule r: has(.t)");
  probe.alphabet.time_field = 0;
  Observations observations;
  const auto reader =
      open_text(probe.alphabet, "a.jsonl", "{\"msg\":\"at 5\"}\n{}\n{\"t\":6.0}\n", {}, observations);
  Strings times;
  for (Records records; reader->read(records);) {
    EXPECT_EQ(records.count, 0);
    for (const Id& id : records.ignored_times.ids) times.emplace_back(records.ignored_times.text(id));
  }
  EXPECT_EQ(times, (Strings{"5", "6"}));
}

TEST(Statements, APatternThatNeverMatchesGetsItsNearestLine) {
  const Probe probe = probe_of(R"(
    action follow from .msg /became follower/
    action lead from .msg /(?<node>\w+) became Leader at term \d+/
    action lost from .message /lost/)");
  const std::string log =
      "n1 started\nn1 became follower at term 1\nn1 became leader at term 2\nn2 became leader at term 3\n";
  for (const char* pattern : {"(?<msg>.+)", "(?<msg>.+)\\n"}) {
    const std::vector<PatternUse> uses =
        probe.read("a.log", log, {.patterns = {pattern}}).observations.patterns;
    ASSERT_EQ(uses.size(), 3);
    EXPECT_TRUE(uses[0].matched && !uses[0].nearest);
    const NearLine near = uses[1].nearest.value_or(NearLine{});
    EXPECT_EQ(near.file + ":" + std::to_string(near.line) + " " + near.text,
              "a.log:3 n1 became leader at term 2");
    EXPECT_FALSE(uses[1].matched || uses[2].matched || uses[2].nearest);
  }
}

TEST(Statements, ServeTheLibrary) {
  const Probe probe = probe_of(R"(
    action begin from /starting job (?<job>\d+)/
    field job = .n + 1 where finish
    ignore !begin & !finish
    family job
    rule r: begin)");
  EventColumns columns(probe.alphabet);
  EXPECT_TRUE(columns.add_event("starting job 4", {}));
  EXPECT_FALSE(columns.add_event("idle", std::array{NamedScalar{"job", "x"}}));
  EXPECT_TRUE(columns.add_event("finish", std::array{NamedScalar{"n", 3.0}}));
  Records records;
  columns.take(records);
  Reading reading;
  reading.append(records);
  EXPECT_EQ(reading.tests[0], "10");
  EXPECT_EQ(reading.ids[0], "4 4");
}

TEST(Statements, ConditionsMeanWhatTheyMeanInRules) {
  std::string json = "{}\n";
  for (const std::string value : {"true",        "false",
                                  "\"TRUE\"",    "\"fAlse\"",
                                  "1",           "1.0",
                                  "\"1\"",       "\"+1e0\"",
                                  "0",           "-2.5",
                                  "7",           "\"7\"",
                                  "\"07\"",      "\"\"",
                                  "\" \"",       "\"abc\"",
                                  "\"b\"",       "null",
                                  "[]",          "{}",
                                  "[null]",      "[0,\"b\"]",
                                  "[[7],true]",  "{\"a\":1}",
                                  "[{\"a\":1}]", "9007199254740993"})
    json.append("{\"f\":").append(value).append(",\"action\":").append(value).append("}\n");
  const std::string csv = "action;f\nb;\nb;1,5\n7;0,5\nx;[7, 'b']\nx;TRUE\nx;abc\n";
  Strings atoms = {".f",    "has(.f)",  ".f =~ /b|7|^$|true/", "b",          "\"1\"",
                   "\"7\"", "\"true\"", ".f == true",          ".f != true", ".f == false"};
  for (const char* comparison : {"==", "!=", "<", "<=", ">", ">="}) {
    for (const char* literal : {"1", "7", "-2.5", "9007199254740992", "\"b\"", "\"7\"", "\"\""})
      atoms.push_back(std::string(".f ") + comparison + " " + literal);
  }
  for (const std::string& atom : atoms) {
    for (const auto& [name, log] : {std::pair("a.jsonl", json + json), std::pair("a.csv", csv)}) {
      const std::string in_rule = probe_of("rule r: " + atom).read(name, log).tests.at(0);
      std::string in_statement(in_rule.size(), '1');
      for (const Origin& kept : probe_of("ignore " + atom).read(name, log).origins)
        in_statement.at(kept.ordinal - 1) = '0';
      EXPECT_EQ(in_statement, in_rule) << atom << " in " << name;
    }
  }
}

/// A statement, and what the manual says that it does.
struct PlainStatement {
  enum class Kind : std::uint8_t { action_from, field_from, copy, ignore, ignore_others };
  using Record = std::map<std::string, std::string>;

  Kind kind;
  std::string name;
  std::string source;
  std::string pattern;

  std::string spelt() const {
    switch (kind) {
      case Kind::action_from: return "action " + name + "_made from ." + source + " /" + pattern + "/\n";
      case Kind::field_from: return "field from ." + source + " /" + pattern + "/\n";
      case Kind::copy: return "field " + name + " = ." + source + " where !(.b =~ /stop/)\n";
      case Kind::ignore: return "ignore ." + source + " == \"stop\" & has(." + name + ")\n";
      case Kind::ignore_others: break;
    }
    return "ignore others\n";
  }

  /// False if it drops the record.
  bool apply(Record& record, bool& is_matched) const {
    if (kind == Kind::ignore_others) return is_matched;
    const std::string text = record[source];
    if (kind == Kind::ignore) return text != "stop" || record[name].empty();
    if (text.empty() || (kind == Kind::action_from && is_matched)) return true;
    if (kind == Kind::copy) {
      if (record["b"].find("stop") == std::string::npos) record[name] = text;
      return true;
    }
    const RE2 regex(pattern);
    std::array<re2::StringPiece, 3> groups;
    if (!regex.Match(text, 0, text.size(), RE2::UNANCHORED, groups.data(), groups.size())) return true;
    for (const auto& [index, group] : regex.CapturingGroupNames()) {
      if (!groups.at(index).empty()) record[group] = std::string(groups.at(index));
    }
    if (kind == Kind::action_from) record["action"] = name + "_made";
    is_matched |= kind == Kind::action_from;
    return true;
  }
};

PlainStatement::Record append_random_record(std::mt19937& random, const Strings& names, std::string& log) {
  const Strings words = {"start", "stop", "leader", "x"};
  PlainStatement::Record record;
  log += "{\"n\":0";
  for (const std::string& name : names) {
    for (auto left = random() % 4; left > 0; --left)
      record[name] += words[random() % words.size()] + (left > 1 ? " " : "");
    if (record.contains(name)) log += ",\"" + name + "\":\"" + record[name] + "\"";
  }
  log += "}\n";
  return record;
}

TEST(Statements, AgreeWithAPlainReadingFromTopToBottom) {
  const Strings names = {"a", "b", "action"};
  const Strings patterns = {"start (?P<a>.*)",  "(?P<b>\\w+) stop",
                            "leader(?P<a> x)?", "^(?P<action>\\w+) (?P<b>\\w+)",
                            "x(?P<b>)$",        "stop (?P<a>\\w+)|(?P<b>\\w+) leader"};
  std::mt19937 random(1);
  const auto one_of = [&](const Strings& choices) { return choices[random() % choices.size()]; };
  std::size_t events = 0;
  for (int round = 0; round < 150; ++round) {
    std::vector<PlainStatement> statements;
    std::string spec;
    for (int left = round % 9; left >= 0; --left) {
      const auto kind =
          static_cast<PlainStatement::Kind>(std::array{0, 0, 0, 0, 1, 1, 1, 2, 2, 3, 4}[random() % 11]);
      if (kind == PlainStatement::Kind::ignore_others && spec.find("_made") == std::string::npos) continue;
      spec += statements.emplace_back(PlainStatement{kind, one_of(names), one_of(names), one_of(patterns)})
                  .spelt();
    }
    std::string log;
    std::string expected;
    for (int ordinal = 1; ordinal <= 20; ++ordinal) {
      PlainStatement::Record record = append_random_record(random, names, log);
      bool is_matched = false;
      if (!std::ranges::all_of(statements,
                               [&](const PlainStatement& each) { return each.apply(record, is_matched); }))
        continue;
      for (const std::string& name : names) expected += (record[name].empty() ? "-" : record[name]) + "|";
      expected += std::to_string(ordinal) + "\n";
    }
    const Reading reading = probe_of(spec + "family all_three by .a, .b, .action").read("a.jsonl", log);
    Strings columns(names.size());
    std::string shown;
    for (std::size_t event = 0; event < reading.origins.size(); ++event, ++events) {
      for (std::size_t field = 0; field < names.size(); ++field) {
        shown += field_of(reading.fields[event], names[field]) + "|";
        columns[field] += (event == 0 ? "" : " ") + field_of(reading.fields[event], names[field]);
      }
      shown += std::to_string(reading.origins[event].ordinal) + "\n";
    }
    ASSERT_EQ(shown, expected) << spec << log << reading.error;
    ASSERT_EQ(reading.ids, columns) << spec << log;
    ASSERT_EQ(reading.actions(), columns[2]) << spec << log;
  }
  EXPECT_GT(events, 1500);
}

TEST(Details, SurviveBeingPacked) {
  const Probe probe = probe_of(jobs_spec);
  Observations observations;
  std::string bytes;
  std::shared_ptr<const Unpacker> unpacker;
  {
    Records records;
    open_text(probe.alphabet, "a.csv", "msg,n\nidle,1\n\n\"finished 2\",3\n", {.format = "csv"}, observations)
        ->read(records);
    ASSERT_EQ(records.count, 1);
    records.details->pack(0, bytes);
    unpacker = records.details->unpacker();
  }
  const auto details = unpacker->unpack(bytes);
  const Origin origin = details->origin(0);
  EXPECT_EQ(std::tuple(origin.file, origin.line, origin.ordinal, origin.action, origin.text),
            std::tuple("a.csv", 4U, 2U, "finish", "\"finished 2\",3"));
  EXPECT_EQ(field_of(details->fields(0), "job"), "2");
}

}  // namespace
}  // namespace hearsay::log

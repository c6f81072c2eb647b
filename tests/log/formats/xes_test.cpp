#include <gtest/gtest.h>

#include "log/reading.h"

namespace hearsay::log {
namespace {

Reading read(const std::string& text, const ReadOptions& options = {}) {
  return Probe().ids("case").compare("cost", Comparison::greater, Number{5}).read("log.xml", text, options);
}

std::string named(const std::string& name) { return R"(<string key="concept:name" value=")" + name + "\"/>"; }
std::string event(const std::string& name) { return "<event>" + named(name) + "</event>\n"; }

TEST(Xes, ReadsEventsWithTheirTracesAttributes) {
  const Reading reading = read(R"(
<?xml version="1.0" encoding="UTF-8"?>
<!-- not <objects> -->
<log xmlns="http://www.xes-standard.org/">
  <global scope="event"><string key="org:resource" value="DEFAULT"/></global>
  <int key="events" value="3"><int key="a" value="1"/></int>
  <trace>
    <string key="concept:name" value="c&amp;1"/>
    <event>
      <string key="concept:name" value="late"><string key="note" value="of an attribute"/></string>
      <date key="time:timestamp" value="2024-03-02T10:00:00+01:00"/>
      <float key="cost" value="7.5E0"/><float key="age" value="NaN"/><boolean key="paid" value="1"/>
      <string key="case" value="hidden"/>
      <list key="items"><values><id key="item" value="i1"/><int key="item" value="+2"/></values></list>
      <container key="to"><string key="city" value="Delft"/></container>
    </event>
    <event><string key="concept:name" value="early"/><date key="time:timestamp" value="2024-03-01T10:00:00Z"/></event>
    <int key="rank" value="4"/>
  </trace>
  <event><string key="concept:name" value="alone"/></event>
  <trace><event/></trace>
</log>)");
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.actions(), "late early alone -");
  EXPECT_EQ(reading.ids[0], "c&1 c&1 - #2");
  EXPECT_EQ(reading.lines() + ", " + reading.ordinals(), "9 17 20 21, 1 2 3 4");
  EXPECT_EQ(reading.tests[0], "1000");
  const FieldTexts expected = {{"action", "late"},
                               {"case", "c&1"},
                               {"time", "2024-03-02T10:00:00+01:00"},
                               {"concept:name", "late"},
                               {"time:timestamp", "2024-03-02T10:00:00+01:00"},
                               {"cost", "7.5E0"},
                               {"age", "null"},
                               {"paid", "true"},
                               {"items", R"(["i1",2])"},
                               {"to.city", "Delft"},
                               {"case:concept:name", "c&1"},
                               {"case:rank", "4"}};
  EXPECT_EQ(reading.fields[0], expected);
  EXPECT_EQ(reading.origins[1].text,
            R"({"case":"c&1","concept:name":"early","time:timestamp":"2024-03-01T10:00:00Z"})");
}

TEST(Xes, FollowsTheDeclaredEncoding) {
  const auto action = [](const std::string& encoding, const std::string& bytes) {
    const Reading reading =
        read("<?xml version='1.0' encoding='" + encoding + "'?><log>" + event(bytes) + "</log>");
    return reading.error + reading.warnings() + reading.actions();
  };
  EXPECT_EQ(action("ISO-8859-1", "caf\xE9"), "café");
  EXPECT_EQ(action("ISO-8859-1", "café"), "café");
  EXPECT_EQ(action("ISO-8859-2", "\xB3"), "ł");
  EXPECT_EQ(action("UTF-16", "é"), "é");
  EXPECT_TRUE(mentions(action("UTF-8", "caf\xE9"), {"--encoding", "café"}));
  EXPECT_TRUE(mentions(action("no-such-code", "a"), {"log.xml:1", "'no-such-code'"}));
}

TEST(Xes, StreamsALongTraceAndRefusesALateAttribute) {
  std::string text = "<log><trace>" + named("c");
  for (int count = 0; count < 4100; ++count) text += event("a");
  EXPECT_EQ(read(text + "</trace></log>").origins.back().ordinal, 4100);
  const Reading late = read(text + named("d") + "</trace></log>");
  EXPECT_EQ(late.origins.size(), 4100);
  EXPECT_TRUE(mentions(late.error, {"log.xml:4101", "attribute of a trace"}));
}

TEST(Xes, KeepsWhatCameBeforeACut) {
  const Reading reading = read("<log><trace>" + named("c") + event("a") + "<event><string ke");
  EXPECT_EQ(reading.error + reading.actions() + reading.ids[0], "ac");
  ASSERT_TRUE(reading.observations.cut_off);
  EXPECT_EQ(reading.observations.cut_off->location().line, 2);
}

TEST(Xes, WarnsOfTwoTracesWithOneName) {
  const std::string trace = "<trace>" + named("c") + event("a") + "</trace>";
  EXPECT_TRUE(mentions(read("<log>" + trace + trace + "</log>").warnings(), {"log.xml:2", "'c'"}));
}

TEST(Xes, LoadsNoEntity) {
  for (const std::string doctype :
       {R"(<!DOCTYPE log [<!ENTITY e SYSTEM "other.txt">]>)", R"(<!DOCTYPE log SYSTEM "other.dtd">)",
        R"(<!DOCTYPE log [<!ENTITY e "x">]>)"}) {
    const Reading reading = read(doctype + "<log>" + event("&e;") + "</log>");
    EXPECT_TRUE(mentions(reading.error, {"log.xml:1", "DTD"}));
    EXPECT_TRUE(reading.origins.empty());
  }
  EXPECT_EQ(read("<!DOCTYPE log><log>" + event("a") + "</log>").actions(), "a");
}

TEST(Xes, NamesWhatIsWrong) {
  const auto error = [](const std::string& second_line, const Limits& limits = {}) {
    return read("<log>" + event("a") + second_line + "</log>", {.format = "xes", .limits = limits}).error;
  };
  EXPECT_TRUE(mentions(error(event("a & b")), {"log.xml:2", "not well-formed"}));
  EXPECT_TRUE(mentions(error("<event><int key='k'/></event>"), {"log.xml:2", "'value'"}));
  EXPECT_TRUE(mentions(error("<event><event/></event>"), {"log.xml:2", "out of place"}));
  EXPECT_TRUE(mentions(error("<events/>"), {"--format ocel"}));
  EXPECT_TRUE(mentions(error("<a><a><a/></a></a>", {.nesting = 3}), {"--max-nesting"}));
  EXPECT_TRUE(mentions(error(event(std::string(200, 'x')), {.line_bytes = 100}), {"--max-line-bytes"}));
  EXPECT_TRUE(mentions(read("<html/>", {.format = "xes"}).error, {"no XES log", "'html'"}));
}

}  // namespace
}  // namespace hearsay::log

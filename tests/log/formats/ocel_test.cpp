#include <gtest/gtest.h>

#include "log/reading.h"

namespace hearsay::log {
namespace {

Reading read(const std::string& text) {
  return Probe()
      .ids("order")
      .ids("item")
      .ids("id")
      .compare("price", Comparison::greater, Number{5})
      .read("log.json", text);
}

TEST(Ocel, ReadsVersion1SortedByTime) {
  const Reading reading = read(R"({"ocel:global-log": {}, "ocel:events": {
    "e1": {"ocel:activity": "ship", "ocel:timestamp": "2024-03-01 09:30:00", "ocel:omap": ["i2", "o1", "i1"], "ocel:vmap": {"price": 9}},
    "e2": {"ocel:activity": "pay", "ocel:timestamp": "2024-03-01T09:00:00", "ocel:omap": {}, "ocel:vmap": {}},
    "e3": {"ocel:activity": "log", "ocel:timestamp": "2024-03-01T09:30:00", "ocel:omap": [], "ocel:vmap": {"id": 1}}},
    "ocel:objects": {"o1": {"ocel:type": "order"}, "i1": {"ocel:type": "item"}, "i2": {"ocel:type": "item"}}})");
  EXPECT_EQ(reading.error + reading.warnings(), "");
  EXPECT_EQ(reading.actions(), "pay ship log");
  EXPECT_EQ(reading.ids, (Strings{"- o1 -", "- i2+i1 -", "e2 e1 e3", "- - -"}));
  EXPECT_EQ(reading.tests[0], "010");
  EXPECT_EQ(reading.lines(), "3 2 4");
  EXPECT_EQ(reading.ordinals(), "2 1 3");
}

TEST(Ocel, ReadsVersion2WithZones) {
  const Reading reading = read(R"({"events": [
    {"id": "e1", "type": "ship", "time": "2024-03-01T09:30:00Z", "relationships": [{"objectId": 7, "qualifier": ""}]},
    {"id": "e2", "type": "pay", "time": "2024-03-01T10:00:00+01:00",
     "attributes": [{"name": "price", "value": "6"}, {"name": "action", "value": "card"}]}],
    "objects": [{"id": "7", "type": "order"}]})");
  EXPECT_EQ(reading.actions(), "pay ship");
  EXPECT_EQ(reading.ids[0], "- 7");
  EXPECT_EQ(reading.tests[0], "10");
}

TEST(Ocel, NamesWhatIsWrong) {
  const auto error = [](const std::string& event) {
    return read("{\"objectTypes\": [], \"objects\": [],\n\"events\": [\n" + event + "]}").error;
  };
  EXPECT_TRUE(mentions(
      error(R"({"id": "e1", "type": "a", "time": "2024-03-01", "relationships": [{"objectId": "o9"}]})"),
      {"log.json:3", "'e1'", "'o9'"}));
  EXPECT_TRUE(mentions(error(R"({"id": "e1", "type": "a"})"), {"log.json:3", "'time'"}));
  EXPECT_TRUE(
      mentions(error(R"({"id": "e1", "type": "a", "time": "2024-02-30"})"), {"log.json:3", "2024-02-30"}));
  EXPECT_TRUE(mentions(error(R"({"id": e1})"), {"log.json:3", "not valid JSON"}));
  EXPECT_TRUE(mentions(Probe().read("log.jsonocel", "{}").error, {"no OCEL log"}));
}

}  // namespace
}  // namespace hearsay::log

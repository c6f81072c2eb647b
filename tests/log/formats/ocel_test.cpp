#include <gtest/gtest.h>
#include <sqlite3.h>

#include "log/reading.h"
#include "support/process.h"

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

TEST(Ocel, IsKnownWhateverKeysComeFirst) {
  const std::string log = R"("events": [{"id": "e1", "type": "a", "time": "2024-03-01"}], "objects": []})";
  EXPECT_EQ(read(R"({"version": "2.0", )" + log).actions(), "a");
  EXPECT_EQ(read(R"({"note": ")" + std::string(200'000, 'x') + "\",\n" + log + "\n\n").actions(), "a");
}

TEST(Ocel, IsNotGuessedOfJsonLines) {
  for (const std::string keys :
       {R"("eventTypes": [])", R"("note": "\"ocel:events\"")", R"("in": {"ocel:events": {}})",
        R"("events": [{"relationships": []}], "objects": [])"}) {
    const Reading reading = read("{" + keys + ", \"id\": 1}\n{\"id\": 2}\n");
    EXPECT_EQ(reading.error + reading.ids[2], "1 2") << keys;
  }
}

constexpr const char* as_json =
    R"({"objects": [{"id": "o1", "type": "order"}, {"id": "i2", "type": "item"}, {"id": "i1", "type": "item"}],
  "events": [
    {"id": "e1", "type": "ship it", "time": "2024-03-01T09:30:00", "attributes": [{"name": "price", "value": 7.5}, {"name": "by", "value": "Zoë"}],
     "relationships": [{"objectId": "i2"}, {"objectId": "o1"}, {"objectId": "i1"}]},
    {"id": "e2", "type": "pay", "time": "2024-03-01T09:00:00"}]})";

constexpr const char* as_xml = R"(<?xml version='1.0' encoding='UTF-8'?>
<log>
  <event-types><event-type name="ship it"><attributes><attribute name="price" type="float"/></attributes></event-type></event-types>
  <events>
    <event id="e1" type="ship it" time="2024-03-01T09:30:00">
      <attributes><attribute name="price"> 7.5 </attribute><attribute name="by">Zo&#235;</attribute></attributes>
      <objects><relationship object-id="i2"/><relationship object-id="o1"/><object object-id="i1"/></objects>
    </event>
    <event id="e2" type="pay" time="2024-03-01T09:00:00"/>
  </events>
  <objects>
    <object id="o1" type="order"><objects><relationship object-id="i1"/></objects></object>
    <object id="i2" type="item"/><object id="i1" type="item"/>
  </objects>
</log>)";

constexpr const char* as_sql = R"(
  CREATE TABLE event (ocel_id TEXT PRIMARY KEY, ocel_type TEXT);
  INSERT INTO event VALUES ('e1', 'ship it'), ('e2', 'pay');
  CREATE TABLE object (ocel_id, ocel_type);
  INSERT INTO object VALUES ('o1', 'order'), ('i1', 'item'), ('i2', 'item');
  CREATE TABLE event_map_type (ocel_type, ocel_type_map);
  INSERT INTO event_map_type VALUES ('ship it', 'Ship"It'), ('pay', 'Pay'), ('unused', 'Unused');
  CREATE TABLE "event_Ship""It" (ocel_id, ocel_time, price REAL, "by");
  INSERT INTO "event_Ship""It" VALUES ('e1', '2024-03-01 09:30:00', 7.5, 'Zoë');
  CREATE TABLE event_Pay (ocel_id, ocel_time, price);
  INSERT INTO event_Pay VALUES ('e2', '2024-03-01 09:00:00', NULL);
  CREATE TABLE event_object (ocel_event_id, ocel_object_id, PRIMARY KEY (ocel_event_id, ocel_object_id));
  INSERT INTO event_object VALUES ('e1', 'i2'), ('e1', 'o1'), ('e1', 'i1');)";

using Connection = std::unique_ptr<sqlite3, int (*)(sqlite3*)>;

Connection run_sql(const std::string& path, const std::string& sql) {
  sqlite3* handle = nullptr;
  sqlite3_open(path.c_str(), &handle);
  EXPECT_EQ(sqlite3_exec(handle, ("PRAGMA synchronous = OFF;" + sql).c_str(), nullptr, nullptr, nullptr),
            SQLITE_OK);
  return {handle, sqlite3_close};
}

std::string database(const std::string& changes = "") {
  const testing::Scratch scratch;
  run_sql(scratch.path("log"), as_sql + changes);
  return testing::read_file(scratch.path("log"));
}

TEST(Ocel, HasTheSameFieldsFromXmlAndSqliteAsFromJson) {
  const Reading expected = read(as_json);
  EXPECT_EQ(expected.ids[1], "- i2+i1");
  for (const std::string& text : {std::string(as_xml), database(), database("PRAGMA journal_mode = WAL;")}) {
    const Reading reading = read(text);
    EXPECT_EQ(reading.error + reading.warnings(), "");
    EXPECT_EQ(reading.fields, expected.fields);
    EXPECT_EQ(reading.actions() + ", " + reading.ordinals() + ", " + reading.tests[0],
              "pay ship it, 2 1, 01");
    EXPECT_TRUE(mentions(reading.origins.at(1).text, {R"("id":"e1")", "Zoë"}));
  }
  EXPECT_EQ(read(as_xml).lines(), "9 5");
}

TEST(Ocel, NamesWhatIsWrongWithXml) {
  const auto error = [](const std::string& event) {
    return read("<log><events>\n" + event + "</events></log>").error;
  };
  EXPECT_TRUE(mentions(error("<event id='e' type='a'/>"), {"log.json:2", "'time'"}));
  EXPECT_TRUE(mentions(error("<event><string key='id' value='e'/></event>"), {"log.json:2", "OCEL 1.0"}));
  EXPECT_TRUE(mentions(
      error("<event id='e' type='a' time='2024-03-01'><objects><o object-id='o9'/></objects></event>"),
      {"log.json:2", "'o9'"}));
  EXPECT_TRUE(mentions(read(std::string(as_xml).substr(0, 300)).error, {"cut off"}));
  EXPECT_TRUE(mentions(Probe().read("log.xmlocel", "<log><trace/></log>").error, {"--format xes"}));
}

TEST(Ocel, NamesWhatIsWrongWithADatabase) {
  EXPECT_TRUE(mentions(read(database("DROP TABLE event;")).error, {"log.json", "'event'", "OCEL 2.0"}));
  EXPECT_TRUE(mentions(read(database("DELETE FROM event_Pay;")).error, {"log.json:2", "'time'"}));
  EXPECT_TRUE(mentions(read(database("INSERT INTO event_object VALUES ('e9', 'o1');")).error, {"'e9'"}));
  EXPECT_TRUE(
      mentions(read(database("INSERT INTO event_Pay SELECT * FROM event_Pay;")).error, {"'e2'", "twice"}));
  EXPECT_TRUE(mentions(read(database("DROP TABLE object; CREATE VIEW object AS SELECT * FROM event;")).error,
                       {"view"}));
  EXPECT_TRUE(mentions(read(database().substr(0, 5000)).error, {"copy the file again"}));
}

TEST(Ocel, LeavesADatabaseAloneAndRefusesOneThatIsBeingWritten) {
  const testing::Scratch scratch;
  const std::string path = scratch.path("log.db");
  Connection writer =
      run_sql(path, as_sql + std::string("PRAGMA journal_mode = WAL; DELETE FROM event_object;"));
  EXPECT_TRUE(mentions(Probe().read_files({path}).error, {"wal_checkpoint"}));
  writer.reset();
  const std::string before = testing::read_file(path);
  EXPECT_EQ(Probe().read_files({path}).actions(), "pay ship it");
  EXPECT_EQ(testing::read_file(path), before);
  EXPECT_FALSE(testing::contains(scratch.run("ls").out, "log.db-"));
}

}  // namespace
}  // namespace hearsay::log

// Which spellings are one id, in every format and in the library.
#include "log/fields/ids.h"

#include <gtest/gtest.h>

#include "log/fields/event_columns.h"
#include "log/fields/list_cell.h"
#include "log/reading.h"

namespace hearsay::log {
namespace {

TEST(Ids, ANumberHasOneSpelling) {
  const std::vector<std::pair<std::string, std::string>> spellings = {
      {"7", "7"},
      {"7.0", "7"},
      {"0.7e1", "7"},
      {"700E-2", "7"},
      {"+7.", "7"},
      {"-7.50", "-7.5"},
      {"-0.0", "0"},
      {"0e99", "0"},
      {"1e-3", "0.001"},
      {".25", "0.25"},
      {"120", "120"},
      {"1e+16", "10000000000000000"},
      {"10e999", "1e1000"},
      {"0.5e-999", "5e-1000"},
      {"inf", "inf"},
      {"1e99999999999", "1e99999999999"},
      {"1.2345678901234567890123e22", "12345678901234567890123"}};
  std::string buffer;
  for (const auto& [written, id] : spellings) EXPECT_EQ(number_id(written, buffer), id) << written;
}

TEST(Ids, ATextLosesOnlyAnIntegersFractionOfZeros) {
  const Strings texts = {"7.0",  "-7.00", "-0.0", "12345678.0", "123456789.000", "007",  "1e3",
                         "1.10", "07.0",  "7.",   ".0",         "1.2.0",         "v7.0", "123456700"};
  const std::string ids = "7 -7 0 12345678 123456789 007 1e3 1.10 07.0 7. .0 1.2.0 v7.0 123456700";
  const Probe probe = Probe().ids("k");
  std::string csv = "action,k\n";
  std::string json;
  EventColumns columns(probe.alphabet);
  for (const std::string& text : texts) {
    csv += "a," + text + "\n";
    json += R"({"k":")" + text + "\"}\n";
    columns.add_event("a", std::array{NamedScalar{"k", text}});
  }
  EXPECT_EQ(probe.read("a.csv", csv).ids[0], ids);
  EXPECT_EQ(probe.read("a.jsonl", json).ids[0], ids);
  Records records;
  columns.take(records);
  Reading reading;
  reading.append(records);
  EXPECT_EQ(reading.ids[0], ids);
}

TEST(Ids, ADoubleOfTheLibraryIsItsInteger) {
  const Probe probe = Probe().ids("k");
  EventColumns columns(probe.alphabet);
  for (const double number : {1e16, 7.0, -0.0, 1e-5})
    columns.add_event("a", std::array{NamedScalar{"k", number}});
  Records records;
  columns.take(records);
  Reading reading;
  reading.append(records);
  EXPECT_EQ(reading.ids[0], "10000000000000000 7 0 0.00001");
}

TEST(Ids, ATimeKeepsItsSpelling) {
  Probe probe = Probe().test(TestKind::has, "t");
  probe.alphabet.time_field = 0;
  EXPECT_EQ(probe.read("a.csv", "action,t\na,20250101120000.000\n").ids[0], "20250101120000.000");
}

std::string list_in(std::string_view cell) {
  ListCell list;
  if (!may_be_list(cell) || !list.read(cell)) return looks_like_list(cell) ? "doubtful" : "text";
  std::string elements;
  for (const Value& element : Children(list.value())) elements.append(element.text).append(";");
  return elements;
}

TEST(ListCells, AreReadAsPythonAndNumpyPrintThem) {
  for (const char* cell :
       {"['a', 'b']", "{'a', 'b'}", "['a' 'b']", "['a'\n 'b']", "[u'a', u'b']", "frozenset({'a', 'b'})",
        "array(['a', 'b'], dtype='<U1')", "[np.str_('a'), np.str_('b')]", R"(["\u0061","\x62",])"}) {
    EXPECT_EQ(list_in(cell), "a;b;") << cell;
  }
  EXPECT_EQ(list_in("[ 1.  20.5]"), "1.;20.5;");
  EXPECT_EQ(list_in("[np.int64(7), np.True_, None]"), "7;true;null;");
  for (const char* cell : {"[]", "set()", "{}"}) EXPECT_EQ(list_in(cell), "") << cell;
}

TEST(ListCells, OthersAreDoubtfulOrPlainText) {
  for (const char* cell :
       {"[a, b]", "[a]", "{a,b}", "('a', 'b')", "[1 2 ... 9]", "[1, 2 3]", "[[1], [2]]", "['a''b']"})
    EXPECT_EQ(list_in(cell), "doubtful") << cell;
  for (const char* cell :
       {"[INFO] took [3 ms]", "{'a': 1, 'b': 2}", "{3F2504E0-4F89}", "(none)", "f(1, 2)", "]"})
    EXPECT_EQ(list_in(cell), "text") << cell;
}

}  // namespace
}  // namespace hearsay::log

// The meaning of field tests, against a direct reading of their definition.
#include <gtest/gtest.h>

#include <random>

#include "log/fields/event_columns.h"
#include "log/reading.h"

namespace hearsay::log {
namespace {

using enum Comparison;

/// One line for each value of `.f`, after one that lacks it; then all again, for the learnt layouts.
std::string holds(const Probe& probe, const Strings& values) {
  std::string log = "{}\n";
  for (const std::string& value : values) log += "{\"f\":" + value + "}\n";
  const Reading reading = probe.read("log.jsonl", log + log);
  EXPECT_EQ(reading.error, "");
  const std::string once = reading.tests.at(0).substr(0, values.size() + 1);
  EXPECT_EQ(reading.tests[0], once + once);
  EXPECT_EQ(once[0], '0');
  return once.substr(1);
}

TEST(FieldTests, Truth) {
  const Probe probe = Probe().test(TestKind::truth, "f");
  EXPECT_EQ(holds(probe, {"true", R"("TRUE")", R"("tRue")", "1", "1.0", R"("1")", "[0,1]"}), "1111111");
  EXPECT_EQ(
      holds(probe, {"false", R"("False")", R"("yes")", R"("true ")", "2", "0", "null", "[]", R"({"a":1})"}),
      "000000000");
}

TEST(FieldTests, Has) {
  const Probe probe = Probe().test(TestKind::has, "f");
  EXPECT_EQ(holds(probe, {"false", "0", R"(" ")", "[0]", R"({"a":null})"}), "11111");
  EXPECT_EQ(holds(probe, {"null", R"("")", "[]", "[ ]", "{}"}), "00000");
}

TEST(FieldTests, MismatchedTypesAreFalseEvenForUnequal) {
  const Strings values = {"4",    R"("4")", R"("x")",   "true",     R"("FALSE")",
                          "null", R"("")",  R"("inf")", R"("0x10")"};
  EXPECT_EQ(holds(Probe().compare("f", unequal, Number{3}), values), "110000000");
  EXPECT_EQ(holds(Probe().compare("f", unequal, true), values), "000010000");
  EXPECT_EQ(holds(Probe().compare("f", unequal, std::string("x")), values), "010010111");
  EXPECT_EQ(holds(Probe().test(TestKind::match, "f", "4|true|^$"), values), "010000100");
}

TEST(FieldTests, AListMeansSomeElement) {
  const Strings values = {"[3]", "[3,4]", "[4]", "[]", R"(["x", "3"])"};
  EXPECT_EQ(holds(Probe().compare("f", equal, Number{3}), values), "11001");
  EXPECT_EQ(holds(Probe().compare("f", unequal, Number{3}), values), "01100");
}

TEST(FieldTests, NumbersAreExact) {
  EXPECT_EQ(
      holds(Probe().compare("f", equal, Number{9007199254740993}), {"9007199254740992", "9007199254740993"}),
      "01");
  EXPECT_EQ(holds(Probe().compare("f", greater, Number{18446744073709551614U}),
                  {"18446744073709551614", "18446744073709551615", "1e999", "-1e999", "1e-999"}),
            "01100");
  EXPECT_EQ(holds(Probe().compare("f", equal, Number{0.1}), {"0.1", "1e-1", R"("+.1")", "0.11"}), "1110");
}

TEST(FieldTests, StringsCompareByBytes) {
  EXPECT_EQ(holds(Probe().compare("f", less, std::string("z")), {R"("Z")", R"("é")", R"("z")", R"("")"}),
            "1001");
}

TEST(FieldTests, NaturalsOfEveryLengthKeepTheirValue) {
  const std::string digits = "9081726354091827365";
  for (std::size_t size = 1; size <= digits.size(); ++size) {
    const std::string text = digits.substr(0, size);
    const std::uint64_t value = std::stoull(text);
    const Strings values = {text, "\"" + text + "\"", std::to_string(value - 1), "-" + text,
                            "\"" + text.substr(1) + ":\""};
    EXPECT_EQ(holds(Probe().compare("f", equal, static_cast<Number>(value)), values), "11000") << text;
  }
}

TEST(FieldTests, ManyPatternsAreEachSearchedFor) {
  Probe probe;
  for (const char* pattern : {"^a", "b$", "(?i)É", "^$", "a.b"}) probe.test(TestKind::match, "f", pattern);
  const Reading reading =
      probe.read("log.jsonl", R"([{"f":"ab"},{"f":"xaéb"},{"f":""},{"f":"c"},{"f":"ab"}])");
  EXPECT_EQ(reading.tests, (Strings{"10001", "11001", "01000", "00100", "01000"}));
}

TEST(FieldTests, CsvCellsReadAsBooleans) {
  const Probe probe = Probe().test(TestKind::truth, "f").compare("f", equal, false).test(TestKind::has, "f");
  const Reading reading = probe.read("log.csv", "f,g\nTRUE,1\nfalse,1\n true,1\ntrues,1\nfals,1\n,1\n1,1\n");
  EXPECT_EQ(reading.tests, (Strings{"1010001", "0100000", "1111101"}));
}

TEST(FieldTests, WarnOnceOfAValueThatNoTestCanHoldOf) {
  const Probe probe =
      Probe().compare("n", less, Number{5}).compare("s", equal, std::string("7")).test(TestKind::has, "h");
  EXPECT_EQ(probe.read("log.csv", "n,s,h\n1,7,x\n,,\n\"1,5\",x,1\n").warnings(), "");
  const Reading reading = probe.read("log.jsonl", "{\"n\":null}\n{\"n\":\"3 kg\"}\n{\"n\":true,\"s\":7}\n");
  EXPECT_EQ(reading.observations.warnings.size(), 2);
  EXPECT_TRUE(mentions(reading.warnings(), {"log.jsonl:2", "'3 kg', which is not a number", "log.jsonl:3",
                                            "'7', which is not a string"}));
}

TEST(Actions, ThatDifferOnlyInCaseAreReported) {
  const Reading reading = Probe().action("pay").action("r").read("log.word", "pay PAY R");
  EXPECT_EQ(reading.tests[0], "100");
  EXPECT_EQ(reading.observations.warnings.size(), 1);
  EXPECT_TRUE(mentions(reading.warnings(), {"'PAY'", "'pay'"}));
}

template <class T>
bool plainly_compares(const T& a, Comparison comparison, const T& b) {
  const std::array outcomes = {a == b, a != b, a<b, a <= b, a> b, a >= b};
  return outcomes[static_cast<std::size_t>(comparison)];
}

TEST(FieldTests, ManyTestsOfOneFieldAgreeWithTheirDefinitions) {
  std::mt19937 random(1);
  const auto number = [&] { return (static_cast<int>(random() % 41) - 20) / 4.0; };
  const auto text = [&] {
    return std::string(random() % 3 * 8, 'a') + static_cast<char>('a' + random() % 4) +
           std::string(random() % 2 * 8, 'z');
  };
  for (int round = 0; round < 40; ++round) {
    Probe probe;
    for (int test = 0; test <= round; ++test) {
      probe.compare("n", static_cast<Comparison>(random() % 6), Number{number()});
      probe.compare("s", static_cast<Comparison>(random() % (round % 2 == 0 ? 2 : 6)), text());
    }
    EventColumns columns(probe.alphabet);
    Strings expected(probe.alphabet.tests.size());
    for (int event = 0; event < 150; ++event) {
      const double n = number();
      const std::string s = text();
      columns.add_event("a", std::array{NamedScalar{"n", n}, NamedScalar{"s", s}});
      for (std::size_t index = 0; index < expected.size(); ++index) {
        const hearsay::Test& test = probe.alphabet.tests[index];
        const bool wanted = index % 2 == 0
                                ? plainly_compares<Number>(n, test.comparison, std::get<Number>(test.literal))
                                : plainly_compares(s, test.comparison, std::get<std::string>(test.literal));
        expected[index] += wanted ? '1' : '0';
      }
    }
    Records records;
    columns.take(records);
    Reading reading;
    reading.append(records);
    ASSERT_EQ(reading.tests, expected);
  }
}

TEST(EventColumns, TakesEventsOneAtATime) {
  const Probe probe = Probe().action("go").test(TestKind::truth, "ok").ids("a.k");
  EventColumns columns(probe.alphabet);
  Records records;
  Reading reading;
  columns.add_event(
      "go", std::array{NamedScalar{"a.k", std::int64_t{-7}}, NamedScalar{"a.k", "a long identifier"}});
  columns.take(records);
  reading.append(records);
  columns.add_event("stop", std::array{NamedScalar{"ok", true}, NamedScalar{"other", 1.5}});
  columns.take(records);
  reading.append(records);
  EXPECT_EQ(reading.tests, (Strings{"10", "01"}));
  EXPECT_EQ(reading.ids[1], "-7+a long identifier -");
}

}  // namespace
}  // namespace hearsay::log

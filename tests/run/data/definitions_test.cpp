// Verdicts worked out by hand, which hold the evaluator to the definitions as well as the product.
#include <gtest/gtest.h>

#include "run/agreement.h"

namespace hearsay::testing {
namespace {

Verdicts agreed(const std::string& text, const Trace& trace) {
  return Agreement(text).expect(
      trace, {{Way::Kind::block_engine}, {Way::Kind::step_engine}, {Way::Kind::monitor, 1}});
}

TEST(DataDefinitions, TermsOfOneEvent) {
  const Trace event{{"a",
                     {{"tenth", {"0.1"}},
                      {"big", {"9223372036854775806"}},
                      {"seven", {"7"}},
                      {"padded", {"007"}},
                      {"word", {"u"}},
                      {"list", {"7", "8"}},
                      {"start", {"2026-03-02T14:00:00.000000001Z"}},
                      {"stop", {"2026-03-02T14:01:00Z"}}}}};
  for (const std::string truth : {".tenth + 0.2 == 0.3",
                                  ".tenth * .tenth == 0.01",
                                  ".big + 1 - .big == 1",
                                  "-.seven % 4 == -3",
                                  ".seven % -4 == 3",
                                  "1 + .seven * 2 == 15",
                                  ".seven - 2 - 1 == 4",
                                  ".seven != .padded",
                                  ".seven == .padded + 0",
                                  ".seven <= .padded",
                                  ".list == .seven",
                                  ".list == count(anywhere a) + 7",
                                  ".list != count(anywhere a)",
                                  "max(.seven, anywhere a) == .list",
                                  ".list != .padded",
                                  ".word != .seven",
                                  ".stop - .start == 59.999999999s",
                                  ".stop - .start < 1min",
                                  "count(earlier a) == 0",
                                  "sum(.word, once a) == 0",
                                  "distinct(.list, once a) == 0",
                                  "last(.word, once a) == .word"})
    EXPECT_EQ(agreed("rule r: " + truth, event).violations["r"].size(), 0U) << truth;
  for (const std::string falsehood :
       {".seven == .padded", ".seven != .missing", ".seven / 0 != 1", ".word != .seven + 1", ".word >= .word",
        ".list != .seven", ".list >= .seven", ".list + 0 == 7", "max(.seven, earlier a) != 1",
        "count(once same(.list)) == 1"})
    EXPECT_EQ(agreed("rule r: " + falsehood, event).violations["r"].size(), 1U) << falsehood;
}

TEST(DataDefinitions, ADeadlineThatHasNotPassedIsUndecided) {
  const auto at = [](const char* action, const char* job, const char* time) {
    return Event{action, {{"job", {job}}, {"time", {time}}}};
  };
  const Trace trace{at("ask", "1", "4"), at("ask", "2", "5"), at("ask", "3", "6"), at("quit", "3", "7"),
                    at("tick", "2", "10")};
  using Events = std::vector<std::size_t>;
  Verdicts verdicts = agreed(
      "family job until quit\n"
      "rule own: ask -> eventually within 5 done\n"
      "rule causal: ask -> after within 5 done\n"
      "rule step: ask -> next within 5 done\n"
      "rule open: ask -> eventually done\n"
      "rule either: ask -> after within 5 done | .job == 2\n",
      trace);
  EXPECT_EQ(verdicts.violations["own"], (Events{0, 2}));
  EXPECT_EQ(verdicts.violations["causal"], Events{0});
  EXPECT_EQ(verdicts.violations["step"], (Events{0, 1, 2}));
  EXPECT_EQ(verdicts.violations["open"], (Events{0, 1, 2}));
  EXPECT_EQ(verdicts.undecided,
            (std::map<std::string, Events>{{"own", {1}}, {"causal", {1, 2}}, {"either", {2}}}));
}

TEST(DataDefinitions, ASkewedClockHidesNoCause) {
  const Trace trace{{"a", {{"send", {"m"}}, {"time", {"9"}}}}, {"b", {{"recv", {"m"}}, {"time", {"1"}}}}};
  Verdicts verdicts =
      agreed("channel m from .send to .recv rule r: before within 2 a | after within 2 b", trace);
  EXPECT_TRUE(verdicts.violations["r"].empty() && verdicts.undecided.empty());
}

}  // namespace
}  // namespace hearsay::testing

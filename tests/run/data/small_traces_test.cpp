#include <fmt/core.h>
#include <gtest/gtest.h>

#include "run/agreement.h"

namespace hearsay::testing {
namespace {

std::string every_modality() {
  std::string text = "family host until c\nchannel msg from .send to .recv\n";
  std::size_t rules = 0;
  const auto rule = [&](const std::string& body) { text += fmt::format("rule r{}: {}\n", rules++, body); };
  for (const char* word : {"previously", "previously@msg", "once", "earlier", "!c since", "before", "next",
                           "next@msg", "eventually", "later", "!c until", "after"}) {
    rule(fmt::format("{} (b & .n > this.n)", word));
    rule(fmt::format("{} within 1 (!a & same(.n))", word));
  }
  for (const char* word : {"concurrent", "anywhere"}) rule(fmt::format("{} (!c & !same(.n))", word));
  for (const char* word : {"historically", "always"}) rule(fmt::format("{}[1, 2] (same(.n) -> a)", word));
  for (const char* total :
       {"count(before same(.n))", "sum(.n, earlier within 2 !c)", "distinct(.n, anywhere a)",
        "min(.n, previously@msg true)", "max(.n, before b)", "last(.n, !b since a)"})
    rule(fmt::format("{} == .n", total));
  return text;
}

/// An event's time is its position. Each sends a message, which an event with `recv` takes from the one
/// above.
void extend(const Agreement& agreement, const Trace& letters, Trace& trace, std::size_t more) {
  for (Event event : letters) {
    const std::size_t at = trace.size();
    if (::testing::Test::HasFailure() || (at == 0 && event.fields.contains("recv"))) continue;
    event.fields["time"] = event.fields["send"] = {std::to_string(at)};
    if (event.fields.contains("recv")) event.fields["recv"] = {std::to_string(at - 1)};
    trace.push_back(event);
    agreement.expect(trace, {{Way::Kind::block_engine}, {Way::Kind::step_engine}});
    if (more > 1) extend(agreement, letters, trace, more - 1);
    trace.pop_back();
  }
}

TEST(SmallDataTraces, AllOfUpToFourEventsMatchTheEvaluator) {
  const Trace letters{{"a", {{"host", {"p"}}, {"n", {"1"}}}},
                      {"b", {{"host", {"p"}}, {"n", {"2"}}}},
                      {"c", {{"host", {"p"}}, {"n", {"1"}}, {"recv", {}}}},
                      {"a", {{"host", {"q"}}, {"n", {"2"}}}},
                      {"b", {{"host", {"q"}}, {"n", {"1"}}, {"recv", {}}}},
                      {"b", {{"host", {"q"}}}}};
  Trace trace;
  extend(Agreement(every_modality()), letters, trace, 4);
}

}  // namespace
}  // namespace hearsay::testing

#include <gtest/gtest.h>

#include <random>

#include "api/refusal.h"
#include "hearsay/hearsay.h"
#include "serial/envelope.h"

namespace hearsay {
namespace {

constexpr const char* orders = R"(
  family order until ship | cancel
  family pair by .order, .clerk
  channel mail from .send to .recv unicast
  let paid = once@order pay
  rule paid_first: ship -> paid
  rule asked: .urgent -> previously@mail .amount > 10
  final all_shipped: all o in order: end@o ship)";

TEST(Monitor, GivesRulesLetsAndFinals) {
  const Spec spec = Spec::parse(orders);
  Monitor monitor(spec);
  EXPECT_TRUE(monitor.step("pay", {{"order", 7}, {"amount", 12.5}, {"send", "m"}}).let(spec.let("paid")));
  EXPECT_TRUE(monitor.step("ship", {{"order", "7"}, {"urgent", true}, {"recv", "m"}}).ok());
  EXPECT_TRUE(monitor.finals()[0].holds);
  const Verdicts verdicts = monitor.step("ship", {{"order", 7U}});
  EXPECT_FALSE(verdicts.holds(spec.rule("paid_first")));
  EXPECT_TRUE(verdicts.holds(spec.rule("asked")));
  monitor.step("cancel", {{"order", 8}, {"order", 9}});
  EXPECT_EQ(monitor.finals()[0].failing_members, (std::vector<std::string>{"8", "9"}));
  EXPECT_EQ(monitor.events(), 4);
  monitor.reset();
  EXPECT_TRUE(monitor.finals()[0].holds);
}

TEST(Monitor, TakesABatchOfEventsAndChecksAssumptions) {
  Monitor monitor(Spec::parse("rule r: b -> previously a\nassume !c"));
  const std::vector<Event> events{{"a"}, {"b"}, {"c"}, {"b"}};
  EXPECT_EQ(monitor.feed(events).violations(), (std::vector<Violation>{{1, 2}, {0, 3}}));
  EXPECT_TRUE(monitor.feed(std::span<const Event>()).ok());
}

TEST(Monitor, ColumnsGiveWhatEventsGive) {
  const Spec spec = Spec::parse("rule r: .r -> .p since (.n > 3 & previously go)");
  Monitor by_event(spec);
  Monitor by_column(spec);
  std::mt19937_64 random(1);
  for (const std::size_t size : {1, 64, 130, 1000}) {
    Columns columns(spec, size);
    for (std::size_t test = 0; test < spec.tests().size(); ++test) {
      for (std::uint64_t& word : columns.column(test)) word = random();
    }
    const Verdicts verdicts = by_column.feed(columns);
    std::size_t violations = 0;
    for (std::size_t event = 0; event < size; ++event) {
      const auto bit = [&](const char* test) {
        return (columns.column(spec.test(test))[event / 64] >> event % 64 & 1) != 0;
      };
      const bool holds = by_event
                             .step(bit("go") ? "go" : "stay",
                                   {{"r", bit(".r")}, {"p", bit(".p")}, {"n", bit(".n > 3") ? 4 : 3}})
                             .ok();
      ASSERT_EQ(verdicts.holds(0, event), holds);
      violations += holds ? 0 : 1;
    }
    EXPECT_EQ(verdicts.count_violations(0), violations);
  }
}

TEST(Monitor, GoesOnFromASaveAsIfNeverStopped) {
  const Spec spec = Spec::parse(orders);
  Monitor steady(spec);
  std::vector<std::byte> saved = steady.save();
  std::mt19937 random(2);
  for (int event = 0; event < 300; ++event) {
    Monitor resumed(spec);
    resumed.restore(saved);
    const std::string order = "a long order id " + std::to_string(random() % 9);
    std::vector<FieldValue> fields{{"order", order},
                                   {"clerk", random() % 2},
                                   {"amount", random() % 20},
                                   {"send", event},
                                   {"urgent", true}};
    if (event >= 3) fields.emplace_back("recv", event - 3);
    const Event next{std::array{"pay", "pay", "ship", "cancel"}[random() % 4], fields};
    ASSERT_EQ(resumed.step(next).violations(), steady.step(next).violations());
    ASSERT_EQ(resumed.finals()[0].failing_members.size(), steady.finals()[0].failing_members.size());
    ASSERT_EQ(resumed.events(), steady.events());
    saved = resumed.save();
  }
}

TEST(Monitor, RefusesABadSaveAndStaysAsItWas) {
  const Spec spec = Spec::parse(orders);
  Monitor monitor(spec);
  monitor.step("pay", {{"order", 1}, {"clerk", 2}, {"send", 1}});
  const std::vector<std::byte> saved = monitor.save();
  for (std::size_t size = 0; size < saved.size(); ++size) {
    std::vector<std::byte> cut(saved.data(), saved.data() + size);
    expect_refusal([&] { monitor.restore(cut); }, "cut short");
    if (size < serial::Envelope::front + serial::Envelope::back) continue;
    serial::save_envelope.seal(cut, spec.fingerprint());
    expect_refusal([&] { monitor.restore(cut); }, "cut short");
  }
  expect_refusal([&] { monitor.restore(Monitor(Spec::parse("rule r: a")).save()); }, "another spec");
  expect_refusal([&] { monitor.restore(Node(spec, "order").state()); }, "format");
  EXPECT_EQ(monitor.save(), saved);
}

TEST(Monitor, StopsAtABadMessageUntilReset) {
  Monitor monitor(Spec::parse(orders));
  monitor.step("pay");
  expect_refusal([&] { monitor.step("pay", {{"recv", "m7"}}); }, "event:2: error: message `m7`");
  expect_refusal([&] { monitor.step("pay"); }, "earlier error");
  monitor.reset();
  monitor.step("pay", {{"send", "m7"}});
  expect_refusal([&] { monitor.step("pay", {{"send", "m7"}}); }, "sent twice");
}

TEST(Api, RefusesMisuse) {
  const Spec spec = Spec::parse(orders);
  expect_refusal([] { Spec::parse("rule r: (", {}, "x.pdl"); }, "x.pdl:1");
  expect_refusal([&] { spec.rule("paid_frist"); }, "did you mean `paid_first`");
  expect_refusal([&] { Monitor(spec).step("pay").holds(2); }, "among 2 rules");
  expect_refusal([&] { const Columns columns(spec, 1); }, "ids");
  Columns columns(Spec::parse("rule r: a"), 1);
  expect_refusal([&] { Monitor(spec).feed(columns); }, "another spec");
}

TEST(Api, TheFingerprintFollowsTheMeaning) {
  const auto fingerprint = [](const char* text) { return Spec::parse(text).fingerprint(); };
  EXPECT_EQ(fingerprint("rule r: once .n > 3"), fingerprint("# note\nrule r:\n  once (.n>3)"));
  for (const char* other : {"rule r: once .n > 4", "rule r: once .m > 3", "rule r: previously .n > 3"}) {
    EXPECT_NE(fingerprint("rule r: once .n > 3"), fingerprint(other));
  }
}

}  // namespace
}  // namespace hearsay

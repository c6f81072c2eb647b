// The syntax of record statements and of channels.
#include <gtest/gtest.h>

#include "spec/lower.h"
#include "spec/parse.h"
#include "spec/print_records.h"
#include "spec/refusal.h"
#include "support/process.h"

namespace hearsay::testing {
namespace {

TEST(RecordSyntax, StatementsPrintAndReadBack) {
  const auto printed = [](const std::string& text) {
    return spec::print_records(spec::lower(spec::parse("test.pdl", text)).alphabet.records);
  };
  const std::string statements = R"(action leader from .msg /(?<node>\w+) leads a\/b/
action "two words" from /x|y/
field from .a.b[0]."c d" /job (?<job>\d+)/
field total = (.price + 0.5) * -.count % 3
field "odd name" = concat(file, ":", .id) where leader & !(.n > 3 | has(.x)) & .a != .b
field action = .msg where .level =~ /^w/ <-> .ok
ignore "end" -> .text == "a\"b"
ignore others
)";
  const std::string once = printed(statements);
  EXPECT_EQ(printed(once), once);
  const Alphabet original = spec::lower(spec::parse("test.pdl", statements)).alphabet;
  const Alphabet again = spec::lower(spec::parse("test.pdl", once)).alphabet;
  EXPECT_EQ(again.records.fields, original.records.fields) << once;
  EXPECT_EQ(again.records.expressions, original.records.expressions) << once;
  ASSERT_EQ(again.records.statements.size(), 8U) << once;
  for (std::size_t k = 0; k < 8; ++k) {
    const RecordStatement& a = again.records.statements[k];
    const RecordStatement& b = original.records.statements[k];
    EXPECT_EQ(std::tie(a.kind, a.name, a.source, a.pattern, a.value),
              std::tie(b.kind, b.name, b.source, b.pattern, b.value));
    EXPECT_EQ(a.condition.empty(), b.condition.empty());
  }
}

TEST(RecordSyntax, ChannelsTakeCompoundIdsConditionsAndFlags) {
  const spec::Spec spec =
      spec::parse("test.pdl",
                  "channel c from .a, .b where next to .c, .d where after retried optional\n"
                  "channel d from .id where put to .id where got unicast");
  const std::vector<Channel>& channels = spec.alphabet.channels;
  EXPECT_EQ(channels[0].receive.fields.size(), 2U);
  EXPECT_TRUE(channels[0].retried && channels[0].optional && !channels[0].unicast);
  EXPECT_TRUE(channels[1].unicast && spec.channel_where[1].send && spec.channel_where[1].receive);
  EXPECT_FALSE(spec.infinite);
}

TEST(RecordSyntax, RefusesEachKindOfMistakeWithItsReason) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"action a from .msg", "a pattern such as"},
      {"action a from /(/", "bad pattern"},
      {"field from /x/", "no named group"},
      {"field .a[0] = 1", "cannot be set"},
      {"field n = count(once a)", "one record alone"},
      {"field n = this.a", "only in the operand of a modality"},
      {"ignore once a", "one event alone"},
      {"ignore others action a from /x/", "would drop every record"},
      {"channel c from .a, .b to .c", "different numbers of fields"},
      {"channel c from .id to .id", "its own message"},
      {"channel c from .a to .b unicast optional", "do not go with `unicast`"},
      {"channel c from .a to .b retried unicast", "do not go with `unicast`"},
      {"family rule", "cannot name a family"},
  };
  for (const auto& [text, reason] : cases)
    EXPECT_TRUE(contains(refusal(text), reason)) << text << "\n" << refusal(text);
}

}  // namespace
}  // namespace hearsay::testing

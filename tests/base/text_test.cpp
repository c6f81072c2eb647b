#include "base/text.h"

#include <gtest/gtest.h>

#include <vector>

namespace hearsay {
namespace {

TEST(Text, NothingSteersATerminal) {
  EXPECT_EQ(printable("é\x1b[2J\n\xc2\x9b\xff\xed\xa0\x80"), R"(é\x1b[2J\n\u009b\xff\xed\xa0\x80)");
  EXPECT_EQ(printable(std::string{'\xe2', '\x80', '\xae'}), R"(\u202e)");
}

TEST(Text, JsonStringsAreAlwaysWellFormed) {
  EXPECT_EQ(json_string("\"\\é\x01\xff"), R"("\"\\é\u0001\ufffd")");
}

TEST(Text, ShorteningKeepsCharactersWhole) { EXPECT_EQ(shortened("aéé", 4), "aé…"); }

TEST(Text, SuggestsOnlyWhatIsClose) {
  const std::vector<std::string> names{"b", "release", "Commit"};
  EXPECT_EQ(nearest_spelling("relaese", names), "release");
  EXPECT_EQ(nearest_spelling("COMMIT", names), "Commit");
  EXPECT_EQ(nearest_spelling("a", names), std::nullopt);
  EXPECT_EQ(nearest_spelling("abort", names), std::nullopt);
}

}  // namespace
}  // namespace hearsay

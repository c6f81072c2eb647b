#include "inspect/shapes.h"

#include <gtest/gtest.h>
#include <re2/re2.h>

#include <algorithm>
#include <random>

#include "base/text.h"
#include "inspect/line_prefix.h"
#include "inspect/precedence.h"
#include "inspect/tokens.h"
#include "spec/parse.h"

namespace hearsay::inspect {
namespace {

using Texts = std::vector<std::string>;

std::vector<Shape> shapes_of(const Texts& messages, const std::set<std::string>& taken = {}) {
  return find_shapes(std::vector<std::string_view>(messages.begin(), messages.end()), taken);
}

TEST(Shapes, VaryingPartsAreNamedAfterTheWordBefore) {
  const auto shapes = shapes_of({"7f3 became leader at term 2", "7f3 became follower at term 3",
                                 "a01 became follower at term 15", "open \"a b\" in /tmp/x, user=ann"});
  ASSERT_EQ(shapes.size(), 3);
  EXPECT_EQ(shapes[0].text, "<id> became follower at term <term>");
  EXPECT_EQ(shapes[0].pattern, R"(^(?<id>\w+) became follower at term (?<term>\w+)$)");
  EXPECT_EQ(shapes[0].count, 2);
  EXPECT_EQ(shapes[1].action, "became_leader");
  EXPECT_EQ(shapes[2].text, "open \"<open>\" in <path>, user=<user>");
}

TEST(Shapes, AWordVariesOnlyIfItHasManyForms) {
  Texts messages;
  for (const char* name : {"ann", "bob", "cat", "dan", "eve"})
    messages.push_back(std::string("user ") + name + " left");
  EXPECT_EQ(shapes_of(messages).size(), 5);
  messages.emplace_back("user fay left");
  ASSERT_EQ(shapes_of(messages).size(), 1);
  EXPECT_EQ(shapes_of(messages)[0].text, "user <user> left");
}

TEST(Shapes, APartBeforeALineBreakIsTakenWhole) {
  for (const std::string message : {"got a-17\n", "got a-17\nand more"}) {
    std::string part;
    ASSERT_TRUE(RE2::PartialMatch(message, RE2(for_re2(shapes_of({message})[0].pattern)), &part));
    EXPECT_EQ(part, "a-17");
  }
}

TEST(Shapes, AVersionIsOnePart) {
  const auto shapes = shapes_of({"installed 1:1.2-3+deb12u2", "installed 2.0~rc1", "installed 7.1"});
  ASSERT_EQ(shapes.size(), 1);
  EXPECT_EQ(shapes[0].parts.size(), 1);
}

TEST(Shapes, NoPartReplacesAField) { EXPECT_EQ(shapes_of({"level 3"}, {"level"})[0].parts, Texts{"level2"}); }

TEST(Shapes, PatternsAreValidSpecTextAndMatchTheirMessages) {
  const Texts pieces{"get", "put", " ", " ",    "\t",   "7", "-3", "a1.b", "/",
                     "\\",  "\"",  "'", "(?<",  ")",    "=", ":",  "é",    "\n",
                     "$",   "[",   "{", "\x1b", "/x/y", "#", "|",  "*",    "10:00:01"};
  std::mt19937 random(1);
  Texts messages(300);
  for (std::string& message : messages) {
    for (std::size_t left = 1 + random() % 6; left > 0; --left) message += pieces[random() % pieces.size()];
  }
  std::set<std::string> actions;
  std::size_t total = 0;
  for (const Shape& shape : shapes_of(messages)) {
    EXPECT_TRUE(actions.insert(shape.action).second) << shape.action;
    EXPECT_EQ(shape.pattern.find('\x1b'), std::string::npos);
    const RE2 pattern(
        spec::parse("", "action a from /" + shape.pattern + "/").alphabet.records.statements[0].pattern);
    const auto matches = [&](const std::string& message) { return RE2::PartialMatch(message, pattern); };
    EXPECT_GE(std::ranges::count_if(messages, matches), shape.count) << shape.pattern;
    total += shape.count;
  }
  EXPECT_EQ(total, messages.size());
}

TEST(LinePrefix, EndsAtTheFirstPlainWord) {
  const std::vector<std::string_view> lines{"10:00:01 INFO [main] took 3", "10:00:02 ERROR [w-2] failed",
                                            "at main()"};
  std::string time, level, id, message;
  ASSERT_TRUE(RE2::PartialMatch(lines[1], RE2(for_re2(line_pattern(lines))), &time, &level, &id, &message));
  EXPECT_EQ((Texts{time, level, id, message}), (Texts{"10:00:02", "ERROR", "w-2", "failed"}));
}

TEST(Precedence, MustHoldOnEveryMember) {
  std::vector<Step> steps{{"open", {"a"}}, {"open", {"b"}}, {"close", {"a"}}, {"close", {"b"}}};
  ASSERT_TRUE(find_precedence(steps));
  EXPECT_EQ(find_precedence(steps)->first, "open");
  EXPECT_EQ(find_precedence(steps)->then, "close");
  steps.push_back({"close", {"a", "c"}});
  EXPECT_FALSE(find_precedence(steps));
}

}  // namespace
}  // namespace hearsay::inspect

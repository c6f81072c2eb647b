#include <gtest/gtest.h>

#include "hearsay/hearsay.h"
#include "support/process.h"

namespace hearsay::testing {
namespace {

TEST(CheckLogs, ReadsTextAsTheCommandReadsFiles) {
  const std::string spec =
      "family id  rule answered: ask -> later tell  final asked: all i in id: end@i once ask";
  const std::string log = "action,id,t\ntell,1,2\nask,1,1\nask,2,3\ntell,3,4\n";
  const Scratch scratch;
  scratch.write("s.pdl", spec);
  scratch.write("l.csv", log);
  const Report report =
      check_logs(Document::text("s.pdl", spec), {Document::text("l.csv", log)}, {.sort_by = {"t"}});
  EXPECT_FALSE(report.ok);
  ASSERT_EQ(report.violations.size(), 1);
  EXPECT_EQ(report.violations[0].line, 4);
  EXPECT_EQ(report.finals.at(0).failing_members, std::vector<std::string>{"3"});
  EXPECT_EQ(report.text, scratch.run("hearsay check s.pdl l.csv --sort-by t").out);
  EXPECT_EQ(report.explained_text, scratch.run("hearsay check s.pdl l.csv --sort-by t --explain").out);
  EXPECT_EQ(view_logs(Document::text("s.pdl", spec), {Document::text("l.csv", log)}),
            scratch.run("hearsay view s.pdl l.csv").out);
}

TEST(CheckLogs, RefusesLogsThatCannotBeToldApart) {
  const Document spec = Document::text("spec", "rule r: a");
  const Document log = Document::text("l.word", "a");
  EXPECT_TRUE(check_logs(spec, {log}).ok);
  EXPECT_THROW(check_logs(spec, {log, log}, {.in_sequence = true}), Error);
  EXPECT_THROW(check_logs(spec, {}), Error);
}

TEST(CheckLogs, ProgressCanEndIt) {
  const CheckOptions options{.progress = [](std::uint64_t /*events*/) { throw std::range_error("enough"); }};
  EXPECT_THROW(check_logs(Document::text("spec", "rule r: a"), {Document::text("l.word", "a")}, options),
               std::range_error);
}

TEST(ProveSpec, GivesAShortestWitness) {
  const ProofReport report = prove_spec(
      Document::text("spec", "process p  action a, b at p  rule r: b -> !previously a  rule s: !c"));
  EXPECT_FALSE(report.ok);
  EXPECT_EQ(report.claims.at(0).witness, (std::vector<std::string>{"a", "b"}));
  EXPECT_EQ(report.claims.at(1).holds, true);
  EXPECT_TRUE(contains(report.warnings.at(0).text, "`c` is not declared"));
}

}  // namespace
}  // namespace hearsay::testing

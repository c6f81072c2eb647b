#include "mpi/launch.h"

namespace hearsay::mpi {
namespace {

using CommitExample = OnRanks;

const char* const command = "mpi-commit --log . ";

std::string spec() { return testing::source_dir() + "/examples/mpi-commit/commit.pdl"; }

TEST_F(CommitExample, HoldsWithoutTheBugAsItsLogsDo) {
  const testing::Outcome live = launch(4, command + spec());
  EXPECT_EQ(live.status, 0) << live.err;
  EXPECT_EQ(live.out, "all_settled holds\n0 violations, with 12 bytes of monitor state on each message\n");
  EXPECT_EQ(scratch_.run("hearsay check --strict " + spec() + " host-?.jsonl").status, 0);
}

TEST_F(CommitExample, CatchesTheBugAtTheEventsThatCheckNames) {
  const testing::Outcome live = launch(4, command + spec() + " --bug");
  EXPECT_EQ(live.status, 1) << live.err;
  const testing::Outcome logged = scratch_.run(
      "hearsay check --show 1000 " + spec() +
      R"( host-?.jsonl | sed -nE 's/^host-(.).jsonl:[0-9]+(: event .*)/host \1\2/p' | sort -k2,2 -k4n)");
  EXPECT_TRUE(testing::contains(logged.out, "host 3: event 4 violates decision_is_durable\n")) << logged.out;
  EXPECT_EQ(live.out.substr(0, live.out.find("all_settled")), logged.out);
}

}  // namespace
}  // namespace hearsay::mpi

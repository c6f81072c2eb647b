// The examples on real systems. Each rule holds on the good log, and is seen to fail on a bad one.
#include <gtest/gtest.h>

#include "examples/verdicts.h"

namespace hearsay::testing {
namespace {

std::string verdicts(const std::string& folder, const std::string& arguments) {
  return listed(check_example(folder, arguments));
}

/// The recorded run, after a sed script has changed the log of the first node.
std::string etcd_after(const std::string& edit) {
  const Scratch scratch;
  const Outcome edited = scratch.run("sed '" + edit + "' '" + source_dir() + "/examples/etcd/run/n1.jsonl'");
  return verdicts("etcd", scratch.write("n1.jsonl", edited.out) + " run/n2.jsonl run/n3.jsonl");
}

TEST(Etcd, TheRecordedRunHoldsAndThePlantedLeaderIsCaught) {
  EXPECT_EQ(verdicts("etcd", "--strict run/*"), "");
  EXPECT_EQ(verdicts("etcd", "run/n3.jsonl run/n2.jsonl faulty/n1.jsonl"),
            "majority@n1:91 one_leader@n1:91 one_leader@n2:147");
}

TEST(Etcd, EachOtherRuleCatchesItsFault) {
  EXPECT_EQ(etcd_after("89{p; s/for 2943212f5e2cf73/for 3760a4ec3b84f7fa/}"), "one_vote@n1:90");
  EXPECT_EQ(etcd_after("88s/term 4/term 2/"), "terms_rise@n1:88");
  EXPECT_EQ(etcd_after("89d"), "really_cast@n2:145");
  EXPECT_EQ(etcd_after("91s/:27.594Z/:32.593Z/"), "recovers@n1:90");
  EXPECT_EQ(etcd_after("91s/:27.594Z/:32.592Z/"), "");
}

TEST(Git, PublishesUnsyncedFilesByDefault) {
  EXPECT_EQ(verdicts("git-fsync", "default.strace"),
            "synced_first@default:10 synced_first@default:13 synced_first@default:18 synced_first@default:2 "
            "synced_first@default:5 synced_first@default:7");
  EXPECT_EQ(verdicts("git-fsync", "--strict all.strace"), "");
  EXPECT_EQ(verdicts("git-fsync", "all-commit-a.strace"), "synced_first@all-commit-a:19");
}

TEST(Shop, FindsThePlantedFaults) {
  EXPECT_EQ(verdicts("shop", "--strict good.jsonl"), "");
  EXPECT_EQ(verdicts("shop", "bad.jsonl"),
            "in_time@bad:15 no_orphans@bad:23 paid_after_auth@bad:23 paid_after_auth@bad:6");
}

TEST(Jepsen, FindsThePlantedFaults) {
  EXPECT_EQ(verdicts("jepsen", "--strict good.edn"), "");
  EXPECT_EQ(verdicts("jepsen", "bad.edn"), "completes@bad:16 not_refused@bad:15 was_written@bad:18");
  const Scratch scratch;
  const std::string history = read_file(source_dir() + "/examples/jepsen/good.edn");
  EXPECT_EQ(
      verdicts("jepsen", scratch.write("extra.edn", history + "{:process 2, :type :ok, :f :read, :value 4}")),
      "was_called@extra:20");
}

}  // namespace
}  // namespace hearsay::testing

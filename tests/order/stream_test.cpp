#include <gtest/gtest.h>

#include "log/observations.h"
#include "order/fake_log.h"
#include "order/id_table.h"
#include "order/recent_ids.h"

namespace hearsay::order {
namespace {

using Steps = std::multiset<std::string>;

void expect_refusal(const std::vector<FakeFile>& files, const Ids& parts, const OrderOptions& options = {}) {
  for (const std::size_t chunk : {1, 100}) {
    const std::string error = replay(files, chunk, options).error;
    for (const std::string& part : parts) EXPECT_NE(error.find(part), std::string::npos) << error;
  }
}

TEST(Stream, RefusesAMessageSentTwiceAfterHandingOverEarlierEvents) {
  const FakeFile file{{.send = {"m7"}, .name = 1}, {.name = 2}, {.send = {"m7"}, .name = 3}};
  expect_refusal({file}, {"f0:3", "`m7`", "sent twice"});
  EXPECT_EQ(replay({file}, 100).order, (std::vector{1, 2}));
  expect_refusal({{{.send_once = {"u"}}}, {{.send_once = {"u"}}}}, {"f1:1", "`u`", "sent twice"});
}

TEST(Stream, BlamesTheMessageThatIsNeverSent) {
  expect_refusal({{{.receive = {"late"}}}, {{}, {.send = {"late"}, .receive = {"lost"}}}},
                 {"f1:2", "`lost`", "never sent", "--allow-missing-sends"});
}

TEST(Stream, NamesAMessageOnTheCycle) {
  const FakeFile a{{.receive = {"x"}},
                   {.host = {"a"}, .receive = {"m1"}},
                   {.host = {"a"}, .send = {"m1"}},
                   {.host = {"a"}, .send = {"x"}}};
  expect_refusal({a}, {"f0:2", "cycle", "`m1`", "f0:3"});
  expect_refusal({a}, {"cycle"}, {.allow_missing_sends = true});
  expect_refusal({{{.send = {"m"}, .receive = {"m"}}}}, {"f0:1", "cycle"});
}

TEST(Stream, RefusesASecondReceiverOfAUnicastMessage) {
  const FakeEvent send{.send_once = {"u"}};
  const FakeEvent receive{.receive_once = {"u"}};
  expect_refusal({{send, receive, receive}}, {"f0:3", "`u`", "unicast"});
  expect_refusal({{receive, receive, send}}, {"f0:2", "`u`", "unicast"});
}

TEST(Stream, LetsAUnicastIdServeAgain) {
  const FakeFile a{{.host = {"a"}, .send_once = {"u"}, .name = 1},
                   {.host = {"a"}, .send_once = {"u"}, .receive_once = {"ack"}, .name = 3}};
  const FakeFile b{{.host = {"b"}, .send_once = {"ack"}, .receive_once = {"u"}, .name = 2},
                   {.host = {"b"}, .receive_once = {"u"}, .name = 4}};
  for (const std::vector<FakeFile>& files : {std::vector{a, b}, {b, a}, {{b[0], b[1], a[0], a[1]}}}) {
    Replay result = replay(files, 10);
    EXPECT_EQ(result.events[4].steps, (Steps{"host b<2", "uni<3"}));
    EXPECT_EQ(result.warnings, "");
  }
}

TEST(Stream, PairsAReusedIdByLineOrderThoughTheSecondUseHappensFirst) {
  const FakeFile file{{.host = {"a"}, .receive = {"go"}},
                      {.host = {"a"}, .send_once = {"u"}, .name = 2},
                      {.receive_once = {"u"}, .name = 3},
                      {.send_once = {"u"}, .name = 4},
                      {.host = {"d"}, .receive_once = {"u"}, .name = 5},
                      {.host = {"d"}, .send = {"go"}}};
  for (const std::size_t chunk : {1, 2, 100}) {
    Replay result = replay({file}, chunk);
    EXPECT_EQ(result.error + result.warnings, "");
    EXPECT_EQ(result.events[3].steps, Steps{"uni<2"});
    EXPECT_EQ(result.events[5].steps, (Steps{"host d<0", "uni<4"}));
  }
}

TEST(Stream, RefusesAUnicastIdThatIsSentAgainBeforeItsReceipt) {
  const FakeEvent send{.send_once = {"u"}};
  const FakeEvent receive{.receive_once = {"u"}};
  expect_refusal({{send, send, receive, receive}}, {"f0:2", "`u`", "sent twice"});
}

TEST(Stream, SaysThatAPairingAcrossFilesIsAGuess) {
  const FakeEvent send{.send_once = {"u"}};
  const FakeEvent receive{.receive_once = {"u"}};
  const std::string warnings = replay({{send}, {receive}, {send}, {receive}}, 1).warnings;
  EXPECT_NE(warnings.find("`u`"), std::string::npos);
  EXPECT_NE(warnings.find("guess"), std::string::npos);
}

TEST(Stream, GivesASendToTheReceiveAfterItInALogThatBeginsMidRun) {
  const FakeFile file{{.host = {"b"}, .send = {"ack"}, .receive_once = {"u"}, .name = 1},
                      {.receive = {"ack"}, .send_once = {"u"}, .name = 2},
                      {.host = {"b"}, .receive_once = {"u"}, .name = 3}};
  Replay result = replay({file}, 10, {.allow_missing_sends = true});
  EXPECT_EQ(result.error, "");
  EXPECT_EQ(result.events[3].steps, (Steps{"host b<1", "uni<2"}));
  EXPECT_EQ(result.missing, 1);
  EXPECT_NE(result.warnings.find("`u`"), std::string::npos);
}

TEST(Stream, LetsOnlyTheFirstSendersLifelineRetry) {
  const FakeEvent vote{.tests = free_test, .host = {"h"}, .key = {"k"}};
  EXPECT_EQ(replay({{vote, vote}}, 1).error, "");
  Alphabet alphabet = fake_alphabet();
  alphabet.families.erase(alphabet.families.begin(), alphabet.families.begin() + 2);
  const auto error_after = [&](unsigned tests, const char* item) -> std::string {
    FakeFile file{vote, vote};
    file[0].tests |= tests;
    file[0].item = {"i"};
    file[1].item = {item};
    try {
      for (const auto stream = open_stream(alphabet, fake_readers({file}, 1), {}); stream->next() != nullptr;)
        continue;
    } catch (const Error& error) {
      return error.cause();
    }
    return "";
  };
  EXPECT_EQ(error_after(0, "i"), "");
  EXPECT_TRUE(error_after(0, "j").starts_with("message `h, k` of channel `vote` is sent twice"));
  EXPECT_NE(error_after(ends_item, "i"), "");
}

TEST(Stream, WaitsForAnOptionalMessageToTheEnd) {
  FakeFile file(20, {.host = {"h"}});
  file[0] = {.tests = ends_item, .host = {"h"}, .key = {"k"}, .voter = {"v"}};
  expect_refusal({file}, {"f0:1", "`v, k`", "`optional`", "--max-waiting"}, {.limits = {.waiting = 10}});
  file[5].receive = {"lost"};
  expect_refusal({file}, {"f0:6", "`lost`", "never sent"});
}

TEST(Stream, LimitsTheCombinationsOfAMessageId) {
  expect_refusal({{{.tests = ends_item, .key = {"a", "b"}, .voter = {"c", "d"}}}},
                 {"f0:1", "`vote`", "--max-members"}, {.limits = {.members = 3}});
}

TEST(Stream, MentionsTheCutThatMayHaveTakenASend) {
  log::Observations observations;
  observations.note_cut_off(Error({"f1", 7}, "cut off", ""));
  expect_refusal({{{.receive = {"m"}}}, {}}, {"f0:1", "never sent", "f1 is cut off at line 7"},
                 {.observations = &observations});
}

TEST(Stream, RefusesALifelineInTwoFiles) {
  expect_refusal({{{.host = {"h"}}}, {{}, {.host = {"h"}}}}, {"f1:2", "host `h`", "f0", "--sort-by"});
  expect_refusal({{{.tests = 2}}, {{.tests = 2}}}, {"f1:1", "process `p1`"});
  expect_refusal({{{.tests = ends_item, .item = {"i"}}}, {{.item = {"i"}}}}, {"f1:1", "item `i`"});
}

TEST(IdTable, TellsIdsApartByEveryByte) {
  IdTable table;
  std::set<std::uint64_t> fingerprints;
  for (std::size_t size = 1; size < 70; ++size) {
    for (std::size_t at = 0; at <= size; ++at) {
      std::string id(size, 'a');
      if (at < size) id[at] = 'b';
      const std::uint32_t slot = table.slot_of(id);
      ASSERT_EQ(slot, fingerprints.size());
      ASSERT_EQ(table.slot_of(id), slot);
      ASSERT_EQ(table.fingerprint(slot), fingerprint_id(id));
      ASSERT_TRUE(fingerprints.insert(fingerprint_id(id)).second) << id;
    }
  }
}

TEST(RecentIds, KeepsTheLastAndForgetsTheOldest) {
  RecentIds ids;
  const std::size_t count = 2 * RecentIds::capacity + 1;
  for (std::size_t n = 0; n < count; ++n) ASSERT_FALSE(ids.put(std::to_string(n), n));
  EXPECT_EQ(ids.find(std::to_string(count - RecentIds::capacity)), count - RecentIds::capacity);
  EXPECT_FALSE(ids.find("0"));
}

TEST(Stream, KeepsExecutionsApart) {
  const FakeFile file{{.host = {"h"}, .send = {"m"}, .name = 1, .ends_execution = true},
                      {.host = {"h"}, .send = {"m"}, .name = 2}};
  Replay result = replay({file, {{.name = 3}}}, 10);
  EXPECT_EQ(result.error, "");
  EXPECT_EQ(result.executions, 2);
  EXPECT_EQ(result.events[2].steps, Steps{"host h<0"});
}

TEST(Stream, LimitsMembers) {
  const OrderOptions three{.limits = {.members = 3}};
  EXPECT_EQ(replay({{{.host = {"a", "b", "c", "a"}}}}, 1, three).error, "");
  expect_refusal({{{.host = {"a", "b", "c", "d"}}}}, {"f0:1", "`host`", "--max-members"}, three);
  expect_refusal({{{.host = {"a", "b"}, .item = {"c", "d"}}}}, {"`pair`", "--max-members"}, three);
}

TEST(Stream, LimitsWaitingEventsUnlessTheirSendMayBeMissing) {
  FakeFile file(50, {.host = {"h"}});
  file[1].receive = {"m"};
  expect_refusal({file}, {"f0:2", "`m`", "--max-waiting"}, {.limits = {.waiting = 10}});
  const OrderOptions lenient{.allow_missing_sends = true, .limits = {.waiting = 10}};
  const Replay result = replay({file}, 7, lenient);
  EXPECT_EQ(result.order.size(), 50);
  EXPECT_EQ(result.missing, 1);
  file.push_back({.send = {"m"}});
  EXPECT_TRUE(replay({file}, 7, lenient).error.starts_with("f0:51: error: message `m`"));
}

TEST(Stream, MemoryFollowsWhatIsLive) {
  std::vector<FakeFile> files(2);
  for (int n = 0; n < 3000; ++n) {
    const std::string id = "a long id, number " + std::to_string(n);
    files[0].push_back({.tests = ends_item, .item = {id}, .send_once = {id}});
    files[1].push_back({.receive_once = {id}});
    files[1].resize(files[1].size() + 3);
  }
  const Replay result = replay(files, 20, {.limits = {.waiting = 0}});
  EXPECT_EQ(result.error, "");
  EXPECT_LE(result.item_slots, 20);
  EXPECT_LE(result.unicast_slots, 60);
}

TEST(Stream, BatchesStayLargeWhenFilesAlternate) {
  std::vector<FakeFile> files(2);
  for (int n = 1; n <= 4000; ++n) {
    files[n % 2].push_back({.send = {std::to_string(n)}, .receive = {std::to_string(n - 1)}});
  }
  files[1].front().receive.clear();
  const Replay result = replay(files, 500);
  EXPECT_EQ(result.order.size(), 4000);
  EXPECT_LE(result.batches, 10);
}

TEST(Stream, AFewWaitingEventsDoNotKeepEveryChunk) {
  FakeFile file(20'000);
  for (int n = 0; n < 200; ++n)
    file[n * 100] = {
        .tests = free_test, .host = {"h"}, .receive = {"m"}, .value = {std::to_string(n)}, .name = n + 1};
  file.push_back({.send = {"m"}, .name = 999});
  ChunkCount chunks;
  Replay result = replay({file}, 100, {}, &chunks);
  EXPECT_LT(chunks.most, 50);
  EXPECT_TRUE((result.events[7] == Seen{free_test, {"host h<6", "multi<999"}, {}, {"6"}}));
}

TEST(Projection, LetsAMemberChangeFilesOnlyAcrossASharedAction) {
  const OrderOptions two{.projections = {0, 1}};
  const FakeEvent on_p0{.tests = 1, .host = {"h"}, .name = 1};
  const FakeEvent on_p1{.tests = 2, .host = {"h"}, .name = 2};
  const FakeEvent shared{.tests = 3, .name = 3};
  EXPECT_EQ(replay({{shared, on_p0}, {on_p1, shared}}, 5, two).events[1].steps, (Steps{"host h<2", "p0<3"}));
  expect_refusal({{shared, on_p0}, {shared, on_p1}}, {"host `h`", "no shared action orders"}, two);
  expect_refusal({{{.tests = 1 | ends_item, .item = {"i"}}}, {{.tests = 2 | ends_item, .item = {"i"}}}},
                 {"item `i`", "no shared action orders"}, two);
}

TEST(Projection, TakesAValueFromTheCopyThatHasIt) {
  const OrderOptions two{.projections = {0, 1}};
  EXPECT_EQ(replay({{{.tests = 3}}, {{.tests = 3, .value = {"7"}}}}, 1, two).events[0].value, Ids{"7"});
  expect_refusal({{{.tests = 3, .value = {"6"}}}, {{.tests = 3, .value = {"7"}}}},
                 {"f0:1", "f1:1", "disagree"}, two);
}

TEST(Projection, RefusesFilesThatDisagree) {
  const OrderOptions two{.projections = {0, 1}};
  expect_refusal({{{.tests = 3}}, {}}, {"f0:1", "f1 has no more events"}, two);
  expect_refusal({{{.tests = 3}}, {{.tests = 3 | free_test}}}, {"f0:1", "f1:1", "disagree"}, two);
  expect_refusal({{{.tests = 2}}, {}}, {"f0:1", "lies on process `p1`"}, two);
  expect_refusal({{{.tests = 5}}, {}}, {"f0:1", "--projection p2=FILE"}, two);
  expect_refusal({{}, {}}, {"two projections"}, {.projections = {0, 0}});
  expect_refusal({{{.tests = 3}, {.tests = 5}}, {{.tests = 6}, {.tests = 3}}, {{.tests = 5}, {.tests = 6}}},
                 {"disagree", "first"}, {.projections = {0, 1, 2}});
}

}  // namespace
}  // namespace hearsay::order

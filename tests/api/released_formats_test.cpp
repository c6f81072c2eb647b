// What released versions stored. These bytes never change: every later version must go on from them.
#include <gtest/gtest.h>

#include "hearsay/hearsay.h"

namespace hearsay {
namespace {

using Gossip = SpecOptions::Gossip;

constexpr const char* hosts = R"(
  family host
  family order until ship
  channel msg from .send to .recv
  rule heard: read -> before write
  rule paid: ship -> all o in order: once@o (pay & .amount > 0.5)
  final closed: all o in order: end@o ship
)";

constexpr const char* ring = R"(
  process p, q, r
  action a at p, q
  action b at q, r
  action c at r, p
  rule fresh: c -> Y(p) <= Y(q)
  automaton third { start 0  accept 0  0 a, b, c -> 1  1 a, b, c -> 2  2 a, b, c -> 0 }
)";

std::vector<std::byte> from_hex(const std::string& hex) {
  std::vector<std::byte> bytes;
  for (std::size_t at = 0; at < hex.size(); at += 2)
    bytes.push_back(std::byte(std::stoi(hex.substr(at, 2), nullptr, 16)));
  return bytes;
}

TEST(ReleasedFormats, ATokenStillCarriesItsNews) {
  const Spec spec =
      Spec::parse("family host  channel msg from .send to .recv  rule heard: read -> before write");
  Node node(spec, "host");
  EXPECT_TRUE(node.step("read", {}, {token_from_text(spec, "AfchHUYBAAFAA2uU")}).ok());
}

// Saved after: write at host a sending m1, and a payment of 2 for order 7.
TEST(ReleasedFormats, ASaveKeepsItsMembersAndMessages) {
  Monitor monitor(Spec::parse(hosts));
  monitor.restore(from_hex("81a5c553c502010161010101370601026d310100005dbd1ab8"));
  EXPECT_EQ(monitor.events(), 2U);
  EXPECT_FALSE(monitor.finals()[0].holds);
  EXPECT_TRUE(monitor.step("read", {{"host", "b"}, {"recv", "m1"}}).ok());
  EXPECT_TRUE(monitor.step("ship", {{"order", 7}}).ok());
}

// Saved after the word `a b`.
TEST(ReleasedFormats, ASaveKeepsEachKindOfGossip) {
  const std::pair<Gossip, const char*> saves[] = {
      {Gossip::clocks,
       "81d21ad1ba0201000000000000000100000000000000000000000000000001000000000000000100000000000000000000000"
       "00000000000000000000000000000000000000001010000000000000001000000000000000000000000000000020000000000"
       "00000100000000000000000000000000000001000000000000000100000000000000030100000000000000010000000000000"
       "000000000000000000200000000000000010000000000000000000000000000000100000000000000010000000000000003d5"
       "b259d2"},
      {Gossip::bounded,
       "815eb7c1b2020401100400004082040000000001040110454114458228511224000304011045411445822851122400036ae70"
       "6ac"},
      {Gossip::cascade, "818100a90b022080004851d00140015a229a651e"}};
  for (const auto& [gossip, hex] : saves) {
    Monitor monitor(Spec::parse(ring, {.gossip = gossip, .distribute_automata = true}));
    monitor.restore(from_hex(hex));
    EXPECT_FALSE(monitor.finals()[0].holds);
    EXPECT_TRUE(monitor.step("c").ok());
    EXPECT_TRUE(monitor.finals()[0].holds);
  }
}

// Saved after: at host a, ann opens an account at time 0 and pays 60 at time 1.
TEST(ReleasedFormats, ASaveKeepsItsKeysSumsAndDeadlines) {
  Monitor monitor(Spec::parse(R"(
    family host
    time .time in s
    rule opened: pay -> before within 5s (open & same(.account))
    rule in_credit: pay -> sum(.amount, once (pay & same(.account))) <= 100
    rule confirmed: pay -> later within 3s (confirm & same(.account))
    rule alone: close -> !concurrent (pay & same(.account))
  )"));
  monitor.restore(from_hex(
      "81ab7229f70201016100d2feaeb788fbd4a6ee0102010000000000000000000000000000000000000000000000008094ebdc"
      "0300000100000000000000000000000000000000010100000000000000010101e1dcb903030100010101010000000001e1dc"
      "b9030380b09dc2df0100000101e1dcb903030101000180b0d38cf1ffffffff01ffffffffffffffffff010000000001010000"
      "000000000000000000000000000001010000000000000001000001e1dcb90303010001010100001083a9a5"));
  using Rules = std::vector<Violation>;
  EXPECT_EQ(monitor.step("close", {{"host", "b"}, {"account", "ann"}, {"time", 2}}).violations(),
            (Rules{{3, 0}}));
  EXPECT_EQ(
      monitor.step("pay", {{"host", "a"}, {"account", "ann"}, {"amount", 50}, {"time", 5}}).violations(),
      (Rules{{1, 0}}));
  const auto late = monitor.finish();
  EXPECT_EQ(std::vector(late.begin(), late.end()), (std::vector<LateVerdict>{{2, 1, false}, {2, 3, true}}));
}

// Saved after: threads a and b read x, c writes y, and a reads z. Its two operators number their chains
// apart.
TEST(ReleasedFormats, ASaveKeepsTheAccessesThatMayRace) {
  Monitor monitor(Spec::parse(R"(
    family thread, lock
    rule no_race: (r -> !concurrent (w & same(.var))) & (w -> !concurrent ((r | w) & same(.var)))
  )"));
  monitor.restore(from_hex(
      "815d3301c80403016101620163000083f394bf89cfc497390400000000000000000000000080808080808080f8ff01808080"
      "8080808080800100030101000000000000000000000000000000000302000001000001000000000000000200000101000002"
      "01030000010001ffffffff0fffffffff0f0100010101ffffffff0fffffffff0f0300010002ffffffff0fffffffff0f00037a"
      "0179017801000001000201020102010102000000000200010101020001000104010000000000000000000000000000000003"
      "0200000100000100000000000000020000010100000201010200010201ffffffff0fffffffff0f00037a0179017801010002"
      "010300000102010102010201010002000101010200010000ec3b3c65"));
  EXPECT_TRUE(monitor.step("rel", {{"thread", "a"}, {"lock", "l"}}).ok());
  EXPECT_TRUE(monitor.step("acq", {{"thread", "c"}, {"lock", "l"}}).ok());
  EXPECT_TRUE(monitor.step("w", {{"thread", "c"}, {"var", "z"}}).ok());
  const auto late = [&] { return std::vector(monitor.late().begin(), monitor.late().end()); };
  EXPECT_FALSE(monitor.step("w", {{"thread", "c"}, {"var", "x"}}).ok());
  EXPECT_EQ(late(), (std::vector<LateVerdict>{{0, 1, false}}));
  EXPECT_FALSE(monitor.step("r", {{"thread", "b"}, {"var", "y"}}).ok());
  EXPECT_EQ(late(), (std::vector<LateVerdict>{{0, 2, false}}));
  EXPECT_TRUE(monitor.finish().empty());
}

}  // namespace
}  // namespace hearsay

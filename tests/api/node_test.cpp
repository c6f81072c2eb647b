#include <gtest/gtest.h>

#include <random>

#include "api/refusal.h"
#include "hearsay/hearsay.h"
#include "serial/envelope.h"

namespace hearsay {
namespace {

constexpr const char* hosts = R"(
  family host until stop
  channel msg from .send to .recv
  let informed = before write
  rule fresh: read -> informed
  rule even: read -> <(back(msg); back(host)*; back(msg))*> write
  rule replied: write -> !previously@msg previously@host read
  final quiet: all h in host: end@h !read)";

constexpr const char* triangle = R"(
  process p, q, r
  action a at p  action b at p, q  action c at q, r  action d at p, r
  rule latest: Y(p) <= Y(q)
  rule heard: c -> <back*> (a & previously@p b)
  final last: L(p) <= L(r)
  automaton thirds { start s0 accept s0  s0 a -> s1  s1 a -> s2  s2 a -> s0
    s0 b -> s0  s1 b -> s1  s2 b -> s2  s0 c -> s0  s1 c -> s1  s2 c -> s2  s0 d -> s0  s1 d -> s1  s2 d -> s2 })";

Token copy(TokenView token) { return {token.begin(), token.end()}; }

void expect_same_finals(const Spec& spec, std::vector<Node>& nodes, Monitor& monitor) {
  std::vector<TokenView> states;
  states.reserve(nodes.size());
  for (Node& node : nodes) states.push_back(node.state());
  const std::vector<Final> distributed = finals(spec, states);
  for (std::size_t k = 0; k < distributed.size(); ++k)
    ASSERT_EQ(distributed[k].holds, monitor.finals()[k].holds);
}

TEST(Node, AgreesWithAMonitorOnMessages) {
  const Spec spec = Spec::parse(hosts);
  for (unsigned seed = 0; seed < 40; ++seed) {
    std::mt19937 random(seed);
    Monitor monitor(spec);
    std::vector<Node> nodes;
    while (nodes.size() < 4) nodes.emplace_back(spec, "host");
    std::vector<Token> sent;
    for (std::size_t event = 0; event < 30; ++event) {
      const std::size_t host = random() % nodes.size();
      std::vector<FieldValue> fields{{"host", host}, {"send", event}};
      std::vector<TokenView> received;
      for (std::size_t earlier = 0; earlier < event; ++earlier) {
        if (random() % event != 0) continue;
        fields.emplace_back("recv", earlier);
        received.emplace_back(sent[earlier]);
      }
      const Event next{std::array{"read", "write", "idle"}[random() % 3], fields};
      const Verdicts local = nodes[host].step(next, received);
      const Verdicts central = monitor.step(next);
      ASSERT_EQ(local.violations(), central.violations());
      ASSERT_EQ(local.let(0), central.let(0));
      sent.push_back(token_from_text(spec, token_to_text(nodes[host].message())));
      ASSERT_EQ(sent.back().size(), spec.token_size());
      expect_same_finals(spec, nodes, monitor);
    }
  }
}

TEST(Node, AgreesWithAMonitorOnSharedActions) {
  struct Shared {
    const char* action;
    std::size_t first, second;
  };
  for (const auto gossip : {SpecOptions::Gossip::clocks, SpecOptions::Gossip::bounded}) {
    const Spec spec = Spec::parse(triangle, {.gossip = gossip, .distribute_automata = true});
    Monitor monitor(Spec::parse(triangle));
    std::vector<Node> nodes;
    for (const char* process : {"p", "q", "r"}) nodes.emplace_back(spec, process);
    std::mt19937 random(3);
    for (int event = 0; event < 500; ++event) {
      const auto [action, first, second] =
          std::array<Shared, 4>{{{"a", 0, 0}, {"b", 0, 1}, {"c", 1, 2}, {"d", 0, 2}}}[random() % 4];
      const std::vector<Violation> expected = monitor.step(action).violations();
      if (first == second) {
        ASSERT_EQ(nodes[first].step(action).violations(), expected);
      } else {
        const Token before = copy(nodes[first].state());
        ASSERT_EQ(nodes[first].step(action, {}, {nodes[second].state()}).violations(), expected);
        ASSERT_EQ(nodes[second].step(action, {}, {before}).violations(), expected);
      }
      expect_same_finals(spec, nodes, monitor);
    }
  }
}

TEST(Node, RefusesABadTokenAndStaysAsItWas) {
  const Spec spec = Spec::parse(hosts);
  Node node(spec, "host");
  node.step("write");
  const Token good = copy(node.message());
  const Token before = copy(node.state());
  const auto refuses = [&](TokenView token, const char* part) {
    expect_refusal([&] { node.step("read", {}, {token}); }, part);
  };
  for (std::size_t bit = 0; bit < good.size() * 8; ++bit) {
    Token bad = good;
    bad[bit / 8] ^= std::byte{1} << bit % 8;
    refuses(bad, "damaged");
    refuses(TokenView(good).first(bit / 8), "cut short");
  }
  refuses(Node(Spec::parse("family host rule r: once a"), "host").state(), "another spec");
  const std::string text = token_to_text(good);
  for (const std::string& bad : {text.substr(1), text + "A", text + "=", std::string()}) {
    expect_refusal([&] { token_from_text(spec, bad); }, "damaged");
  }
  EXPECT_EQ(copy(node.state()), before);
}

TEST(Node, SurvivesAnyRowBehindARightChecksum) {
  const Spec spec =
      Spec::parse(triangle, {.gossip = SpecOptions::Gossip::bounded, .distribute_automata = true});
  std::mt19937 random(4);
  Node p(spec, "p");
  const Token empty = copy(Node(spec, "q").state());
  std::size_t refused = 0;
  for (int round = 0; round < 3000; ++round) {
    Token token = empty;
    for (int n = 0; n < 4; ++n)
      token[serial::Envelope::front + random() % (token.size() - serial::Envelope::front)] =
          std::byte(random());
    serial::token_envelope.seal(token, spec.fingerprint());
    try {
      p.step("b", {}, {token});
    } catch (const Error&) {
      ++refused;
    }
  }
  EXPECT_GT(refused, 0);
  EXPECT_LT(refused, 3000);
}

TEST(Node, RefusesAnEventWithoutItsParticipants) {
  const Spec closed = Spec::parse(triangle, {.distribute_automata = true});
  Node p(closed, "p");
  expect_refusal([&] { p.step("b"); }, "process `q`");
  expect_refusal([&] { p.step("c"); }, "process `p`");
  expect_refusal([&] { finals(closed, std::array{p.state()}); }, "process `q`");
  expect_refusal([&] { p.restore(Node(closed, "q").state()); }, "`q`");
  expect_refusal([] { const Node node(Spec::parse(triangle), "p"); }, "distribute_automata");
  Node host(Spec::parse(hosts), "host");
  expect_refusal([&] { host.message(); }, "step()");
  expect_refusal([&] { host.step("read", {{"host", 1}, {"host", 2}}); }, "family `host`");
  expect_refusal([&] { host.step("read", {{"recv", 1}}); }, "channel `msg`");
}

TEST(Node, EndsRestoresAndResets) {
  Node node(Spec::parse(hosts), "host");
  node.step("write");
  const Token saved = copy(node.state());
  node.step("stop");
  EXPECT_TRUE(node.ended());
  expect_refusal([&] { node.step("read"); }, "ended");
  node.restore(saved);
  EXPECT_TRUE(node.step("read").let(0));
  node.reset();
  EXPECT_FALSE(node.step("read").let(0));
}

}  // namespace
}  // namespace hearsay

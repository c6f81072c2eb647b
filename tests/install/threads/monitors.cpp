// Under ThreadSanitizer: monitors of one spec run side by side. Tokens pass round a ring, and nothing else is
// synchronised.
#include <gtest/gtest.h>

#include <array>
#include <future>
#include <thread>

#include "hearsay/hearsay.h"

namespace hearsay {
namespace {

TEST(Threads, MonitorsOfOneSpecNeedNoLock) {
  constexpr std::size_t hosts = 4;
  const Spec spec = Spec::parse(R"(
    process p where .n > 3
    family host
    channel msg from .send to .recv
    let busy = Y(p) <= Y(p) | once@host .text =~ /a+b/
    rule told: read -> before write)");
  std::array<std::promise<Token>, hosts> mail;
  std::array<std::future<Token>, hosts> arriving;
  for (std::size_t host = 0; host < hosts; ++host) arriving[host] = mail[host].get_future();
  const auto live = [&](std::size_t host) {
    Node node(spec, "host");
    Monitor monitor(spec);
    for (int n = 0; n < 500; ++n) {
      EXPECT_TRUE(node.step(host == 0 ? "write" : "work", {{"text", "aab"}}).let(0));
      EXPECT_FALSE(monitor.step("read", {{"host", n}, {"n", n}}).ok());
    }
    const TokenView token = node.message();
    mail[(host + 1) % hosts].set_value({token.begin(), token.end()});
    EXPECT_EQ(node.step("read", {}, {arriving[host].get()}).ok(), host <= 1);
  };
  std::array<std::jthread, hosts> threads;
  for (std::size_t host = 0; host < hosts; ++host) threads[host] = std::jthread(live, host);
}

}  // namespace
}  // namespace hearsay

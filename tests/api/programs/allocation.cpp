// A program of its own, because it replaces operator new.
#include <gtest/gtest.h>

#include <cstdlib>
#include <new>

#include "hearsay/hearsay.h"

namespace {

std::size_t allocations = 0;

}  // namespace

void* operator new(std::size_t size) {
  ++allocations;
  if (void* memory = std::malloc(size)) return memory;
  throw std::bad_alloc();
}
[[gnu::noinline]] void operator delete(void* memory) noexcept { std::free(memory); }
[[gnu::noinline]] void operator delete(void* memory, std::size_t /*size*/) noexcept { std::free(memory); }

namespace hearsay {
namespace {

constexpr const char* text = R"(
  process p where .n > 3
  family host
  family pair by .a, .b until stop
  channel msg from .send to .recv unicast
  rule r: read -> before (write & .name == "x") & Y(p) <= Y(p) & <(back(host); back(msg))*> .n < 2)";

TEST(Allocation, NoneInANodeFromItsFirstStep) {
  const Spec spec = Spec::parse(text);
  Node sender(spec, "host");
  Node receiver(spec, "host");
  Node p(spec, "p");
  const std::size_t before = allocations;
  for (int n = 0; n < 1000; ++n) {
    sender.step("write", {{"host", "a host with a long name"}, {"name", "x"}, {"n", 4.5}, {"send", n}},
                {p.state()});
    receiver.step("read", {{"recv", n}}, {sender.message()}).ok();
  }
  EXPECT_EQ(allocations, before);
  EXPECT_GT(before, 0);
}

TEST(Allocation, NoneInAMonitorThatHoldsNoMoreThanBefore) {
  Monitor monitor(Spec::parse(text));
  std::size_t before = 0;
  for (int n = 0; n < 1000; ++n) {
    if (n == 10) before = allocations;
    monitor.step("write", {{"host", 1}, {"a", n}, {"b", 1}, {"n", n}, {"send", n}});
    monitor.step("stop", {{"host", 2}, {"a", n}, {"b", 1}, {"recv", n}});
  }
  EXPECT_EQ(allocations, before);
}

}  // namespace
}  // namespace hearsay

#include "base/interrupt.h"

#include <atomic>
#include <csignal>

namespace hearsay {
namespace {

std::atomic<bool> requested{false};

}  // namespace

void catch_interrupts() {
  struct sigaction action{};
  action.sa_handler = [](int) { requested = true; };
  action.sa_flags = SA_RESETHAND;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

bool interrupt_requested() { return requested.load(std::memory_order_relaxed); }

void forget_interrupt() { requested = false; }

}  // namespace hearsay

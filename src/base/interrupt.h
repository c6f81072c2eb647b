// Ctrl-C as a request to stop at the next convenient point.
#pragma once

#include <exception>

namespace hearsay {

/// Thrown by long-running work that saw the request.
class Interrupted : public std::exception {
 public:
  const char* what() const noexcept override { return "interrupted"; }
};

/// From here on SIGINT and SIGTERM set the request and break blocking calls. A second signal kills.
void catch_interrupts();

bool interrupt_requested();
/// Clears the request, so that what is already known can be printed. The next signal still kills.
void forget_interrupt();

}  // namespace hearsay

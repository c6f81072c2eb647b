#include "cli/terminal.h"

#include <unistd.h>

#include <cstdio>
#include <utility>

#include "base/text.h"

namespace hearsay::cli {

bool print_warnings(const std::vector<Warning>& warnings, bool strict) {
  for (const auto& [location, cause, remedy] : warnings) {
    std::fprintf(stderr, "%s\n",
                 render_diagnostic(strict ? "error" : "warning", location, cause, remedy).c_str());
  }
  return strict && !warnings.empty();
}

void print_note(const std::string& note) { std::fprintf(stderr, "hearsay: note: %s\n", note.c_str()); }

Progress::Progress(std::string noun) : noun_(std::move(noun)), enabled_(isatty(STDERR_FILENO) != 0) {}

void Progress::update(std::uint64_t count) {
  if (!enabled_ || Clock::now() < due_) return;
  due_ = Clock::now() + std::chrono::milliseconds(200);
  const double seconds = std::chrono::duration<double>(Clock::now() - start_).count();
  std::fprintf(stderr, "\r\033[K%s, %s a second", counted(count, noun_).c_str(),
               with_commas(static_cast<std::size_t>(static_cast<double>(count) / seconds)).c_str());
  shown_ = true;
}

void Progress::clear() {
  if (std::exchange(shown_, false)) std::fputs("\r\033[K", stderr);
}

}  // namespace hearsay::cli

#include "log/input/source.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/error.h"
#include "base/interrupt.h"

namespace hearsay::log {
namespace {

[[noreturn]] void fail(const std::string& name, const std::string& what, int code, std::string remedy) {
  throw Error({name}, what + ": " + std::generic_category().message(code), std::move(remedy));
}

class Descriptor final : public Source {
 public:
  Descriptor(int descriptor, std::string name, std::uint64_t length, bool is_live)
      : descriptor_(descriptor), name_(std::move(name)), left_(length), is_live_(is_live) {}
  ~Descriptor() override { close(descriptor_); }
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;

  std::size_t read(char* into, std::size_t most) override {
    while (true) {
      if (interrupt_requested()) throw Interrupted();
      // The timeout catches a signal that came just before the call, or that went to another thread.
      constexpr int milliseconds = 100;
      pollfd wanted{descriptor_, POLLIN, 0};
      if (is_live_ && poll(&wanted, 1, milliseconds) <= 0) continue;
      const ssize_t got = ::read(descriptor_, into, std::min<std::uint64_t>(most, left_));
      if (got >= 0) {
        left_ -= got;
        return got;
      }
      if (errno != EINTR && errno != EAGAIN) fail(name_, "cannot read the file", errno, "");
    }
  }

 private:
  int descriptor_;
  std::string name_;
  std::uint64_t left_;
  bool is_live_;
};

int open_for_reading(const std::string& path) {
  if (path == "-") return fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0);
  // Without O_NONBLOCK, opening a named pipe would wait for its writer.
  constexpr int flags = O_RDONLY | O_CLOEXEC | O_NONBLOCK;
  const int descriptor = ::open(path.c_str(), flags);
  if (descriptor >= 0 || errno != EMFILE) return descriptor;
  // One file a host can exceed the customary soft limit.
  rlimit limit{};
  getrlimit(RLIMIT_NOFILE, &limit);
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_NOFILE, &limit);
  return ::open(path.c_str(), flags);
}

}  // namespace

std::unique_ptr<Input> Input::open(const std::string& name, const std::string& path, std::uint64_t length) {
  auto input = std::make_unique<Input>();
  input->name_ = shown_name(name);
  const int descriptor = open_for_reading(path);
  if (descriptor < 0) {
    const int code = errno;
    fail(input->name_, "cannot open the file", code,
         code == EMFILE ? "raise the limit on open files (ulimit -n)"
                        : "check the file's name and permissions");
  }
  struct stat status{};
  fstat(descriptor, &status);
  input->live_ = !S_ISREG(status.st_mode);
  input->source_ = std::make_unique<Descriptor>(descriptor, input->name_, length, input->live_);
  if (S_ISDIR(status.st_mode))
    fail(path, "cannot read the file", EISDIR, "name the files in it, as in " + path + "/*");
  if (!input->live_ && path != "-" && !path.starts_with("/dev/")) input->reopens_as_ = name;
  return input;
}

std::unique_ptr<Input> Input::of_text(std::string name, std::string content) {
  auto input = std::make_unique<Input>();
  input->name_ = std::move(name);
  input->head_ = std::move(content);
  input->ended_ = true;
  return input;
}

bool Input::look_further() {
  if (ended_) return false;
  head_.erase(0, std::exchange(taken_, 0));
  const std::size_t known = head_.size();
  const std::size_t most = std::clamp<std::size_t>(known, 4096, std::size_t{1} << 18);
  head_.resize(known + most);
  std::size_t got = 0;
  try {
    got = source_->read(&head_[known], most);
  } catch (...) {
    head_.resize(known);
    throw;
  }
  head_.resize(known + got);
  ended_ = got == 0;
  return !ended_;
}

void Input::look_at_line() {
  constexpr std::size_t very_long = 1 << 16;
  while (head().size() < very_long && head().find('\n') == std::string_view::npos && look_further()) {
  }
}

bool Input::starts_with(std::string_view bytes) {
  while (head().size() < bytes.size() && bytes.starts_with(head()) && look_further()) {
  }
  return head().starts_with(bytes);
}

std::size_t Input::read(char* into, std::size_t most) {
  if (!head().empty()) {
    const std::size_t got = head().copy(into, most);
    taken_ += got;
    return got;
  }
  const std::size_t got = ended_ ? 0 : source_->read(into, most);
  ended_ = got == 0;
  return got;
}

}  // namespace hearsay::log

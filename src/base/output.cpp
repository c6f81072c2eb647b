#include "base/output.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <cstring>
#include <filesystem>
#include <utility>

#include "base/error.h"

namespace hearsay {

Output::Output(std::string path) : path_(path == "-" || path == "/dev/stdout" ? "" : std::move(path)) {
  struct stat status{};
  if (path_.empty()) {
    descriptor_ = STDOUT_FILENO;
  } else if (stat(path_.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
    descriptor_ = open(path_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
  } else {
    // Writes through a symbolic link. Finds a bad folder now, but leaves no draft lying there during the
    // work.
    std::error_code error;
    const std::filesystem::path target =
        std::filesystem::weakly_canonical(std::filesystem::absolute(path_), error);
    if (error) fail(error.value());
    if (access(target.parent_path().c_str(), W_OK) != 0) fail(errno);
    target_ = target;
  }
}

Output::~Output() {
  if (!draft_.empty()) unlink(draft_.c_str());
  if (!path_.empty() && descriptor_ >= 0) close(descriptor_);
}

void Output::open_draft() {
  const std::string draft = target_ + ".part" + std::to_string(getpid());
  descriptor_ = open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
  if (descriptor_ < 0) fail(errno);
  draft_ = draft;
  if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & 0777);
}

void Output::write(std::string_view text) {
  constexpr std::size_t buffer_size = 1 << 16;
  buffer_ += text;
  if (buffer_.size() >= buffer_size) flush();
}

void Output::flush() {
  if (descriptor_ < 0 && !buffer_.empty()) open_draft();
  for (std::string_view rest = buffer_; !rest.empty();) {
    const ssize_t written = ::write(descriptor_, rest.data(), rest.size());
    if (written >= 0) {
      rest.remove_prefix(written);
    } else if (const int error = errno; error != EINTR) {
      buffer_.clear();
      if (error == EPIPE) throw PipeClosed();
      fail(error);
    }
  }
  buffer_.clear();
}

void Output::commit() {
  flush();
  if (target_.empty()) return;
  if (descriptor_ < 0) open_draft();
  if (close(std::exchange(descriptor_, -1)) != 0 || std::rename(draft_.c_str(), target_.c_str()) != 0)
    fail(errno);
  draft_.clear();
}

bool Output::is_terminal() const { return isatty(descriptor_) != 0; }

void Output::fail(int error) const {
  throw Error({path_.empty() ? "standard output" : path_},
              std::string("cannot write: ") + std::strerror(error),
              error == ENOSPC || error == EDQUOT || error == EFBIG
                  ? "free some space, or write elsewhere with -o"
                  : "give -o a file in a folder that you can write to");
}

}  // namespace hearsay

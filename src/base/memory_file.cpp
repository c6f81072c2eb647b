#include "base/memory_file.h"

#include <sys/mman.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "hearsay/error.h"

namespace hearsay {

MemoryFile::MemoryFile(std::string_view content) : descriptor_(memfd_create("hearsay", MFD_CLOEXEC)) {
  while (descriptor_ >= 0 && !content.empty()) {
    const ssize_t written = write(descriptor_, content.data(), content.size());
    if (written < 0 && errno != EINTR) break;
    if (written > 0) content.remove_prefix(written);
  }
  if (descriptor_ >= 0 && content.empty()) return;
  const std::string reason = std::generic_category().message(errno);
  if (descriptor_ >= 0) close(descriptor_);
  throw Error("cannot hold the log in memory: " + reason, "write it to a file, and name that");
}

MemoryFile::~MemoryFile() { close(descriptor_); }

}  // namespace hearsay

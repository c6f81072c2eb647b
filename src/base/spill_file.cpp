#include "base/spill_file.h"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <cassert>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <utility>

#include "base/error.h"

namespace hearsay {

SpillFile::~SpillFile() {
  if (descriptor_ >= 0) close(descriptor_);
}

void SpillFile::append(std::string_view bytes) {
  if (tail_.size() + bytes.size() > options_.memory_bytes) spill();
  tail_ += bytes;
}

void SpillFile::append_entry(std::string_view bytes) {
  const std::uint64_t count = bytes.size();
  append({reinterpret_cast<const char*>(&count), sizeof count});
  append(bytes);
}

void SpillFile::spill() {
  if (descriptor_ < 0) {
    const char* folder = std::getenv("TMPDIR");
    folder_ = folder != nullptr && *folder != '\0' ? folder : "/tmp";
    std::string path = folder_ + "/hearsay-XXXXXX";
    descriptor_ = mkostemp(path.data(), O_CLOEXEC);
    if (descriptor_ < 0) {
      if (options_.memory_bytes >= options_.fallback_bytes) fail(errno);
      options_.memory_bytes = options_.fallback_bytes;
      return;
    }
    unlink(path.c_str());
  }
  for (std::string_view rest = tail_; !rest.empty();) {
    const ssize_t count = write(descriptor_, rest.data(), rest.size());
    if (count < 0 && errno != EINTR) fail(errno);
    rest.remove_prefix(std::max<ssize_t>(count, 0));
  }
  written_ += tail_.size();
  tail_.clear();
  // From here on the memory only gathers small writes.
  constexpr std::size_t write_bytes = 1 << 18;
  if (std::exchange(options_.memory_bytes, write_bytes) > write_bytes) tail_.shrink_to_fit();
}

void SpillFile::read(std::uint64_t offset, std::size_t count, std::string& bytes) const {
  assert(offset + count <= size());
  const std::size_t end = bytes.size() + count;
  bytes.resize(end);
  while (count != 0 && offset < written_) {
    const ssize_t got = pread(descriptor_, &bytes[end - count], count, static_cast<off_t>(offset));
    if (got == 0 || (got < 0 && errno != EINTR)) fail(got == 0 ? EIO : errno);
    offset += std::max<ssize_t>(got, 0);
    count -= std::max<ssize_t>(got, 0);
  }
  if (count != 0) tail_.copy(&bytes[end - count], count, offset - written_);
}

void SpillFile::fail(int error) const {
  throw Error({folder_}, "cannot keep " + options_.content + " in a temporary file: " + std::strerror(error),
              "set TMPDIR to a folder with room, or " + options_.other_remedy);
}

bool SpillCursor::next(std::string_view& entry) {
  if (taken_ == buffer_.size() && next_ == end_) return false;
  std::uint64_t count = 0;
  std::memcpy(&count, take(sizeof count).data(), sizeof count);
  entry = take(count);
  return true;
}

std::string_view SpillCursor::take(std::size_t count) {
  if (buffer_.size() - taken_ < count) {
    buffer_.erase(0, std::exchange(taken_, 0));
    const std::size_t more = std::min<std::uint64_t>(std::max(count, buffer_bytes_), end_ - next_);
    file_->read(next_, more, buffer_);
    next_ += more;
  }
  assert(buffer_.size() - taken_ >= count);
  return {buffer_.data() + std::exchange(taken_, taken_ + count), count};
}

}  // namespace hearsay

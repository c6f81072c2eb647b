#include "log/input/chunker.h"

#include <algorithm>

#include "base/text.h"
#include "log/input/ascii.h"

namespace hearsay::log {

Buffer::Buffer(std::string_view text) {
  append(text);
  cut(size_);
}

void Buffer::reserve(std::size_t capacity) {
  if (bytes_ != nullptr && capacity <= capacity_) return;
  auto larger = std::make_unique_for_overwrite<char[]>(capacity + padding);
  std::copy_n(bytes_.get(), size_, larger.get());
  bytes_ = std::move(larger);
  capacity_ = capacity;
}

void Buffer::append(std::string_view text) {
  reserve(size_ + text.size());
  std::ranges::copy(text, end());
  grow(text.size());
}

void Buffer::cut(std::size_t size) {
  reserve(size);
  size_ = size;
  std::fill_n(end(), padding, 0);
}

Buffer BufferPool::take() {
  const std::lock_guard lock(mutex_);
  if (spare_.empty()) return {};
  Buffer buffer = std::move(spare_.back());
  spare_.pop_back();
  return buffer;
}

void BufferPool::give(Buffer buffer) {
  constexpr std::size_t most_spare = 16;
  constexpr std::size_t largest_spare = std::size_t{1} << 19;
  const std::lock_guard lock(mutex_);
  if (spare_.size() < most_spare && buffer.capacity() <= largest_spare) spare_.push_back(std::move(buffer));
}

BadRecord record_too_long(std::size_t limit) {
  return {
      "a record is longer than the limit of " + counted(limit, "byte"),
      "if no quote or bracket is left open and the format is right, raise --max-line-bytes; a long JSON list "
      "inside an object is streamed by --records"};
}

// A place in a chunk is 32 bits wide, even after each byte has become three in UTF-8.
Chunker::Chunker(Input& input, Splitter splitter, std::size_t chunk_bytes, std::size_t record_bytes)
    : input_(input),
      splitter_(std::move(splitter)),
      chunk_bytes_(std::min(chunk_bytes - 1, record_bytes) + 1),
      record_bytes_(std::min(record_bytes, std::size_t{1} << 30)) {}

void Chunker::check_length(std::size_t bytes) const {
  if (bytes > record_bytes_) throw record_too_long(record_bytes_);
}

// Rotation and crashes leave runs of zero bytes between lines, which are dropped.
std::size_t Chunker::read(char* into, std::size_t most) {
  while (const std::size_t got = input_.read(into, most)) {
    const std::string_view bytes(into, got);
    is_ascii_ = is_ascii_ && is_known_to_be_ascii(bytes);
    std::size_t kept = is_ascii_ ? got : std::min(bytes.find('\0'), got);
    if (kept != 0) at_line_start_ = bytes[kept - 1] == '\n';
    for (const char byte : bytes.substr(kept)) {
      if (byte == '\0' && at_line_start_) continue;
      into[kept++] = byte;
      at_line_start_ = byte == '\n';
    }
    if (kept != 0) return kept;
  }
  return 0;
}

bool Chunker::next(Buffer& buffer) {
  buffer.cut(0);
  buffer.reserve(std::max(chunk_bytes_, 2 * unfinished_.size()));
  buffer.append(unfinished_);
  while (true) {
    const std::size_t known = buffer.text().size();
    check_length(known);
    if (known == buffer.capacity()) buffer.reserve(2 * known);
    // Reading no further than one byte past the limit leaves no longer record unnoticed.
    const std::size_t most = std::min({buffer.capacity() - known, record_bytes_ + 1 - known, chunk_bytes_});
    const std::size_t got = read(buffer.end(), most);
    if (got == 0) {
      // Where the stream itself is incomplete, an unfinished record is no record, however well it parses.
      buffer.cut(input_.cut_short() ? 0 : known);
      return false;
    }
    buffer.grow(got);
    if (const std::size_t whole = splitter_(buffer.text().substr(known)); whole != 0) {
      unfinished_ = buffer.text().substr(known + whole);
      buffer.cut(known + whole);
      return true;
    }
  }
}

}  // namespace hearsay::log

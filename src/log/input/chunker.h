// Cuts an input into buffers of whole records, and reuses the buffers that nobody holds any more.
#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <string>
#include <vector>

#include "log/fields/value.h"
#include "log/input/bytes.h"
#include "log/input/source.h"

namespace hearsay::log {

/// Is shown each byte of a file once, in order. Returns the position in `bytes` just after the last record
/// that ends there, or 0 if none does.
using Splitter = std::function<std::size_t(std::string_view bytes)>;

/// Text with `padding` zero bytes after it.
class Buffer {
 public:
  Buffer() = default;
  explicit Buffer(std::string_view text);

  std::string_view text() const { return {bytes_.get(), size_}; }
  std::size_t capacity() const { return capacity_; }
  char* end() { return bytes_.get() + size_; }
  void reserve(std::size_t capacity);
  void append(std::string_view text);
  /// Takes in bytes that were written at end().
  void grow(std::size_t bytes) { size_ += bytes; }
  /// Shortens the text and pads it.
  void cut(std::size_t size);

 private:
  std::unique_ptr<char[]> bytes_;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// Fresh memory costs a page fault for each 4 KiB, which is as much as parsing it.
class BufferPool {
 public:
  Buffer take();
  void give(Buffer buffer);

 private:
  std::mutex mutex_;
  std::vector<Buffer> spare_;
};

class Chunker {
 public:
  Chunker(Input& input, Splitter splitter, std::size_t chunk_bytes, std::size_t record_bytes);

  /// Fills the buffer with the next whole records; false if they are the last, which need not be whole.
  /// Throws BadRecord if the next record is too long.
  bool next(Buffer& buffer);
  /// If true, all chunks so far are ASCII.
  bool is_ascii() const { return is_ascii_; }

 private:
  void check_length(std::size_t bytes) const;
  std::size_t read(char* into, std::size_t most);

  Input& input_;
  Splitter splitter_;
  std::size_t chunk_bytes_;
  std::size_t record_bytes_;
  bool at_line_start_ = true;
  bool is_ascii_ = true;
  std::string unfinished_;  ///< The start of the record after the last chunk.
};

BadRecord record_too_long(std::size_t limit);

}  // namespace hearsay::log

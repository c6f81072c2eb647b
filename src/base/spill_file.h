// Bytes that are appended now and read back later. They stay in memory while they are few, and then move to a
// temporary file that has no name, so that nothing is left behind however the program ends.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace hearsay {

struct SpillOptions {
  std::size_t memory_bytes = 0;
  std::size_t fallback_bytes = SIZE_MAX;  ///< What may stay in memory if no file can be made.
  std::string content;                    ///< For errors: "cannot keep CONTENT in a temporary file".
  std::string other_remedy;               ///< Likewise, besides setting TMPDIR.
};

/// All of its functions throw Error if the disk fails.
class SpillFile {
 public:
  explicit SpillFile(SpillOptions options) : options_(std::move(options)) {}
  ~SpillFile();
  SpillFile(const SpillFile&) = delete;
  SpillFile& operator=(const SpillFile&) = delete;

  std::uint64_t size() const { return written_ + tail_.size(); }
  void append(std::string_view bytes);
  /// Appends the bytes after their count, for a SpillCursor.
  void append_entry(std::string_view bytes);
  /// Appends to `bytes`.
  void read(std::uint64_t offset, std::size_t count, std::string& bytes) const;

 private:
  void spill();
  [[noreturn]] void fail(int error) const;

  SpillOptions options_;
  std::string folder_;
  int descriptor_ = -1;
  std::uint64_t written_ = 0;
  std::string tail_;  ///< What comes after the file.
};

/// Reads the entries between two offsets.
class SpillCursor {
 public:
  SpillCursor(const SpillFile& file, std::uint64_t begin, std::uint64_t end,
              std::size_t buffer_bytes = 1 << 16)
      : file_(&file), next_(begin), end_(end), buffer_bytes_(buffer_bytes) {}

  /// The entry is valid until the next call. False at the end.
  bool next(std::string_view& entry);

 private:
  std::string_view take(std::size_t count);

  const SpillFile* file_;
  std::uint64_t next_;  ///< The first byte that is not in the buffer.
  std::uint64_t end_;
  std::size_t buffer_bytes_;
  std::string buffer_;
  std::size_t taken_ = 0;
};

}  // namespace hearsay

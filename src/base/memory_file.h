// A file with no name that lives in memory, for text that a reader must be able to open more than once.
#pragma once

#include <string>
#include <string_view>

namespace hearsay {

class MemoryFile {
 public:
  /// Throws Error if the system refuses.
  explicit MemoryFile(std::string_view content);
  ~MemoryFile();
  MemoryFile(const MemoryFile&) = delete;
  MemoryFile& operator=(const MemoryFile&) = delete;

  /// Opens the content from its start, for as long as this object lives.
  std::string path() const { return "/proc/self/fd/" + std::to_string(descriptor_); }

 private:
  int descriptor_;
};

}  // namespace hearsay

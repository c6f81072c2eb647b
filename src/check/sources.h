// The logs of a check, and how to read and run them.
#pragma once

#include <string>
#include <vector>

#include "log/open.h"
#include "order/stream.h"
#include "run/engine.h"

namespace hearsay::check {

struct Sources {
  std::vector<std::string> files;  ///< Never empty; "-" is standard input.
  log::ReadOptions read;
  order::OrderOptions order;
  run::EngineKind engine = run::EngineKind::block;
  std::string lateness;  ///< Such as "2s"; empty for none.
  bool is_part =
      false;  ///< Of a check that has more files, so the caller judges whether the spec sees the log.

  bool has_pipe() const;
};

/// Whether the log is a stream, which can be read only once and may never end.
bool is_pipe(const std::string& file);

/// Makes logs yield the same bytes each time they are opened: a pipe is copied to a temporary file, and a
/// file that is still being written is read only as far as it goes now.
class Snapshot {
 public:
  Snapshot() = default;
  ~Snapshot();
  Snapshot(const Snapshot&) = delete;
  Snapshot& operator=(const Snapshot&) = delete;

  /// Changes the sources' options, which then depend on this snapshot.
  void take(Sources& sources);
  /// Throws if a file has been replaced or shortened since.
  void require_unchanged() const;

 private:
  struct File {
    std::string name;
    std::uint64_t inode;
    std::uint64_t size;
  };

  std::string copy(const std::string& file, const Limits& limits);

  std::vector<File> files_;
  std::vector<int> copies_;
};

}  // namespace hearsay::check

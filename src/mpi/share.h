// A rank's share of the files. File i belongs to rank i mod size, so a rank needs to see only its own.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "mpi/findings.h"
#include "mpi/task.h"
#include "mpi/world.h"

namespace hearsay::mpi {

inline std::uint32_t owner_of(std::uint32_t file, const World& world) { return file % world.size(); }
std::vector<std::string> own_files(const std::vector<std::string>& files, const World& world);

class Share {
 public:
  struct File {
    std::uint32_t number = 0;
    std::unique_ptr<log::Reader> reader;
    bool exhausted = false;  ///< The current execution has no more of it to read.
    bool goes_on = false;    ///< Another execution follows.

    /// The next records of this execution that hold events; false if there are none.
    bool read(log::Records& records);
  };

  Share(const Task& task, const World& world, Findings& findings);

  std::vector<File>& files() { return files_; }
  /// Whether some file has a next execution.
  bool begin_next_execution();

 private:
  std::vector<File> files_;
};

}  // namespace hearsay::mpi

#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "support/process.h"

namespace hearsay::mpi {

class OnRanks : public ::testing::Test {
 protected:
  void SetUp() override {
    if (!std::filesystem::exists(testing::binary_dir() + "/hearsay-mpi")) GTEST_SKIP() << "built without MPI";
  }

  /// On this machine alone, over shared memory.
  testing::Outcome launch(int ranks, const std::string& command) const {
    return scratch_.run(
        "timeout 120 mpirun -q --allow-run-as-root --oversubscribe --bind-to none "
        "--mca pml ob1 --mca btl self,vader --mca oob_tcp_if_include lo --mca odls_base_sigkill_timeout 0 "
        "-n " +
        std::to_string(ranks) + " " + command);
  }

  testing::Scratch scratch_;
};

}  // namespace hearsay::mpi

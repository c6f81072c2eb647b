// What one rank has found in its files, and how rank 0 adds up those of all.
#pragma once

#include <map>
#include <string>
#include <unordered_map>
#include <vector>

#include "api/row_codec.h"
#include "check/job.h"
#include "cli/options.h"
#include "mpi/world.h"
#include "run/runner.h"

namespace hearsay::mpi {

/// The same on every rank.
struct Task {
  const check::Job& job;
  cli::LogOptions::Resolved logs;
  run::EngineKind engine = run::EngineKind::block;
  bool json = false;
  std::uint64_t show = 0;  ///< Violations to print for each claim.
};

class Findings {
 public:
  Findings(const Task& task, World& world);

  /// File i belongs to rank i mod size, so a rank needs to see only its own.
  std::uint32_t rank_of(std::uint32_t file) const { return file % world_.size(); }
  /// A reader for each of the task's files; null for those of other ranks.
  std::vector<std::unique_ptr<log::Reader>> open_files();
  /// Reads the next records that hold events; false at the end.
  static bool read(log::Reader& reader, log::Records& records);

  /// `values` has a column for each of Job::watched().
  void add(const order::Batch& batch, const BitColumns& values);

  /// A round that leaves everything with rank 0, whose runner gets the last state of every process.
  /// A rank's runner must have zeros for the processes of others.
  void gather(run::Runner& runner);
  /// The first `show` of each claim, by file, and within a file in the order checked.
  std::vector<std::string> violation_texts();

  check::Tally tally;
  log::Survey survey;
  std::vector<run::Census> censuses;
  std::uint64_t sends = 0;
  std::uint64_t bytes_sent = 0;  ///< Before gather().

 private:
  struct Shown {
    std::uint32_t claim;
    std::string text;
  };

  void write(api::ByteWriter& out) const;
  void absorb(api::ByteReader& in);
  void absorb_sighting(api::ByteReader& in, check::Sighting& sighting) const;
  std::uint32_t file_named(const std::string& name) const;

  const Task& task_;
  World& world_;
  std::unordered_map<std::string, std::uint32_t> files_;
  std::multimap<std::uint32_t, Shown> shown_;                ///< By file.
  std::vector<std::uint64_t> wanted_;                        ///< By claim.
  std::unordered_map<std::uint64_t, std::uint64_t> counts_;  ///< Of those shown, by file and claim.
};

}  // namespace hearsay::mpi

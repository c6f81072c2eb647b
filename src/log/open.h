// The way into the readers: file names and options in, a reader for each file out.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "hearsay/limits.h"
#include "log/observations.h"
#include "log/records.h"

namespace hearsay::log {

struct ReadOptions {
  std::string format;                 ///< One of format_names(); empty to guess.
  std::string action_field;           ///< Empty for the format's own.
  std::vector<std::string> sort_by;   ///< The first key decides, then the second.
  std::vector<std::string> patterns;  ///< The first that matches a line reads it.
  std::string delimiter;
  std::size_t execution = 0;  ///< From 1; 0 for all.
  std::string date_order;     ///< dmy, mdy or ymd; empty if not given.
  std::string time_format;    ///< In the notation of strptime; empty if not given.
  std::string encoding;       ///< An iconv name; empty to detect.
  std::size_t threads = 0;    ///< 0 for one a core.
  Limits limits;
  bool keep_files_apart = false;     ///< For `--projection`: one reader a file, even if they are sorted.
  bool allow_missing_sends = false;  ///< A vector clock may name an event that is not in the log.
  std::string records;               ///< The path of the JSON list that holds the records.
  std::string clock;                 ///< The field that holds a vector clock over `.host`.
  std::string columns;               ///< The header of CSV files that have none.
  bool skip_bad_lines = false;
  bool in_sequence = false;  ///< The files are one file, in the order given.
  bool each = false;         ///< Each file is an execution. One reader yields them in the order given.
  /// For a log's name, "-" too, the path to open in its place. Messages keep the name.
  std::map<std::string, std::string> copies;
  /// For a log's name, how many bytes of the file to read at most. So a growing file reads the same twice.
  std::map<std::string, std::uint64_t> lengths;
};

/// What --format takes, sorted.
std::vector<std::string> format_names();

/// One reader a file, in the order given; "-" is standard input. Files that only make sense together (sorted
/// by a field, or joined by clocks) give one reader. The alphabet and the observations must outlive the
/// readers.
std::vector<std::unique_ptr<Reader>> open_readers(const Alphabet& alphabet,
                                                  const std::vector<std::string>& files,
                                                  const ReadOptions& options, Observations& observations);

/// Whether the file has a format of which several files make one log. It must not be a pipe.
bool joins_other_files(const std::string& file, const ReadOptions& options);

/// Reads `content` as if it were the file `name`.
std::unique_ptr<Reader> open_text(const Alphabet& alphabet, std::string name, std::string content,
                                  const ReadOptions& options, Observations& observations);

}  // namespace hearsay::log

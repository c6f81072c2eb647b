#pragma once

#include <cstddef>

namespace hearsay {

/// Everything that can blow up stops at one of these. The command line sets each with `--max-NAME`.
struct Limits {
  /// The most that `nesting` can be. Parsers recurse, and this depth still fits the usual stack.
  static constexpr std::size_t deepest_nesting = 2'000;

  std::size_t line_bytes = std::size_t{16} << 20;   ///< One record of a log.
  std::size_t file_bytes = std::size_t{2} << 30;    ///< A spec, or a log that must be held whole.
  std::size_t nesting = 500;                        ///< Depth of a formula, a path or a JSON value.
  std::size_t repeat = 10'000;                      ///< The counts in `π{m,n}`.
  std::size_t stages = 500'000;                     ///< Stages of a cascade, and states of one path.
  std::size_t waiting = 1'000'000;                  ///< Events that wait for a send.
  std::size_t members = 100'000;                    ///< Members of one family that one event lies on.
  std::size_t monoid = 2'000;                       ///< Elements of an automaton's transition monoid.
  std::size_t table = std::size_t{1} << 24;         ///< Entries of one transition table.
  std::size_t states = 50'000'000;                  ///< States that a search may store.
  std::size_t entries = 50'000'000;                 ///< Keys, values and clock parts that one modality keeps.
  std::size_t pending = 100'000'000;                ///< Events that wait for the verdict of one modality.
  std::size_t alternatives = 64;                    ///< Different values that `!=` keeps under one key.
  std::size_t window_bytes = std::size_t{2} << 30;  ///< Memory that unpacking a zstd file may need.
  std::size_t sort_bytes = std::size_t{96} << 20;   ///< Memory that sorting fills before it uses the disk.
};

}  // namespace hearsay

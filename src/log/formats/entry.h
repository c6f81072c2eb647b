// All that the rest of the program knows of a format. Each format describes itself, and list.cpp lists them.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "log/context.h"
#include "log/input/source.h"

namespace hearsay::log {

struct FormatEntry {
  /// How much of a file a guess may look at.
  static constexpr std::size_t guess_bytes = 1 << 16;

  std::string_view name;                   ///< As --format takes it.
  std::vector<std::string_view> suffixes;  ///< In lower case, with the dot.

  /// Is shown the unpacked bytes. If it claims them, the reader gets them undecoded.
  bool (*claims_bytes)(Input& input) = nullptr;
  /// Whether input.head(), which is text and not blank, looks like this format. It is asked again whenever
  /// the head has grown. It may lengthen the head itself, but must not wait for more than a pipe's first
  /// record.
  bool (*guess)(Input& input, const ReadOptions& options) = nullptr;
  /// The guess is asked once before any suffix counts, since such files often bear another format's.
  bool outranks_suffixes = false;

  /// One of these two is set. The second is for a format of which several files make one log.
  std::unique_ptr<Reader> (*read)(SharedContext context, std::unique_ptr<Input> input) = nullptr;
  std::unique_ptr<Reader> (*read_joined)(SharedContext context,
                                         std::vector<std::unique_ptr<Input>> inputs) = nullptr;

  /// If the format gives messages in `.send` and `.recv`: the statements with which a spec takes its order.
  std::vector<std::string_view> order_statements;
  /// The reader applies --sort-by, since its own order comes first.
  bool sorts_itself = false;
  /// Those that it takes of the options that only some formats take, such as "--pattern".
  std::vector<std::string_view> options;

  /// What the guess goes by. Other lines may stand above a `header_line` or `each_line`.
  enum class Sign : std::uint8_t { start_of_file, header_line, each_line };
  Sign sign = Sign::start_of_file;

  bool takes(std::string_view option) const { return std::ranges::count(options, option) != 0; }
};

/// In the order in which their guesses are asked.
std::span<const FormatEntry> formats();

/// Throws Error if there is none of this name.
const FormatEntry& format_named(std::string_view name);

FormatEntry csv_format();
FormatEntry edn_format();
FormatEntry jsonl_format();
FormatEntry lines_format();
FormatEntry logfmt_format();
FormatEntry ocel_format();
FormatEntry shiviz_format();
FormatEntry spans_format();
FormatEntry std_format();
FormatEntry text_format();
FormatEntry word_format();
FormatEntry xes_format();

}  // namespace hearsay::log

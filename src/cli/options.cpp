#include "cli/options.h"

#include <fmt/core.h>

#include <filesystem>

#include "api/document.h"
#include "base/output.h"
#include "spec/lower.h"

namespace hearsay::cli {

void refuse_overwriting(const std::string& input, const std::string& output) {
  std::error_code ignored;
  if (std::filesystem::is_regular_file(output, ignored) &&
      std::filesystem::equivalent(input, output, ignored)) {
    throw Error({output}, "the output would replace this input", "write to another file");
  }
}

void SpecOptions::declare(Command& command) {
  command.positional("SPEC", file, "The spec (.pdl)");
  command.text("-o,--output", "FILE", output, "Write the result here, whole or not at all");
}

void SpecOptions::declare_limits(Command& command) {
  constexpr std::size_t countable = 1'000'000'000;
  command.group("Limits");
  command.number("--max-line-bytes", limits.line_bytes, "Bytes in one record of a log", 1, countable);
  command.number("--max-file-bytes", limits.file_bytes, "Bytes in a spec, or in a log that is held whole");
  command.number("--max-nesting", limits.nesting, "Depth of a formula or a JSON value", 1,
                 Limits::deepest_nesting);
  command.number("--max-repeat", limits.repeat, "Counts in a path's {m,n}", 1, countable);
  command.number("--max-stages", limits.stages, "Stages in a cascade", 1, countable / 10);
  command.number("--max-waiting", limits.waiting, "Events that wait for a send, or from a pipe for a verdict",
                 1, countable);
  command.number("--max-members", limits.members, "Members of a family that one event lies on", 1, countable);
  command.number("--max-entries", limits.entries, "Keys, values and clock parts that one modality keeps", 1,
                 countable);
  command.number("--max-pending", limits.pending, "Events that wait for the verdict of one modality", 1,
                 countable);
  command.number("--max-alternatives", limits.alternatives, "Different values that `!=` keeps under one key",
                 2, countable);
  command.number("--max-window-bytes", limits.window_bytes, "Memory that unpacking a zstd file may need");
  command.number("--max-sort-bytes", limits.sort_bytes,
                 "Memory that --sort-by fills before it uses the disk");
  command.number("--max-monoid", limits.monoid, "Elements in an automaton's monoid", 1, countable);
  command.number("--max-table", limits.table, "Entries in one transition table", 1, countable);
}

spec::Spec SpecOptions::load() const {
  refuse_overwriting(file, output);
  return api::parse_document(Document::file(file), limits);
}

logic::Theory SpecOptions::load_theory() const { return spec::lower(load(), limits); }

void SpecOptions::write(const std::string& text) const {
  Output out(output);
  out.write(text);
  out.commit();
}

void BuildFlags::declare(Command& command) {
  command.choice("--gossip", gossip, {"clocks", "bounded", "cascade"},
                 "How to answer Y and L constants (default clocks)");
  command.flag("--krohn-rhodes", krohn_rhodes, "Use only two-state reset stages and permutation stages");
}

translate::BuildOptions BuildFlags::resolve(const Limits& limits) const {
  using cascade::GossipMethod;
  return {.gossip = gossip == "cascade"   ? GossipMethod::cascade
                    : gossip == "bounded" ? GossipMethod::bounded
                                          : GossipMethod::clocks,
          .krohn_rhodes = krohn_rhodes,
          .limits = limits};
}

}  // namespace hearsay::cli

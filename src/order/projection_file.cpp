#include "order/projection_file.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "order/chunk.h"
#include "order/lifelines.h"

namespace hearsay::order {
namespace {

std::string head_action(const ProjectionFile& file) {
  return quoted_id(file.records.details->origin(file.next).action.value_or(""));
}

}  // namespace

std::vector<std::uint32_t> files_by_process(const Alphabet& alphabet,
                                            const std::vector<std::uint32_t>& processes) {
  std::vector<std::uint32_t> files(alphabet.processes.size(), no_slot);
  for (std::uint32_t file = 0; file < processes.size(); ++file) {
    if (std::exchange(files[processes[file]], file) == no_slot) continue;
    throw Error(fmt::format("process `{}` has two projections", alphabet.processes[processes[file]].name),
                "give each process one file");
  }
  return files;
}

void ProjectionFile::start(const Alphabet& alphabet) {
  next = 0;
  BitColumns conditions;
  evaluate_conditions(alphabet, records.tests, records.count, conditions);
  locate_events(alphabet, conditions, records.count, on);
}

void ProjectionFile::find_participants(const Alphabet& alphabet, const std::vector<std::uint32_t>& files,
                                       std::vector<std::uint32_t>& participants) const {
  participants.clear();
  for (std::uint32_t other = 0; other < files.size(); ++other) {
    if (!on.get(other, next)) continue;
    const std::string& name = alphabet.processes[other].name;
    if (!on.get(process, next)) {
      throw Error(location_of(*records.details, next),
                  fmt::format("{} lies on process `{}`, but stands in the projection of `{}`",
                              head_action(*this), name, alphabet.processes[process].name),
                  "check that each --projection names the right process for its file");
    }
    if (files[other] == no_slot) {
      throw Error(location_of(*records.details, next),
                  fmt::format("{} is shared with process `{}`, which has no file", head_action(*this), name),
                  fmt::format("add --projection {}=FILE", name));
    }
    participants.push_back(other);
  }
}

BlockedHead ProjectionFile::blocked_head(const std::vector<std::uint32_t>& participants,
                                         std::uint32_t blocker) const {
  return {location_of(*records.details, next), head_action(*this), participants, blocker};
}

// Follows who waits for whom, to a file that has ended, to copies that differ, or round a cycle.
Error projections_disagree(const Alphabet& alphabet, std::span<const std::optional<BlockedHead>> heads,
                           std::span<const std::string> names) {
  const BlockedHead* head = nullptr;
  for (const std::optional<BlockedHead>& candidate : heads) {
    if (head == nullptr && candidate) head = &*candidate;
  }
  std::string instead;
  for (std::size_t step = 0; instead.empty(); ++step) {
    const std::optional<BlockedHead>& peer = heads[head->blocker];
    if (!peer) {
      instead = names[head->blocker] + " has no more events";
    } else if (peer->participants == head->participants) {
      instead = fmt::format("the spec tells it apart from {} at {}:{}", peer->action, peer->location.file,
                            peer->location.line);
    } else if (step == heads.size()) {
      instead = fmt::format("{}:{} has {} first", peer->location.file, peer->location.line, peer->action);
    } else {
      head = &*peer;
    }
  }
  return {head->location,
          fmt::format("the projections disagree: {} is shared with process `{}`, but {}", head->action,
                      alphabet.processes[head->blocker].name, instead),
          "log each shared action in every participant's file, in order and with the same values in tested "
          "fields"};
}

}  // namespace hearsay::order

#include "mpi/world.h"

#include <mpi.h>

#include <algorithm>
#include <climits>
#include <cstdlib>
#include <optional>
#include <string>

#include "base/error.h"

namespace hearsay::mpi {
namespace {

/// The last byte of a packet.
enum Flag : std::uint8_t { sent = 1, hungry = 2, unfinished = 4, waiting = 8, failed = 16 };

}  // namespace

struct World::Requests {
  std::vector<MPI_Request> sends;
};

World::World(int& argc, char**& argv) : requests_(std::make_unique<Requests>()) {
  // Readers may parse on threads of their own, which never call MPI.
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  rank_ = rank;
  out_.resize(size);
  in_.resize(size);
  requests_->sends.resize(size, MPI_REQUEST_NULL);
}

World::~World() { MPI_Finalize(); }

Mood World::exchange(Mood mood) {
  for (const api::ByteWriter& packet : out_) {
    if (packet.bytes().size() >= INT_MAX) {
      throw Error("a rank has more than 2 GiB to send at once",
                  "print fewer violations with --show, or use more ranks");
    }
    mood.sent |= !packet.bytes().empty();
  }
  const std::uint8_t flags = play((mood.sent ? sent : 0) | (mood.hungry ? hungry : 0) |
                                  (mood.unfinished ? unfinished : 0) | (mood.waiting ? waiting : 0));
  return {(flags & sent) != 0, (flags & hungry) != 0, (flags & unfinished) != 0, (flags & waiting) != 0};
}

void World::fail(std::string_view message) {
  for (api::ByteWriter& packet : out_) {
    packet.bytes().clear();
    packet.text(message);
  }
  play(failed);
  std::abort();  // The round has seen this rank's own flag, and thrown.
}

std::uint8_t World::play(std::uint8_t flags) {
  ++rounds_;
  for (std::uint32_t other = 0; other < size(); ++other) {
    std::vector<std::byte>& packet = out_[other].bytes();
    packet.push_back(std::byte{flags});
    if (other == rank_) continue;
    bytes_sent_ += packet.size();
    MPI_Isend(packet.data(), static_cast<int>(packet.size()), MPI_BYTE, static_cast<int>(other), 0,
              MPI_COMM_WORLD, &requests_->sends[other]);
  }
  in_[rank_].swap(out_[rank_].bytes());
  std::optional<std::uint32_t> first_failed;
  for (std::uint32_t other = 0; other < size(); ++other) {
    std::vector<std::byte>& packet = in_[other];
    if (other != rank_) {
      MPI_Message message = MPI_MESSAGE_NULL;
      MPI_Status status;
      int bytes = 0;
      MPI_Mprobe(static_cast<int>(other), 0, MPI_COMM_WORLD, &message, &status);
      MPI_Get_count(&status, MPI_BYTE, &bytes);
      packet.resize(bytes);
      MPI_Mrecv(packet.data(), bytes, MPI_BYTE, &message, MPI_STATUS_IGNORE);
    }
    const auto theirs = std::to_integer<std::uint8_t>(packet.back());
    packet.pop_back();
    if ((theirs & failed) != 0 && !first_failed) first_failed = other;
    flags |= theirs;
  }
  MPI_Waitall(static_cast<int>(size()), requests_->sends.data(), MPI_STATUSES_IGNORE);
  for (api::ByteWriter& packet : out_) packet.bytes().clear();
  if (first_failed) throw Failure(std::string(from(*first_failed).text()));
  return flags;
}

}  // namespace hearsay::mpi

#include "mpi/world.h"

#include <fmt/core.h>
#include <mpi.h>

#include <chrono>
#include <climits>
#include <cstdlib>
#include <optional>
#include <string>
#include <thread>

#include "base/error.h"

namespace hearsay::mpi {
namespace {

// The last byte of a packet holds the mood, and this bit.
constexpr std::uint8_t failed = 0x80;

std::uint8_t flags_of(Mood mood) {
  std::uint8_t flags = 0;
  for (const bool bit :
       {mood.confused, mood.waiting, mood.can_force, mood.unfinished, mood.hungry, mood.sent})
    flags = 2 * flags + (bit ? 1 : 0);
  return flags;
}

Mood mood_of(std::uint8_t flags) {
  const auto bit = [flags](int place) { return (flags >> place & 1) != 0; };
  return {bit(0), bit(1), bit(2), bit(3), bit(4), bit(5)};
}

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
      throw Error("a rank has more than 2 GiB to send at once", "use more ranks, or lower --max-waiting");
    }
    if (!packet.bytes().empty()) mood.sent = true;
  }
  return mood_of(play(flags_of(mood)));
}

int World::share_status(int status) {
  if (rank_ == 0) {
    for (api::ByteWriter& packet : out_) packet.number(status);
  }
  // A blocking call would spin, and take a core from rank 0.
  for (int arrived = rank_ == 0 ? 1 : 0; arrived == 0;) {
    std::this_thread::sleep_for(std::chrono::microseconds(500));
    MPI_Iprobe(0, 0, MPI_COMM_WORLD, &arrived, MPI_STATUS_IGNORE);
  }
  exchange();
  return static_cast<int>(from(0).number());
}

void World::guard(const std::function<void()>& work) {
  try {
    work();
  } catch (const Failure&) {
    throw;
  } catch (const Error& error) {
    fail(error.what());
  } catch (const std::exception& fault) {
    fail(Error(fmt::format("rank {}: {}", rank_, fault.what()), "").what());
  }
}

void World::fail(std::string_view message) {
  for (api::ByteWriter& packet : out_) {
    packet.clear();
    packet.text(message);
  }
  play(failed);
  std::abort();  // The round has seen this rank's own flag, and thrown.
}

std::uint8_t World::play(std::uint8_t flags) {
  ++rounds_;
  for (std::uint32_t other = 0; other < size(); ++other) {
    *out_[other].extend(1) = std::byte{flags};
    if (other == rank_) continue;
    const api::Bytes packet = out_[other].bytes();
    bytes_sent_ += packet.size();
    MPI_Isend(packet.data(), static_cast<int>(packet.size()), MPI_BYTE, static_cast<int>(other), 0,
              MPI_COMM_WORLD, &requests_->sends[other]);
  }
  std::swap(in_[rank_], out_[rank_]);
  std::optional<std::uint32_t> first_failed;
  for (std::uint32_t other = 0; other < size(); ++other) {
    if (other != rank_) {
      MPI_Message message = MPI_MESSAGE_NULL;
      MPI_Status status;
      int bytes = 0;
      MPI_Mprobe(static_cast<int>(other), 0, MPI_COMM_WORLD, &message, &status);
      MPI_Get_count(&status, MPI_BYTE, &bytes);
      in_[other].clear();
      MPI_Mrecv(in_[other].extend(bytes), bytes, MPI_BYTE, &message, MPI_STATUS_IGNORE);
    }
    const auto theirs = std::to_integer<std::uint8_t>(in_[other].bytes().back());
    if ((theirs & failed) != 0 && !first_failed) first_failed = other;
    flags |= theirs;
  }
  MPI_Waitall(static_cast<int>(size()), requests_->sends.data(), MPI_STATUSES_IGNORE);
  for (api::ByteWriter& packet : out_) packet.clear();
  if (first_failed) throw Failure(std::string(from(*first_failed).text()));
  return flags;
}

}  // namespace hearsay::mpi

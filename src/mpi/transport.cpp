#include "mpi/transport.h"

#include <mpi.h>

#include <cstdlib>
#include <deque>
#include <string_view>
#include <vector>

namespace hearsay::mpi {

namespace {

// Open MPI spends 0.2 s looking for network adapters, which ranks on one machine do not need.
void prefer_shared_memory() {
  const char* all = std::getenv("OMPI_COMM_WORLD_SIZE");
  const char* here = std::getenv("OMPI_COMM_WORLD_LOCAL_SIZE");
  if (all != nullptr && here != nullptr && std::string_view(all) == here) setenv("OMPI_MCA_pml", "ob1", 0);
}

}  // namespace

struct Transport::Outbox {
  std::deque<serial::ByteWriter> packets;
  std::deque<MPI_Request> requests;  ///< One for each packet.
  std::vector<serial::ByteWriter> spare;
};

Transport::Transport(int& argc, char**& argv) : outbox_(std::make_unique<Outbox>()) {
  prefer_shared_memory();
  // Readers may parse on threads of their own, which never call MPI.
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  allows_threads_ = provided >= MPI_THREAD_FUNNELED;
  int rank = 0;
  int size = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  rank_ = rank;
  size_ = size;
}

Transport::~Transport() { MPI_Finalize(); }

void Transport::send(std::uint32_t to, serial::ByteWriter& packet) {
  if (outbox_->spare.empty()) outbox_->spare.emplace_back();
  const serial::Bytes bytes =
      outbox_->packets.emplace_back(std::exchange(packet, std::move(outbox_->spare.back()))).bytes();
  outbox_->spare.pop_back();
  MPI_Isend(bytes.data(), static_cast<int>(bytes.size()), MPI_BYTE, static_cast<int>(to), 0, MPI_COMM_WORLD,
            &outbox_->requests.emplace_back());
  ++packets_sent_;
  bytes_sent_ += bytes.size();
}

std::optional<std::uint32_t> Transport::receive(serial::ByteWriter& packet) {
  int has_come = 0;
  MPI_Message message = MPI_MESSAGE_NULL;
  MPI_Status status;
  MPI_Improbe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &has_come, &message, &status);
  if (has_come == 0) return std::nullopt;
  int bytes = 0;
  MPI_Get_count(&status, MPI_BYTE, &bytes);
  packet.clear();
  MPI_Mrecv(packet.extend(bytes), bytes, MPI_BYTE, &message, MPI_STATUS_IGNORE);
  return status.MPI_SOURCE;
}

std::uint64_t Transport::packets_gone() {
  while (!outbox_->requests.empty()) {
    int is_gone = 0;
    MPI_Test(&outbox_->requests.front(), &is_gone, MPI_STATUS_IGNORE);
    if (is_gone == 0) break;
    outbox_->spare.emplace_back(std::move(outbox_->packets.front())).clear();
    outbox_->packets.pop_front();
    outbox_->requests.pop_front();
  }
  return packets_sent_ - outbox_->requests.size();
}

}  // namespace hearsay::mpi

// Packets between ranks. Those from one rank to another arrive in order, and no call waits for a peer to act.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>

#include "serial/bytes.h"

namespace hearsay::mpi {

class Transport {
 public:
  /// Starts and ends MPI.
  Transport(int& argc, char**& argv);
  ~Transport();
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;

  std::uint32_t rank() const { return rank_; }
  std::uint32_t size() const { return size_; }
  /// Whether MPI lets this process have threads that never call it.
  bool allows_threads() const { return allows_threads_; }

  /// Takes the packet, which must be under 2 GiB, and leaves it empty.
  void send(std::uint32_t to, serial::ByteWriter& packet);
  /// If a packet has come, puts it there and returns its sender.
  std::optional<std::uint32_t> receive(serial::ByteWriter& packet);

  std::uint64_t packets_sent() const { return packets_sent_; }
  /// How many of the first of those have left this rank.
  std::uint64_t packets_gone();
  std::uint64_t bytes_sent() const { return bytes_sent_; }

 private:
  struct Outbox;

  std::uint32_t rank_ = 0;
  std::uint32_t size_ = 0;
  bool allows_threads_ = false;
  std::unique_ptr<Outbox> outbox_;
  std::uint64_t packets_sent_ = 0;
  std::uint64_t bytes_sent_ = 0;
};

}  // namespace hearsay::mpi

// The ranks move in rounds: in each, every rank sends one packet to every other. A rank waits for nothing but
// the end of a round, and one that fails says so in its next packet, so no rank can be left waiting.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <stdexcept>
#include <vector>

#include "mpi/transport.h"

namespace hearsay::mpi {

/// Thrown on every rank when one has failed. what() is the message of the lowest that did.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a round tells everyone: each is true if it is true of some rank.
struct RoundStatus {
  bool sent : 1 = false;  ///< Some packet since the last round was not empty. The round sets this itself.
  bool needs_input : 1 = false;    ///< A file needs reading.
  bool unfinished : 1 = false;     ///< A file has events that have not been run and do not wait.
  bool can_force : 1 = false;      ///< Such a file's rank has room for them to wait.
  bool waiting : 1 = false;        ///< Events wait.
  bool needs_restart : 1 = false;  ///< Matching ids as they are read has gone wrong.
};

class World {
 public:
  World(int& argc, char**& argv);

  std::uint32_t rank() const { return transport_.rank(); }
  std::uint32_t size() const { return transport_.size(); }

  bool allows_threads() const { return transport_.allows_threads(); }

  /// The next packet for a rank, which may be this one.
  serial::ByteWriter& to(std::uint32_t rank) { return out_[rank]; }
  /// Plays a round. While it waits, it calls `on_express` whenever an express packet has come.
  RoundStatus exchange(RoundStatus status = {}, const std::function<void()>& on_express = {});
  /// The last round's packet from a rank.
  serial::ByteReader from(std::uint32_t rank) const {
    const serial::Bytes packet = in_[rank].bytes();
    return serial::ByteReader(packet.first(packet.size() - 1));
  }

  /// A packet for another rank that does not wait for a round. It has come by the end of the next.
  serial::ByteWriter& express_to(std::uint32_t rank) { return express_out_[rank]; }
  void send_express();
  /// Those that have come since the last call, joined. Valid until the next.
  serial::ByteReader take_express();

  /// A round in which every rank gets this packet.
  void tell_all(const serial::ByteWriter& packet);
  /// A round that tells whether `own` is true on some rank.
  bool any(bool own) { return exchange({.sent = own}).sent; }
  /// A round that gives all ranks the status of rank 0. The others sleep until then.
  int share_status(int status);
  /// Turns an exception on one rank into a Failure on all. Every rank must play a round after the last
  /// point in `work` where one can throw.
  void guard(const std::function<void()>& work);

  std::uint64_t rounds() const { return rounds_; }
  /// To other ranks.
  std::uint64_t bytes_sent() const { return transport_.bytes_sent(); }

 private:
  [[noreturn]] void fail(std::string_view message);
  std::uint8_t play(std::uint8_t flags, const std::function<void()>& on_express);
  bool receive();

  Transport transport_;
  std::vector<serial::ByteWriter> out_;
  std::vector<serial::ByteWriter> in_;
  /// By sender, the packets of rounds that have not ended here. A rank can be one round ahead.
  std::vector<std::array<serial::ByteWriter, 2>> early_;
  std::vector<serial::ByteWriter> express_out_;
  serial::ByteWriter express_in_;
  serial::ByteWriter express_taken_;
  serial::ByteWriter arrival_;
  bool sent_express_ = false;
  std::uint64_t rounds_ = 0;
};

}  // namespace hearsay::mpi

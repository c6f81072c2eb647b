// The ranks move in rounds: in each, every rank sends one packet to every other. Nothing else is ever sent,
// and a rank that fails says so in its next packet, so no rank can be left waiting.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

#include "api/bytes.h"

namespace hearsay::mpi {

/// Thrown on every rank when one has failed. what() is the message of the lowest that did.
class Failure : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a round tells everyone: each is true if it is true of some rank.
struct Mood {
  bool sent : 1 = false;        ///< A packet was not empty. The round sets this itself.
  bool hungry : 1 = false;      ///< A file needs reading.
  bool unfinished : 1 = false;  ///< A file has events that have not been run and do not wait.
  bool can_force : 1 = false;   ///< Such a file's rank has room for them to wait.
  bool waiting : 1 = false;     ///< Events wait.
  bool confused : 1 = false;    ///< Matching ids as they are read has gone wrong.
};

class World {
 public:
  /// Starts and ends MPI.
  World(int& argc, char**& argv);
  ~World();
  World(const World&) = delete;
  World& operator=(const World&) = delete;

  std::uint32_t rank() const { return rank_; }
  std::uint32_t size() const { return static_cast<std::uint32_t>(out_.size()); }

  /// The next packet for a rank, which may be this one.
  api::ByteWriter& to(std::uint32_t rank) { return out_[rank]; }
  /// Plays a round.
  Mood exchange(Mood mood = {});
  /// The last round's packet from a rank.
  api::ByteReader from(std::uint32_t rank) const {
    const api::Bytes packet = in_[rank].bytes();
    return api::ByteReader(packet.first(packet.size() - 1));
  }

  /// A round that tells whether `own` is true on some rank.
  bool any(bool own) { return exchange({.sent = own}).sent; }
  /// A round that gives all ranks the status of rank 0. The others sleep until then.
  int share_status(int status);
  /// Turns an exception on one rank into a Failure on all. Every rank must play a round after the last
  /// point in `work` where one can throw.
  void guard(const std::function<void()>& work);

  std::uint64_t rounds() const { return rounds_; }
  /// To other ranks.
  std::uint64_t bytes_sent() const { return bytes_sent_; }

 private:
  struct Requests;

  [[noreturn]] void fail(std::string_view message);
  std::uint8_t play(std::uint8_t flags);

  std::uint32_t rank_ = 0;
  std::vector<api::ByteWriter> out_;
  std::vector<api::ByteWriter> in_;
  std::unique_ptr<Requests> requests_;
  std::uint64_t rounds_ = 0;
  std::uint64_t bytes_sent_ = 0;
};

}  // namespace hearsay::mpi

#include "mpi/world.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>
#include <climits>
#include <cstdlib>
#include <optional>
#include <string>
#include <thread>

#include "base/error.h"

namespace hearsay::mpi {
namespace {

// The last byte of a packet holds the status, and these bits.
constexpr std::uint8_t express = 0x40;
constexpr std::uint8_t failed = 0x80;

std::uint8_t flags_of(const serial::ByteWriter& packet) {
  return std::to_integer<std::uint8_t>(packet.bytes().back());
}

void require_sendable(const serial::ByteWriter& packet) {
  if (packet.bytes().size() >= INT_MAX) {
    throw Error("a rank has more than 2 GiB to send at once", "use more ranks, or lower --max-waiting");
  }
}

std::uint8_t flags_of(RoundStatus status) {
  std::uint8_t flags = 0;
  for (const bool bit : {status.needs_restart, status.waiting, status.can_force, status.unfinished,
                         status.needs_input, status.sent})
    flags = 2 * flags + (bit ? 1 : 0);
  return flags;
}

RoundStatus status_of(std::uint8_t flags) {
  const auto bit = [flags](int place) { return (flags >> place & 1) != 0; };
  return {bit(0), bit(1), bit(2), bit(3), bit(4), bit(5)};
}

}  // namespace

World::World(int& argc, char**& argv)
    : transport_(argc, argv), out_(size()), in_(size()), early_(size()), express_out_(size()) {}

RoundStatus World::exchange(RoundStatus status, const std::function<void()>& on_express) {
  send_express();
  for (const serial::ByteWriter& packet : out_) {
    require_sendable(packet);
    if (!packet.bytes().empty()) status.sent = true;
  }
  if (std::exchange(sent_express_, false)) status.sent = true;
  return status_of(play(flags_of(status), on_express));
}

void World::send_express() {
  for (std::uint32_t other = 0; other < size(); ++other) {
    serial::ByteWriter& packet = express_out_[other];
    if (packet.bytes().empty()) continue;
    require_sendable(packet);
    *packet.extend(1) = std::byte{express};
    transport_.send(other, packet);
    sent_express_ = true;
  }
}

serial::ByteReader World::take_express() {
  while (receive()) continue;
  express_taken_.clear();
  std::swap(express_taken_, express_in_);
  return serial::ByteReader(express_taken_.bytes());
}

void World::tell_all(const serial::ByteWriter& packet) {
  for (serial::ByteWriter& out : out_) out.raw(packet.bytes());
  exchange();
}

int World::share_status(int status) {
  if (rank() == 0) {
    for (serial::ByteWriter& packet : out_) packet.number(status);
  }
  // A round would spin, and take a core from rank 0.
  while (rank() != 0 && early_[0][0].bytes().empty()) {
    if (!receive()) std::this_thread::sleep_for(std::chrono::microseconds(500));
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
    fail(Error(fmt::format("rank {}: {}", rank(), fault.what()), "").what());
  }
}

void World::fail(std::string_view message) {
  for (serial::ByteWriter& packet : out_) {
    packet.clear();
    packet.text(message);
  }
  for (serial::ByteWriter& packet : express_out_) packet.clear();
  play(failed, {});
  std::abort();  // The round has seen this rank's own flag, and thrown.
}

bool World::receive() {
  const std::optional<std::uint32_t> sender = transport_.receive(arrival_);
  if (!sender) return false;
  if (flags_of(arrival_) == express) {
    express_in_.raw(arrival_.bytes().first(arrival_.bytes().size() - 1));
  } else {
    std::swap(arrival_, early_[*sender][early_[*sender][0].bytes().empty() ? 0 : 1]);
  }
  return true;
}

std::uint8_t World::play(std::uint8_t flags, const std::function<void()>& on_express) {
  ++rounds_;
  for (std::uint32_t other = 0; other < size(); ++other) {
    *out_[other].extend(1) = std::byte{flags};
    if (other != rank()) transport_.send(other, out_[other]);
  }
  std::swap(early_[rank()][0], out_[rank()]);

  std::exception_ptr fault;  // The round must end before another can tell of it.
  const auto is_awaited = [](const auto& packets) { return packets[0].bytes().empty(); };
  for (const std::uint64_t sent = transport_.packets_sent();
       std::ranges::any_of(early_, is_awaited) || transport_.packets_gone() < sent;) {
    if (receive() || express_in_.bytes().empty() || !on_express || fault) continue;
    try {
      on_express();
    } catch (...) {
      fault = std::current_exception();
    }
  }

  std::optional<std::uint32_t> first_failed;
  for (std::uint32_t other = 0; other < size(); ++other) {
    auto& [current, next] = early_[other];
    in_[other].clear();
    std::swap(in_[other], current);
    std::swap(current, next);
    if ((flags_of(in_[other]) & failed) != 0 && !first_failed) first_failed = other;
    flags |= flags_of(in_[other]);
  }
  if (first_failed) throw Failure(std::string(from(*first_failed).text()));
  // If all ranks start again, they will meet the fault anew.
  if (fault && !status_of(flags).needs_restart) std::rethrow_exception(fault);
  return flags;
}

}  // namespace hearsay::mpi

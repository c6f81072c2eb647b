#include "mpi/deadlock.h"

#include <algorithm>
#include <cstdlib>

#include "mpi/wire.h"

namespace hearsay::mpi {
namespace {

/// A held send, by its rank and its position there.
using HeldAddress = Address;

/// Rank 0 finds a cycle among the held sends of all, and tells everyone its first two.
std::array<HeldAddress, 2> agree_on_cycle(World& world, const order::Messages& messages,
                                          const std::vector<order::HeldSend>& held) {
  for (const order::HeldSend& send : held) {
    write_message_name(world.to(0), messages.name(send.send.message));
    write_message_name(world.to(0), messages.name(send.receive.message));
  }
  world.exchange();
  serial::ByteWriter found;
  if (world.rank() == 0) {
    std::vector<order::Dependency> dependencies;
    std::vector<HeldAddress> addresses;
    for (std::uint32_t writer = 0; writer < world.size(); ++writer) {
      std::uint32_t position = 0;
      for (serial::ByteReader in = world.from(writer); !in.done();) {
        dependencies.push_back({read_message_name(in), read_message_name(in)});
        addresses.push_back({writer, position++});
      }
    }
    const std::vector<std::size_t> cycle = order::find_cycle(dependencies);
    for (const std::size_t step : {cycle.front(), cycle[1 % cycle.size()]}) {
      found.word(addresses[step].rank);
      found.word(addresses[step].slot);
    }
  }
  world.tell_all(found);
  serial::ByteReader in = world.from(0);
  return {{{in.word(), in.word()}, {in.word(), in.word()}}};
}

[[noreturn]] void refuse_cycle(World& world, order::Merger& merger) {
  const std::vector<order::HeldSend> held = merger.room().held_sends();
  const auto [receiver, sender] = agree_on_cycle(world, merger.messages(), held);
  serial::ByteWriter place;
  if (sender.rank == world.rank())
    place.text(order::place_of(*held[sender.slot].send.details, held[sender.slot].send.event));
  world.tell_all(place);
  if (receiver.rank == world.rank()) {
    const order::Stuck& receive = held[receiver.slot].receive;
    throw order::causal_cycle(merger.messages().alphabet(), merger.messages().name(receive.message),
                              receive.location(), std::string(world.from(sender.rank).text()));
  }
  world.exchange();
  std::abort();  // The round has thrown that rank's error.
}

/// Where a file of some rank is cut off.
std::optional<Location> agree_on_cut(World& world, const log::Observations& observations) {
  serial::ByteWriter own;
  if (observations.cut_off) {
    own.text(observations.cut_off->location().file);
    own.number(observations.cut_off->location().line);
  }
  world.tell_all(own);
  std::optional<Location> first;
  for (std::uint32_t writer = 0; writer < world.size(); ++writer) {
    serial::ByteReader in = world.from(writer);
    if (in.done()) continue;
    const Location cut{std::string(in.text()), in.number()};
    if (!first || cut.file < first->file) first = cut;
  }
  return first;
}

}  // namespace

void settle_deadlock(const Task& task, World& world, order::Merger& merger, Router& router,
                     const log::Observations& observations, bool all_read) {
  const Alphabet& alphabet = task.job.cascade.alphabet;
  if (all_read || task.logs.order.allow_missing_sends) {
    std::vector<order::Stuck> receives = merger.room().unsent_receives();
    // The sends of the later ones may just be unread.
    if (!all_read) receives.resize((receives.size() + 1) / 2);
    const std::vector<order::MessageRef> missing = router.find_missing(receives);
    const std::optional<Location> cut = agree_on_cut(world, observations);
    for (const order::Stuck& receive : receives) {
      if (!merger.messages().may_be_missing(receive.message.channel) &&
          std::ranges::binary_search(missing, receive.message)) {
        throw order::never_sent(alphabet, merger.messages().name(receive.message), receive.location(), cut);
      }
    }
    if (world.any(!missing.empty())) {
      for (const order::MessageRef receive : missing) router.give_up(receive);
      return;
    }
  }
  // A receive that was matched with a later use of its id waits for itself.
  if (!task.matches_late && std::ranges::any_of(alphabet.channels, &Channel::unicast)) throw RestartNeeded();
  if (all_read) refuse_cycle(world, merger);
  if (is_full(task, merger.room())) merger.room().refuse_full({}, task.logs.order.limits.waiting);
}

}  // namespace hearsay::mpi

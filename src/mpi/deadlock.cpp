#include "mpi/deadlock.h"

#include <algorithm>
#include <map>

namespace hearsay::mpi {
namespace {

// All ranks walk together from a message to the one that holds its send back, until one comes round again.
[[noreturn]] void refuse_cycle(const Alphabet& alphabet, World& world, order::Merger& merger) {
  const std::vector<order::HeldSend> held = merger.room().held_sends();
  const auto id_of = [&](order::MessageRef ref) { return merger.messages().ids(ref.channel).text(ref.slot); };
  using Name = std::pair<std::uint64_t, std::string>;
  const auto name = [&](const order::Stuck& stuck) {
    return Name{stuck.message.channel, id_of(stuck.message)};
  };
  std::map<Name, const order::HeldSend*> senders;
  for (const order::HeldSend& send : held) senders.emplace(name(send.send), &send);
  std::map<Name, std::string> places;
  Name current;
  for (const order::HeldSend* own = held.empty() ? nullptr : held.data();;) {
    for (std::uint32_t other = 0; other < world.size() && own != nullptr; ++other) {
      const Location receiver = order::location_of(*own->receive.details, own->receive.event);
      serial::ByteWriter& out = world.to(other);
      out.text(order::place_of(*own->send.details, own->send.event));
      out.number(own->receive.message.channel);
      out.text(id_of(own->receive.message));
      out.text(receiver.file);
      out.number(receiver.line);
    }
    world.exchange();
    std::uint32_t writer = 0;
    while (writer + 1 < world.size() && world.from(writer).done()) ++writer;
    serial::ByteReader in = world.from(writer);
    places.emplace(current, in.text());
    current = Name{in.number(), in.text()};
    if (const auto known = places.find(current); known != places.end()) {
      throw order::causal_cycle({std::string(in.text()), in.number()},
                                order::describe_message(alphabet.channels[current.first], current.second),
                                known->second);
    }
    const auto found = senders.find(current);
    own = found == senders.end() ? nullptr : found->second;
  }
}

}  // namespace

void settle_deadlock(const Task& task, World& world, order::Merger& merger, Router& router, bool all_read) {
  const Alphabet& alphabet = task.job.cascade.alphabet;
  if (all_read || task.logs.order.allow_missing_sends) {
    std::vector<order::Stuck> receives = merger.room().unsent_receives();
    // The sends of the later ones may just be unread.
    if (!all_read) receives.resize((receives.size() + 1) / 2);
    const std::vector<order::MessageRef> missing = router.find_missing(receives);
    for (const order::Stuck& receive : receives) {
      if (!task.logs.order.allow_missing_sends && std::ranges::binary_search(missing, receive.message))
        throw order::never_sent(merger.messages(), receive);
    }
    if (world.any(!missing.empty())) {
      for (const order::MessageRef receive : missing) router.give_up(receive);
      return;
    }
  }
  // A receive that was matched with a later use of its id waits for itself.
  if (!task.careful && std::ranges::any_of(alphabet.channels, &Channel::unicast)) throw RestartNeeded();
  if (all_read) refuse_cycle(alphabet, world, merger);
  if (is_full(task, merger.room())) merger.room().refuse_full({}, task.logs.order.limits.waiting);
}

}  // namespace hearsay::mpi

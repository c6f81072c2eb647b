#include "order/waiting_room.h"

#include <algorithm>
#include <cassert>
#include <utility>

namespace hearsay::order {

WaitingRoom::WaitingRoom(const Alphabet& alphabet, Messages& messages, std::size_t files)
    : messages_(messages),
      process_tails_(alphabet.processes.size(), no_slot),
      member_tails_(alphabet.families.size()),
      sizes_(files) {}

void WaitingRoom::clear() {
  assert(size_ == 0 && ready_.empty());
  edges_.clear();
  free_edges_ = no_slot;
  woken_files_.clear();
  all_read_ = false;
}

template <class Visit>
void WaitingRoom::for_each_tail(const Chunk& chunk, std::uint32_t event, Visit&& visit) {
  for (std::size_t process = 0; process < process_tails_.size(); ++process) {
    if (chunk.batch.on.get(process, event)) visit(process_tails_[process]);
  }
  for (std::size_t family = 0; family < member_tails_.size(); ++family) {
    std::vector<std::uint32_t>& tails = member_tails_[family];
    for (const Link link : chunk.members[family].of(event)) {
      if (link.slot >= tails.size()) tails.resize(link.slot + 1, no_slot);
      visit(tails[link.slot]);
    }
  }
}

template <class Visit>
void WaitingRoom::consume(std::uint32_t& list, Visit&& visit) {
  for (std::uint32_t at = std::exchange(list, no_slot); at != no_slot;) {
    const Edge edge = edges_[at];
    edges_[at].next = std::exchange(free_edges_, at);
    visit(edge);
    at = edge.next;
  }
}

void WaitingRoom::push(std::uint32_t& list, std::uint32_t waiter, bool is_file) {
  if (free_edges_ == no_slot) {
    free_edges_ = static_cast<std::uint32_t>(edges_.size());
    edges_.emplace_back();
  }
  const std::uint32_t at = std::exchange(free_edges_, edges_[free_edges_].next);
  edges_[at] = {waiter, std::exchange(list, at), is_file};
}

bool WaitingRoom::holds_back(const Chunk& chunk, std::uint32_t event) {
  bool held = false;
  for_each_tail(chunk, event, [&](std::uint32_t tail) { held |= tail != no_slot; });
  return held;
}

void WaitingRoom::add(Chunk& chunk, std::uint32_t event, std::uint32_t file) {
  if (free_nodes_.empty()) {
    free_nodes_.push_back(static_cast<std::uint32_t>(nodes_.size()));
    nodes_.emplace_back();
  }
  const std::uint32_t node = free_nodes_.back();
  free_nodes_.pop_back();
  nodes_[node] = {&chunk, arrivals_++, event, file};
  ++chunk.waiting;
  ++sizes_[file];
  ++size_;
  for_each_tail(chunk, event, [&](std::uint32_t& tail) {
    if (tail != no_slot) {
      assert(nodes_[tail].chunk != nullptr && nodes_[tail].arrival < nodes_[node].arrival);
      push(nodes_[tail].later, node, false);
      ++nodes_[node].earlier;
    }
    tail = node;
  });
  if (nodes_[node].earlier == 0) await_messages(node);
}

void WaitingRoom::await(MessageRef message, std::uint32_t waiter, bool is_file) {
  push(messages_[message].waiters, waiter, is_file);
  if (awaited_ != nullptr) awaited_->push_back(message);
}

void WaitingRoom::await_messages(std::uint32_t node) {
  Node& waiter = nodes_[node];
  for (std::uint32_t channel = 0; channel < waiter.chunk->receives.size(); ++channel) {
    for (const Link link : waiter.chunk->receives[channel].of(waiter.event)) {
      Message& message = messages_[{channel, link.slot}];
      if (message.claimed) {
        throw Error(location_of(*waiter.chunk->details, waiter.event),
                    messages_.describe({channel, link.slot}) + " has a second receiver",
                    "remove `unicast` from the channel if a message may have several");
      }
      message.claimed = messages_.unicast(channel);
      if (message.state != Message::State::unsent) continue;
      if (all_read_ && message.sends_to_come == 0 && messages_.may_be_missing(channel)) {
        message.state = Message::State::given_up;
      } else {
        await({channel, link.slot}, node, false);
        ++waiter.unsent;
      }
    }
  }
  if (waiter.unsent == 0) ready_.push_back(node);
}

void WaitingRoom::park(std::uint32_t file, MessageRef message) { await(message, file, true); }

void WaitingRoom::wake(Message& message) {
  consume(message.waiters, [&](const Edge& edge) {
    if (edge.is_file) {
      woken_files_.push_back(edge.waiter);
    } else if (--nodes_[edge.waiter].unsent == 0) {
      ready_.push_back(edge.waiter);
    }
  });
}

void WaitingRoom::release_one(Selection& out) {
  const std::uint32_t node = ready_.front();
  ready_.pop_front();
  Node& leaving = nodes_[node];
  Chunk& chunk = *leaving.chunk;
  assert(leaving.earlier == 0 && leaving.unsent == 0 && awaited_by(node).empty());
  messages_.perform(
      chunk, leaving.event, leaving.file, [&](Message& message) { wake(message); }, leaving.arrival);
  out.add(chunk, leaving.event);
  for_each_tail(chunk, leaving.event, [&](std::uint32_t& tail) { tail = tail == node ? no_slot : tail; });
  consume(leaving.later, [&](const Edge& edge) {
    assert(nodes_[edge.waiter].earlier != 0);
    if (--nodes_[edge.waiter].earlier == 0) await_messages(edge.waiter);
  });
  --chunk.waiting;
  --sizes_[leaving.file];
  --size_;
  leaving.chunk = nullptr;
  free_nodes_.push_back(node);
}

std::vector<std::uint32_t> WaitingRoom::by_arrival() const {
  std::vector<std::uint32_t> nodes;
  for (std::uint32_t node = 0; node < nodes_.size(); ++node) {
    if (nodes_[node].chunk != nullptr) nodes.push_back(node);
  }
  std::ranges::sort(nodes, {}, [&](std::uint32_t node) { return nodes_[node].arrival; });
  return nodes;
}

std::vector<MessageRef> WaitingRoom::awaited_by(std::uint32_t node) {
  std::vector<MessageRef> awaited;
  const Node& waiter = nodes_[node];
  for (std::uint32_t channel = 0; channel < waiter.chunk->receives.size(); ++channel) {
    for (const Link link : waiter.chunk->receives[channel].of(waiter.event)) {
      if (messages_[{channel, link.slot}].state == Message::State::unsent)
        awaited.push_back({channel, link.slot});
    }
  }
  return awaited;
}

void WaitingRoom::give_up_on(std::span<const std::uint32_t> nodes) {
  for (const std::uint32_t node : nodes) {
    for (const MessageRef ref : awaited_by(node)) {
      if (messages_[ref].sends_to_come != 0 || !messages_.may_be_missing(ref.channel)) continue;
      messages_[ref].state = Message::State::given_up;
      wake(messages_[ref]);
    }
  }
}

void WaitingRoom::give_up_on_oldest() {
  const std::vector<std::uint32_t> nodes = by_arrival();
  give_up_on(std::span(nodes).first((nodes.size() + 1) / 2));
}

void WaitingRoom::give_up_on_all() {
  if (!std::exchange(all_read_, true)) give_up_on(by_arrival());
}

std::unique_ptr<Chunk> WaitingRoom::evacuate(bool (*is_sparse)(const Chunk&)) {
  std::vector<std::uint32_t> moving = by_arrival();
  std::erase_if(moving, [&](std::uint32_t node) { return !is_sparse(*nodes_[node].chunk); });
  if (moving.empty()) return nullptr;
  Selection selection;
  for (const std::uint32_t node : moving) selection.add(*nodes_[node].chunk, nodes_[node].event);
  auto chunk = std::make_unique<Chunk>();
  selection.gather(chunk->batch);
  chunk->details = copy_details(selection, selection.count());
  chunk->batch.details = chunk->details.get();
  chunk->index();
  for (const std::uint32_t node : moving) {
    --nodes_[node].chunk->waiting;
    nodes_[node].chunk = chunk.get();
    nodes_[node].event = static_cast<std::uint32_t>(chunk->waiting++);
  }
  return chunk;
}

}  // namespace hearsay::order

#include "order/merger.h"

#include <algorithm>
#include <utility>

namespace hearsay::order {
namespace {

/// A parked file looks at its next event afresh each time it wakes, so longer lists go to the waiting room.
constexpr std::size_t most_receives_to_park = 32;
/// Chunks that a few waiting events may keep alive before those events are copied out.
constexpr std::size_t most_sparse_chunks = 32;

bool is_sparse(const Chunk& chunk) { return chunk.waiting * 8 < chunk.batch.count; }

}  // namespace

Merger::Merger(const Alphabet& alphabet, std::vector<std::string> files, const OrderOptions& options)
    : alphabet_(alphabet),
      options_(options),
      sources_(files.size()),
      value_fields_(alphabet),
      lifelines_(alphabet, std::move(files), options),
      messages_(alphabet, sources_.size(), options),
      room_(alphabet, messages_, sources_.size()) {}

void Merger::clear() {
  lifelines_.clear();
  messages_.clear();
  room_.clear();
}

std::unique_ptr<Chunk> Merger::resolve(std::uint32_t file, log::Records& records) {
  if (spare_.empty()) spare_.push_back(std::make_unique<Chunk>());
  std::unique_ptr<Chunk> chunk = std::move(spare_.back());
  spare_.pop_back();
  lifelines_.resolve(records, file, chunk->batch);
  messages_.resolve(records, chunk->batch);
  std::swap(chunk->batch.tests, records.tests);
  value_fields_.swap(records, chunk->batch);
  chunk->batch.count = records.count;
  chunk->details = std::move(records.details);
  chunk->batch.details = chunk->details.get();

  chunk->has_dropped = false;
  if (!alphabet_.channels.empty()) chunk->index();
  return chunk;
}

void Merger::retire(std::uint32_t file) {
  std::unique_ptr<Chunk>& chunk = sources_[file].chunk;
  if (!chunk) return;
  if (chunk->waiting == 0) chunk->details.reset();
  (chunk->waiting == 0 ? spare_ : pinned_).push_back(std::move(chunk));
  if (pinned_.size() >= next_sweep_ || room_.size() == 0) sweep_pinned();
}

void Merger::sweep_pinned() {
  const auto is_vacant = [](const std::unique_ptr<Chunk>& kept) { return kept->waiting == 0; };
  std::erase_if(pinned_, is_vacant);
  std::size_t kept_events = 0;
  for (const auto& kept : pinned_) kept_events += kept->batch.count;
  if (pinned_.size() >= most_sparse_chunks && kept_events > 16 * room_.size()) {
    if (std::unique_ptr<Chunk> copy = room_.evacuate(is_sparse)) pinned_.push_back(std::move(copy));
    std::erase_if(pinned_, is_vacant);
  }
  next_sweep_ = pinned_.size() + pinned_.size() / 4 + 1;
}

void Merger::start(std::uint32_t file, std::unique_ptr<Chunk> chunk) {
  retire(file);
  sources_[file] = {std::move(chunk)};
  running_.push_back(file);
}

void Merger::force(std::uint32_t file) {
  sources_[file].forced = true;
  if (std::exchange(sources_[file].parked, false)) running_.push_back(file);
}

const Batch* Merger::next(std::uint32_t enough) {
  if (failure_) std::rethrow_exception(failure_);
  if (current_ != nullptr) lifelines_.release_ended(*current_);
  current_ = alphabet_.channels.empty() ? pass_through() : selected(enough);
  if (current_ != nullptr) note_slots(lifelines_, messages_, *current_);
  return current_;
}

Batch* Merger::pass_through() {
  if (running_.empty()) return nullptr;
  Source& source = sources_[running_.front()];
  running_.pop_front();
  source.next = static_cast<std::uint32_t>(source.chunk->batch.count);
  return &source.chunk->batch;
}

Batch* Merger::selected(std::uint32_t enough) {
  selection_.clear();
  try {
    select_ready(enough);
  } catch (const Error&) {
    failure_ = std::current_exception();
    if (selection_.count() == 0) throw;
  }
  if (selection_.count() == 0) return nullptr;
  if (Chunk* chunk = selection_.whole_chunk()) return &chunk->batch;
  selection_.gather(gathered_);
  return &gathered_;
}

// Until the batch is full or no file can go on.
void Merger::select_ready(std::uint32_t enough) {
  while (selection_.count() < enough) {
    for (const std::uint32_t file : room_.woken_files()) {
      if (std::exchange(sources_[file].parked, false)) running_.push_back(file);
    }
    room_.woken_files().clear();
    if (room_.has_ready()) {
      room_.release_one(selection_);
    } else if (running_.empty()) {
      return;
    } else if (!advance(running_.front(), enough)) {
      running_.pop_front();
    }
  }
}

// Takes events from the file's chunk; false if it can go no further.
bool Merger::advance(std::uint32_t file, std::uint32_t enough) {
  Source& source = sources_[file];
  Chunk& chunk = *source.chunk;
  for (; source.has_events(); ++source.next) {
    if (room_.has_ready() || selection_.count() >= enough) return true;
    if (room_.size(file) == 0) {
      const std::uint32_t next = chunk.next_with_message(source.next);
      selection_.add(chunk, source.next, next);
      source.next = next;
      if (!source.has_events()) break;
    }
    const std::uint32_t event = source.next;
    if (room_.size(file) == 0 || !room_.holds_back(chunk, event)) {
      const std::optional<MessageRef> unsent = messages_.first_unsent(chunk, event);
      if (!unsent) {
        messages_.perform(
            chunk, event, file, [&](Message& message) { room_.wake(message); }, room_.arrivals());
        selection_.add(chunk, event);
        continue;
      }
      if (may_park(source, *unsent)) {
        room_.park(file, *unsent);
        source.parked = true;
        return false;
      }
    }
    if (room_.size() >= options_.limits.waiting) {
      make_room(chunk, event);
      return true;
    }
    room_.add(chunk, event, file);
    ++waited_since_giving_up_;
  }
  return false;
}

bool Merger::may_park(const Source& source, MessageRef unsent) {
  if (source.forced || messages_[unsent].claimed) return false;
  std::size_t receives = 0;
  for (const LinkIndex& links : source.chunk->receives) receives += links.of(source.next).size();
  return receives <= most_receives_to_park;
}

// A log that begins mid-run would wait to its very end, so at the limit the oldest sends count as missing.
// Should one turn up after all, that is an error.
void Merger::make_room(const Chunk& chunk, std::uint32_t event) {
  if (!options_.allow_missing_sends || waited_since_giving_up_ <= options_.limits.waiting / 4) {
    room_.refuse_full(location_of(*chunk.details, event), options_.limits.waiting);
  }
  waited_since_giving_up_ = 0;
  room_.give_up_on_oldest();
}

}  // namespace hearsay::order

// Files are read in step. Each runs until its next event needs a message that has not been sent, and is then
// parked on that message. Only when every file is stuck do events go to the waiting room, so that their file
// can be read past them.
#include "order/stream.h"

#include <algorithm>
#include <exception>
#include <utility>

#include "order/chunk.h"
#include "order/lifelines.h"
#include "order/messages.h"
#include "order/projection.h"
#include "order/waiting_room.h"

namespace hearsay::order {
namespace {

/// Events in a gathered batch.
constexpr std::uint32_t batch_size = 1 << 15;
/// A parked file looks at its next event afresh each time it wakes, so longer lists go to the waiting room.
constexpr std::size_t most_receives_to_park = 32;
/// Chunks that a few waiting events may keep alive before those events are copied out.
constexpr std::size_t most_sparse_chunks = 32;

bool is_sparse(const Chunk& chunk) { return chunk.waiting * 8 < chunk.batch.count; }

struct Source {
  std::unique_ptr<log::Reader> reader;
  std::unique_ptr<Chunk> chunk = std::make_unique<Chunk>();
  std::uint32_t next = 0;  ///< The chunk's first event that has neither been handed over nor waits.
  bool parked = false;
  bool forced = false;          ///< For the rest of this chunk, events wait instead of the file.
  bool ends_execution = false;  ///< With this chunk.
  bool ended = false;

  bool has_events() const { return next < chunk->batch.count; }
  bool finished() const { return !has_events() && (ended || ends_execution); }
};

std::vector<std::string> names_of(const std::vector<std::unique_ptr<log::Reader>>& readers) {
  std::vector<std::string> names;
  names.reserve(readers.size());
  for (const auto& reader : readers) names.push_back(reader->name());
  return names;
}

class Merger final : public Stream {
 public:
  Merger(const Alphabet& alphabet, std::vector<std::unique_ptr<log::Reader>> readers,
         const OrderOptions& options)
      : alphabet_(alphabet),
        options_(options),
        lifelines_(alphabet, names_of(readers), options),
        messages_(alphabet, readers.size()),
        room_(alphabet, messages_, readers.size()) {
    for (auto& reader : readers) sources_.push_back({std::move(reader)});
    closing_.tests.reset(alphabet.tests.size(), 0);
    closing_.on.reset(alphabet.processes.size(), 0);
    closing_.families.resize(alphabet.families.size());
    closing_.channels.resize(alphabet.channels.size());
    closing_.details = &selection_;
    closing_.ends_execution = true;
  }

  const Batch* next() override {
    if (failure_) std::rethrow_exception(failure_);
    if (current_ == &closing_ && !start_execution()) return nullptr;
    if (current_ != nullptr) lifelines_.release_ended(*std::exchange(current_, nullptr));
    selection_.clear();
    try {
      current_ = produce();
    } catch (const Error&) {
      failure_ = std::current_exception();
      if (selection_.count() == 0) throw;
      current_ = selected();
    }
    note_slots(lifelines_, messages_, *current_);
    return current_;
  }

  std::string member_name(std::uint32_t family, std::uint32_t slot) const override {
    return lifelines_.member_name(family, slot);
  }

  std::uint64_t missing_sends() const override { return messages_.dropped_receives(); }

 private:
  bool start_execution() {
    if (std::ranges::all_of(sources_, &Source::ended)) return false;
    for (Source& source : sources_) source.ends_execution = false;
    lifelines_.clear();
    messages_.clear();
    room_.clear();
    return true;
  }

  Batch* produce() {
    while (true) {
      select_ready();
      if (selection_.count() != 0) return selected();
      const std::optional<std::uint32_t> file = file_to_read();
      if (!file) {
        if (room_.size() == 0) return &closing_;
        if (options_.allow_missing_sends) room_.give_up_on_all();
        if (!room_.has_ready()) room_.refuse_stuck();
        continue;
      }
      Source& source = sources_[*file];
      if (source.has_events()) {
        source.forced = true;
        source.parked = false;
      } else {
        read(*file);
        if (alphabet_.channels.empty() && source.has_events()) {
          source.next = static_cast<std::uint32_t>(source.chunk->batch.count);
          return &source.chunk->batch;
        }
      }
      running_.push_back(*file);
    }
  }

  Batch* selected() {
    if (Chunk* chunk = selection_.whole_chunk()) return &chunk->batch;
    selection_.gather(gathered_);
    return &gathered_;
  }

  /// Selects events until the batch is full or a file must be read.
  void select_ready() {
    while (selection_.count() < batch_size) {
      for (const std::uint32_t file : room_.woken_files()) {
        if (std::exchange(sources_[file].parked, false)) running_.push_back(file);
      }
      room_.woken_files().clear();
      if (room_.has_ready()) {
        room_.release_one(selection_);
      } else if (running_.empty()) {
        return;
      } else if (!advance(running_.front())) {
        running_.pop_front();
      }
    }
  }

  /// Takes events from the file's chunk; false if it can go no further.
  bool advance(std::uint32_t file) {
    Source& source = sources_[file];
    Chunk& chunk = *source.chunk;
    for (; source.has_events(); ++source.next) {
      if (room_.has_ready() || selection_.count() == batch_size) return true;
      const std::uint32_t event = source.next;
      if (room_.size(file) == 0 || !room_.holds_back(chunk, event)) {
        const std::optional<MessageRef> unsent = messages_.first_unsent(chunk, event);
        if (!unsent) {
          messages_.perform(chunk, event, file, [&](Message& message) { room_.wake(message); });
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

  bool may_park(const Source& source, MessageRef unsent) {
    if (source.forced || messages_[unsent].claimed) return false;
    std::size_t receives = 0;
    for (const LinkIndex& links : source.chunk->receives) receives += links.of(source.next).size();
    return receives <= most_receives_to_park;
  }

  /// A log that begins mid-run would wait to its very end, so at the limit the oldest sends count as missing.
  /// Should one turn up after all, that is an error.
  void make_room(const Chunk& chunk, std::uint32_t event) {
    if (!options_.allow_missing_sends || waited_since_giving_up_ <= options_.limits.waiting / 4) {
      room_.refuse_full(chunk, event, options_.limits.waiting);
    }
    waited_since_giving_up_ = 0;
    room_.give_up_on_oldest();
  }

  /// A file that is not stuck if there is one; of those, the one that is least ahead of the others.
  std::optional<std::uint32_t> file_to_read() const {
    std::optional<std::uint32_t> best;
    std::pair<bool, std::size_t> best_rank;
    for (std::uint32_t file = 0; file < sources_.size(); ++file) {
      if (sources_[file].finished()) continue;
      const std::pair rank{sources_[file].parked || room_.size(file) != 0,
                           room_.size(file) + messages_.in_flight(file)};
      if (!best || rank < best_rank) {
        best = file;
        best_rank = rank;
      }
    }
    return best;
  }

  void read(std::uint32_t file) {
    Source& source = sources_[file];
    retire(source.chunk);
    Chunk& chunk = *source.chunk;
    source.next = 0;
    source.forced = sources_.size() == 1;
    if (!source.reader->read(records_)) {
      source.ended = true;
      chunk = {};
      return;
    }
    source.ends_execution = records_.ends_execution;
    if (records_.count == 0) return;
    lifelines_.resolve(records_, file, chunk.batch);
    messages_.resolve(records_, chunk.batch);
    std::swap(chunk.batch.tests, records_.tests);
    chunk.batch.count = records_.count;
    chunk.details = std::move(records_.details);
    chunk.batch.details = chunk.details.get();
    if (!alphabet_.channels.empty()) chunk.index();
  }

  /// Leaves an empty chunk, and keeps the old one aside if events of it wait.
  void retire(std::unique_ptr<Chunk>& chunk) {
    if (chunk->waiting != 0) pinned_.push_back(std::exchange(chunk, std::make_unique<Chunk>()));
    chunk->batch.count = 0;
    chunk->details.reset();
    chunk->has_dropped = false;
    if (pinned_.size() < next_sweep_ && room_.size() != 0) return;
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

  const Alphabet& alphabet_;
  OrderOptions options_;
  Lifelines lifelines_;
  Messages messages_;
  WaitingRoom room_;
  std::vector<Source> sources_;
  std::deque<std::uint32_t> running_;
  std::vector<std::unique_ptr<Chunk>> pinned_;
  std::size_t next_sweep_ = 0;
  std::size_t waited_since_giving_up_ = 0;

  log::Records records_;
  Selection selection_;
  Batch gathered_;
  Batch closing_;
  Batch* current_ = nullptr;
  std::exception_ptr failure_;
};

}  // namespace

std::unique_ptr<Stream> open_stream(const Alphabet& alphabet,
                                    std::vector<std::unique_ptr<log::Reader>> readers,
                                    const OrderOptions& options) {
  if (!options.projections.empty()) {
    std::unique_ptr<log::Reader> joined = join_projections(alphabet, std::move(readers), options.projections);
    readers.clear();
    readers.push_back(std::move(joined));
  }
  return std::make_unique<Merger>(alphabet, std::move(readers), options);
}

}  // namespace hearsay::order

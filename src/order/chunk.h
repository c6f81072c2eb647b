// A run of one file's events with their ids resolved, still in the file's order. A chunk in which nothing
// waits is handed over as it is; otherwise batches are gathered from runs of chunks.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "base/error.h"
#include "order/batch.h"

namespace hearsay::order {

/// Finds each event's links in one list.
class LinkIndex {
 public:
  void build(std::vector<Link>& links, std::size_t count);
  // The merger calls these for each event, and GCC stops inlining in a unit as large as a folder.
  [[gnu::always_inline]] std::span<Link> of(std::uint32_t begin, std::uint32_t end) const {
    if (first_.empty()) return {links_ + begin * each_, links_ + end * each_};
    return {links_ + first_[begin], links_ + first_[end]};
  }
  [[gnu::always_inline]] std::span<Link> of(std::uint32_t event) const { return of(event, event + 1); }

 private:
  Link* links_ = nullptr;
  std::vector<std::uint32_t> first_;  ///< Empty if all events have no link, or all have one.
  std::size_t each_ = 0;              ///< Which of the two.
};

struct Chunk {
  Batch batch;
  std::shared_ptr<const log::Details> details;
  std::vector<LinkIndex> members, ended;   ///< For each family, after `index`.
  std::vector<LinkIndex> sends, receives;  ///< For each channel, likewise.
  std::size_t waiting = 0;                 ///< How many of its events wait.
  bool has_dropped = false;                ///< Some receive has `no_slot`, and is to be left out.

  std::vector<Word> with_message;  ///< The events that send or receive, and one past the last; after `index`.

  void index();
  std::uint32_t next_with_message(std::uint32_t event) const {
    std::size_t at = event / word_bits;
    Word rest = with_message[at] & ~Word{0} << event % word_bits;
    while (rest == 0) rest = with_message[++at];
    return at * word_bits + std::countr_zero(rest);
  }
};

struct Run {
  Chunk* chunk = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;
};

/// A sequence of events drawn from indexed chunks, which must outlive its use.
class Selection final : public log::Details {
 public:
  [[gnu::always_inline]] void add(Chunk& chunk, std::uint32_t begin, std::uint32_t end) {
    if (!runs_.empty() && runs_.back().chunk == &chunk && runs_.back().end == begin) {
      runs_.back().end = end;
    } else if (begin != end) {
      runs_.push_back({&chunk, begin, end});
      starts_.push_back(count_);
    }
    count_ += end - begin;
  }
  [[gnu::always_inline]] void add(Chunk& chunk, std::uint32_t event) { add(chunk, event, event + 1); }
  void clear();
  std::uint32_t count() const { return count_; }

  /// The chunk, if the selection is just the whole of one.
  Chunk* whole_chunk() const;
  /// Copies the events, of which there must be some, into `batch`; its details are this selection.
  void gather(Batch& batch) const;

  /// The chunk that an event comes from, and its number there.
  std::pair<const Chunk*, std::size_t> locate(std::size_t event) const;

  log::Origin origin(std::size_t event) const override;
  log::Position position(std::size_t event) const override;
  log::FieldTexts fields(std::size_t event) const override;

 private:
  void gather_bits(BitColumns Batch::* columns, Batch& batch) const;
  void gather_values(std::size_t field, log::IdColumn& values) const;
  void gather_links(std::vector<LinkIndex> Chunk::* lists, std::size_t list, std::vector<Link>& links) const;

  std::vector<Run> runs_;
  std::vector<std::uint32_t> starts_;
  std::uint32_t count_ = 0;
};

/// A copy of the first `count` events' details, which keeps no reader's buffer alive.
std::shared_ptr<const log::Details> copy_details(const log::Details& details, std::size_t count);

Location location_of(const log::Details& details, std::size_t event);
/// "file:line".
std::string place_of(const log::Details& details, std::size_t event);
/// An id as an error message shows it.
std::string quoted_id(std::string_view id);

}  // namespace hearsay::order

#include "order/chunk.h"

#include <algorithm>
#include <numeric>

#include "base/text.h"
#include "order/id_table.h"
#include "order/values.h"

namespace hearsay::order {
namespace {

class CopiedDetails final : public log::Details {
 public:
  CopiedDetails(const log::Details& details, std::size_t count) {
    events_.reserve(count);
    for (std::size_t event = 0; event < count; ++event) {
      events_.emplace_back(details.origin(event), details.fields(event));
    }
  }
  log::Origin origin(std::size_t event) const override { return events_[event].first; }
  log::Position position(std::size_t event) const override {
    return {events_[event].first.file, events_[event].first.ordinal};
  }
  log::FieldTexts fields(std::size_t event) const override { return events_[event].second; }

 private:
  std::vector<std::pair<log::Origin, log::FieldTexts>> events_;
};

template <class Owner>
void index_lists(std::vector<Owner>& owners, std::vector<Link> Owner::* list, std::size_t count,
                 std::vector<LinkIndex>& indexes) {
  indexes.resize(owners.size());
  for (std::size_t owner = 0; owner < owners.size(); ++owner)
    indexes[owner].build(owners[owner].*list, count);
}

}  // namespace

void LinkIndex::build(std::vector<Link>& links, std::size_t count) {
  links_ = links.data();
  first_.clear();
  each_ = links.empty() ? 0 : 1;
  if (links.empty() || one_link_each(links, count)) return;
  first_.resize(count + 1);
  for (const Link link : links) ++first_[link.event + 1];
  std::partial_sum(first_.begin(), first_.end(), first_.begin());
}

void Chunk::index() {
  index_lists(batch.families, &FamilyLinks::members, batch.count, members);
  index_lists(batch.families, &FamilyLinks::ended, batch.count, ended);
  index_lists(batch.channels, &ChannelLinks::sends, batch.count, sends);
  index_lists(batch.channels, &ChannelLinks::receives, batch.count, receives);
  with_message.assign(words_for(batch.count + 1), 0);
  or_bit(with_message.data(), batch.count);
  for (const ChannelLinks& links : batch.channels) {
    for (const Link link : links.sends) or_bit(with_message.data(), link.event);
    for (const Link link : links.receives) or_bit(with_message.data(), link.event);
  }
}

void Selection::clear() {
  runs_.clear();
  starts_.clear();
  count_ = 0;
}

Chunk* Selection::whole_chunk() const {
  if (runs_.size() != 1) return nullptr;
  Chunk* chunk = runs_.front().chunk;
  return count_ == chunk->batch.count && !chunk->has_dropped ? chunk : nullptr;
}

void Selection::gather_bits(BitColumns Batch::* columns, Batch& batch) const {
  BitColumns& out = batch.*columns;
  out.reset((runs_.front().chunk->batch.*columns).columns(), count_);
  if (out.columns() == 0) return;
  std::size_t to = 0;
  for (const Run& run : runs_) {
    const BitColumns& in = run.chunk->batch.*columns;
    // A piece lies within one word on both sides, so that the loop over the columns has no branch.
    for (std::size_t from = run.begin; from < run.end;) {
      const std::size_t from_bit = from % word_bits;
      const std::size_t to_bit = to % word_bits;
      const std::size_t size = std::min(run.end - from, word_bits - std::max(from_bit, to_bit));
      const Word mask = low_bits(size);
      const std::size_t in_stride = in.stride();
      const std::size_t out_stride = out.stride();
      const Word* source = in.column(0) + from / word_bits;
      Word* target = out.column(0) + to / word_bits;
      for (std::size_t column = 0, all = out.columns(); column < all; ++column) {
        target[column * out_stride] |= (source[column * in_stride] >> from_bit & mask) << to_bit;
      }
      from += size;
      to += size;
    }
  }
}

void Selection::gather_links(std::vector<LinkIndex> Chunk::* lists, std::size_t list,
                             std::vector<Link>& links) const {
  links.clear();
  std::uint32_t start = 0;
  for (const Run& run : runs_) {
    for (const Link link : (run.chunk->*lists)[list].of(run.begin, run.end)) {
      if (link.slot != no_slot) links.push_back({link.event - run.begin + start, link.slot});
    }
    start += run.end - run.begin;
  }
}

void Selection::gather_values(std::size_t field, log::IdColumn& values) const {
  values.clear();
  std::uint32_t start = 0;
  for (const Run& run : runs_) {
    const log::IdColumn& column = run.chunk->batch.values[field];
    for (const log::Id& id : ids_between(column, run.begin, run.end))
      values.add(id.event - run.begin + start, column.text(id));
    start += run.end - run.begin;
  }
}

void Selection::gather(Batch& batch) const {
  const Batch& shape = runs_.front().chunk->batch;
  batch.count = count_;
  batch.details = this;
  gather_bits(&Batch::tests, batch);
  gather_bits(&Batch::on, batch);
  batch.values.resize(shape.values.size());
  for (std::size_t field = 0; field < batch.values.size(); ++field) gather_values(field, batch.values[field]);
  batch.families.resize(shape.families.size());
  batch.channels.resize(shape.channels.size());
  for (std::size_t family = 0; family < batch.families.size(); ++family) {
    gather_links(&Chunk::members, family, batch.families[family].members);
    gather_links(&Chunk::ended, family, batch.families[family].ended);
  }
  for (std::size_t channel = 0; channel < batch.channels.size(); ++channel) {
    gather_links(&Chunk::sends, channel, batch.channels[channel].sends);
    gather_links(&Chunk::receives, channel, batch.channels[channel].receives);
  }
}

std::pair<const Chunk*, std::size_t> Selection::locate(std::size_t event) const {
  const std::size_t run = std::ranges::upper_bound(starts_, event) - starts_.begin() - 1;
  return {runs_[run].chunk, event - starts_[run] + runs_[run].begin};
}

log::Origin Selection::origin(std::size_t event) const {
  const auto [chunk, at] = locate(event);
  return chunk->details->origin(at);
}

log::Position Selection::position(std::size_t event) const {
  const auto [chunk, at] = locate(event);
  return chunk->details->position(at);
}

log::FieldTexts Selection::fields(std::size_t event) const {
  const auto [chunk, at] = locate(event);
  return chunk->details->fields(at);
}

std::shared_ptr<const log::Details> copy_details(const log::Details& details, std::size_t count) {
  return std::make_shared<CopiedDetails>(details, count);
}

Location location_of(const log::Details& details, std::size_t event) {
  log::Origin origin = details.origin(event);
  return {std::move(origin.file), origin.line};
}

std::string place_of(const log::Details& details, std::size_t event) {
  const Location location = location_of(details, event);
  return location.file + ":" + std::to_string(location.line);
}

std::string quoted_id(std::string_view id) {
  constexpr std::size_t most_bytes = 200;
  return "`" + shortened(id, most_bytes) + "`";
}

}  // namespace hearsay::order

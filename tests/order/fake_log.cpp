#include "order/fake_log.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <array>

#include "hearsay/error.h"
#include "log/observations.h"

namespace hearsay::order {
namespace {

constexpr std::size_t test_count = 5;
constexpr std::array id_fields{&FakeEvent::host,    &FakeEvent::item,      &FakeEvent::send,
                               &FakeEvent::receive, &FakeEvent::send_once, &FakeEvent::receive_once,
                               &FakeEvent::value,   &FakeEvent::key,       &FakeEvent::voter};
constexpr std::uint32_t value_field = 6;

class FakeDetails final : public log::Details {
 public:
  explicit FakeDetails(ChunkCount* count) : count_(count) {
    if (count_ != nullptr) count_->most = std::max(count_->most, ++count_->alive);
  }
  ~FakeDetails() override {
    if (count_ != nullptr) --count_->alive;
  }
  log::Origin origin(std::size_t event) const override { return origins.at(event); }
  log::Position position(std::size_t event) const override {
    return {origins.at(event).file, origins.at(event).ordinal};
  }
  log::FieldTexts fields(std::size_t event) const override {
    return {{"name", std::to_string(origins.at(event).ordinal)}};
  }
  std::vector<log::Origin> origins;

 private:
  ChunkCount* count_;
};

class FakeReader final : public log::Reader {
 public:
  FakeReader(std::string name, FakeFile events, std::size_t chunk, ChunkCount* count)
      : name_(std::move(name)), events_(std::move(events)), chunk_(chunk), count_(count) {}

  bool read(log::Records& records) override {
    if (next_ == events_.size()) return false;
    auto details = std::make_shared<FakeDetails>(count_);
    records = {};
    records.tests.reset(test_count, chunk_);
    records.ids.resize(id_fields.size());
    if (++reads_ % 3 == 0) return true;  // As if every record was ignored.
    for (; records.count < chunk_ && next_ < events_.size() && !records.ends_execution; ++records.count) {
      const FakeEvent& event = events_[next_++];
      for (std::size_t t = 0; t < test_count; ++t)
        records.tests.set(t, records.count, (event.tests >> t & 1) != 0);
      for (std::size_t field = 0; field < id_fields.size(); ++field) {
        for (const std::string& id : event.*id_fields[field]) records.ids[field].add(records.count, id);
      }
      details->origins.push_back({name_, next_, static_cast<std::uint64_t>(event.name), "act"});
      records.ends_execution = event.ends_execution;
    }
    records.details = std::move(details);
    return true;
  }
  const std::string& name() const override { return name_; }

 private:
  std::string name_;
  FakeFile events_;
  std::size_t chunk_;
  ChunkCount* count_;
  std::size_t next_ = 0;
  std::size_t reads_ = 0;
};

class Replayer {
 public:
  Replayer(const Stream& stream, Replay& result) : stream_(stream), result_(result) {}

  void take(const Batch& batch) {
    names_.clear();
    for (std::size_t event = 0; event < batch.count; ++event) take_event(batch, event);
    const log::IdColumn& values = batch.values.at(value_field);
    EXPECT_TRUE(std::ranges::is_sorted(values.ids, {}, &log::Id::event));
    for (const log::Id& id : values.ids)
      result_.events[names_.at(id.event)].value.emplace_back(values.text(id));
    for (std::uint32_t f = 0; f < batch.families.size(); ++f) take_family(f, batch.families[f]);
    for (std::uint32_t c = 0; c < batch.channels.size(); ++c) take_channel(c, batch.channels[c]);
    result_.item_slots = std::max(result_.item_slots, batch.families[2].slots);
    result_.unicast_slots = std::max(result_.unicast_slots, batch.channels[1].slots);
    ++result_.batches;
    if (!batch.ends_execution) return;
    ++result_.executions;
    last_.clear();
  }

 private:
  void step(int name, const std::string& label, int from) {
    result_.events[name].steps.insert(label + "<" + std::to_string(from));
  }

  void take_event(const Batch& batch, std::size_t event) {
    const int name = static_cast<int>(batch.details->origin(event).ordinal);
    EXPECT_EQ(batch.details->fields(event).at(0).second, std::to_string(name));
    names_.push_back(name);
    result_.order.push_back(name);
    Seen& seen = result_.events[name];
    for (std::size_t t = 0; t < test_count; ++t) seen.tests |= batch.tests.get(t, event) ? 1U << t : 0;
    for (std::uint32_t p = 0; p < fake_processes; ++p) {
      if (batch.on.get(p, event))
        step(name, "p" + std::to_string(p), std::exchange(last_[{Carrier::process(p), 0}], name));
    }
  }

  void take_family(std::uint32_t family, const FamilyLinks& links) {
    EXPECT_TRUE(std::ranges::is_sorted(links.members, {}, &Link::event));
    const auto label = [&](Link link) {
      return fake_alphabet().families[family].name + " " + stream_.member_name(family, link.slot);
    };
    for (const Link link : links.members) {
      EXPECT_LT(link.slot, links.slots);
      const int name = names_.at(link.event);
      step(name, label(link), std::exchange(last_[{Carrier::family(family), link.slot}], name));
    }
    for (const Link link : links.ended) {
      result_.events[names_.at(link.event)].ended.insert(label(link));
      last_.erase({Carrier::family(family), link.slot});
    }
  }

  void take_channel(std::uint32_t channel, const ChannelLinks& links) {
    auto send = links.sends.begin();
    const auto send_before = [&](std::size_t event) {
      for (; send != links.sends.end() && send->event < event; ++send) {
        EXPECT_LT(send->slot, links.slots);
        last_[{Carrier::channel(channel), send->slot}] = names_.at(send->event);
      }
    };
    for (const Link link : links.receives) {
      send_before(link.event);
      step(names_.at(link.event), fake_alphabet().channels[channel].name,
           last_[{Carrier::channel(channel), link.slot}]);
    }
    send_before(names_.size());
  }

  const Stream& stream_;
  Replay& result_;
  std::vector<int> names_;
  std::map<std::pair<Carrier, std::uint32_t>, int> last_;
};

}  // namespace

const Alphabet& fake_alphabet() {
  static const Alphabet alphabet = [] {
    Alphabet made;
    made.fields.assign(id_fields.size(), {{"field"}});
    made.tests.resize(test_count);
    for (std::uint32_t t = 0; t < test_count; ++t) made.conditions.push_back({Condition::Kind::test, t});
    for (std::uint32_t p = 0; p < fake_processes; ++p) made.processes.push_back({"p" + std::to_string(p), p});
    made.families = {{"host", {0}}, {"pair", {0, 1}}, {"item", {1}, 3}};
    made.channels = {
        {"multi", {{2}}, {{3}}},
        {"uni", {{4}}, {{5}}, true},
        {.name = "vote", .send = {{0, 7}, 4}, .receive = {{8, 7}, 3}, .optional = true, .retried = true}};
    made.expressions = {{.kind = ExpressionKind::field, .index = value_field}};
    return made;
  }();
  return alphabet;
}

std::vector<std::unique_ptr<log::Reader>> fake_readers(const std::vector<FakeFile>& files, std::size_t chunk,
                                                       ChunkCount* count) {
  std::vector<std::unique_ptr<log::Reader>> readers;
  readers.reserve(files.size());
  for (const FakeFile& file : files) {
    readers.push_back(std::make_unique<FakeReader>("f" + std::to_string(readers.size()), file, chunk, count));
  }
  return readers;
}

Replay replay(const std::vector<FakeFile>& files, std::size_t chunk, OrderOptions options,
              ChunkCount* count) {
  Replay result;
  log::Observations observations;
  if (options.observations == nullptr) options.observations = &observations;
  try {
    const std::unique_ptr<Stream> stream =
        open_stream(fake_alphabet(), fake_readers(files, chunk, count), options);
    Replayer replayer(*stream, result);
    while (const Batch* batch = stream->next()) replayer.take(*batch);
    result.missing = stream->missing_sends();
  } catch (const Error& error) {
    result.error = error.what();
  }
  for (const Warning& warning : options.observations->warnings) result.warnings += warning.cause;
  return result;
}

}  // namespace hearsay::order

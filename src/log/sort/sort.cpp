#include "log/sort/sort.h"

#include <algorithm>
#include <deque>

#include "base/interrupt.h"
#include "base/text.h"
#include "log/sort/keys.h"

namespace hearsay::log {
namespace {

/// Records as they were read, with an index into their ids.
struct Run {
  Records records;
  std::vector<std::vector<std::uint32_t>> first_ids;  ///< For each column that has ids, and each event.

  void index_ids() {
    for (IdColumn& column : records.ids) {
      column.ids.shrink_to_fit();
      std::vector<std::uint32_t>& first = first_ids.emplace_back();
      // With one id an event, the usual case, the event's number is its index.
      const auto is_in_place = [&](const Id& id) { return id.event == &id - column.ids.data(); };
      if (std::ranges::all_of(column.ids, is_in_place)) continue;
      first.resize(records.count + 1);
      for (const Id& id : column.ids) ++first[id.event + 1];
      for (std::size_t event = 0; event < records.count; ++event) first[event + 1] += first[event];
    }
  }

  std::span<const Id> ids(std::size_t column, std::size_t event) const {
    const std::span<const Id> all = records.ids[column].ids;
    const std::vector<std::uint32_t>& first = first_ids[column];
    if (!first.empty()) return all.subspan(first[event], first[event + 1] - first[event]);
    return event < all.size() ? all.subspan(event, 1) : std::span<const Id>();
  }
};

struct Held {
  std::uint32_t run = 0;
  std::uint32_t event = 0;
};

using Runs = std::deque<Run>;

struct SortedDetails final : Details {
  Origin origin(std::size_t event) const override { return source(event).origin(events[event].event); }
  Position position(std::size_t event) const override { return source(event).position(events[event].event); }
  FieldTexts fields(std::size_t event) const override { return source(event).fields(events[event].event); }
  const Details& source(std::size_t event) const { return *(*runs)[events[event].run].records.details; }

  std::shared_ptr<const Runs> runs;
  std::vector<Held> events;
};

class Sorter final : public Reader {
 public:
  Sorter(SharedContext context, std::vector<std::unique_ptr<Reader>> readers)
      : context_(std::move(context)), name_(readers.front()->name()), readers_(std::move(readers)) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    constexpr std::size_t run_length = 4096;
    if (interrupt_requested()) throw Interrupted();
    if (next_ == order_.size()) sort_execution();
    if (order_.empty()) return false;
    auto details = std::make_shared<SortedDetails>();
    details->runs = runs_;
    for (; next_ < order_.size() && details->events.size() < run_length; ++next_) {
      details->events.push_back(held_[order_[next_]]);
    }
    gather(details->events, records);
    records.details = std::move(details);
    records.ends_execution = next_ == order_.size() && !readers_.empty();
    return true;
  }

 private:
  // Reads up to the end of an execution; false if the reader has no more after it.
  bool hold_execution(Reader& reader) {
    for (Records records; reader.read(records); records = {}) {
      Run& run = runs_->emplace_back(Run{std::move(records), {}});
      run.index_ids();
      const auto number = static_cast<std::uint32_t>(runs_->size() - 1);
      for (std::uint32_t event = 0; event < run.records.count; ++event) held_.push_back({number, event});
      if (run.records.ends_execution) return true;
    }
    return false;
  }

  void sort_execution() {
    runs_ = std::make_shared<Runs>();
    held_.clear();
    order_.clear();
    next_ = 0;
    for (auto& reader : readers_) {
      if (!hold_execution(*reader)) reader.reset();
    }
    std::erase(readers_, nullptr);
    const ReadOptions& options = context_->options;
    SortKeys keys(
        options.sort_by[0], options.date_order,
        [&](std::size_t key) {
          Origin origin = (*runs_)[held_[key].run].records.details->origin(held_[key].event);
          return Location{std::move(origin.file), origin.line};
        },
        options.time_format);
    const std::size_t column = context_->plan.fields;
    bool has_keys = false;
    for (const auto [run, event] : held_) {
      const std::span<const Id> ids = (*runs_)[run].ids(column, event);
      keys.add(ids.empty() ? std::string_view() : (*runs_)[run].records.ids[column].text(ids[0]));
      has_keys |= !ids.empty();
    }
    if (!has_keys && !held_.empty()) {
      const auto near = nearest_spelling(options.sort_by[0], context_->observations.field_names);
      throw Error({name_}, "no event has a field " + quote(options.sort_by[0]) + " to sort by",
                  near ? "did you mean " + quote(*near) + "?"
                       : "give --sort-by the field's name as the file spells it");
    }
    order_ = keys.order(context_->observations);
  }

  void gather(const std::vector<Held>& events, Records& records) const {
    const Plan& plan = context_->plan;
    records.count = events.size();
    records.tests.reset(plan.tests.size(), events.size());
    records.ids.resize(plan.fields);
    for (IdColumn& column : records.ids) column.clear();
    for (std::uint32_t place = 0; place < events.size(); ++place) {
      const Run& run = (*runs_)[events[place].run];
      const std::uint32_t event = events[place].event;
      for (std::size_t test = 0; test < plan.tests.size(); ++test) {
        records.tests.set(test, place, run.records.tests.get(test, event));
      }
      for (std::size_t field = 0; field < plan.fields; ++field) {
        for (const Id& id : run.ids(field, event))
          records.ids[field].add(place, run.records.ids[field].text(id));
      }
    }
  }

  SharedContext context_;
  std::string name_;
  std::vector<std::unique_ptr<Reader>> readers_;  ///< Those that may have more.
  std::shared_ptr<Runs> runs_;
  std::vector<Held> held_;
  std::vector<std::size_t> order_;
  std::size_t next_ = 0;
};

}  // namespace

std::unique_ptr<Reader> read_sorted(SharedContext context, std::vector<std::unique_ptr<Reader>> readers,
                                    Reopen) {
  return std::make_unique<Sorter>(std::move(context), std::move(readers));
}

}  // namespace hearsay::log

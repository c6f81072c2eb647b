#include "log/sort/merge.h"

#include <algorithm>
#include <tuple>

#include "log/rows.h"

namespace hearsay::log {
namespace {

struct MergedDetails final : Details {
  struct Event {
    std::uint32_t run = 0;
    std::uint32_t number = 0;  ///< In that run.
  };

  Origin origin(std::size_t event) const override { return run_of(event).origin(events[event].number); }
  Position position(std::size_t event) const override { return run_of(event).position(events[event].number); }
  FieldTexts fields(std::size_t event) const override { return run_of(event).fields(events[event].number); }
  const Details& run_of(std::size_t event) const { return *runs[events[event].run]; }

  std::vector<std::shared_ptr<const Details>> runs;
  std::vector<Event> events;
};

class FileMerger final : public Reader {
 public:
  FileMerger(SharedContext context, std::vector<std::unique_ptr<Reader>> readers, SortFields fields)
      : context_(std::move(context)), fields_(std::move(fields)), files_(readers.size()) {
    for (std::size_t file = 0; file < files_.size(); ++file) files_[file].reader = std::move(readers[file]);
    for (File& file : files_) spent_.push_back(&file);
  }

  const std::string& name() const override { return files_.front().reader->name(); }

  // A run ends where that of one file does, so that it holds on to at most one run of each.
  bool read(Records& records) override {
    constexpr std::size_t run_length = 4096;
    start_rows(records, context_->plan.tests.size(), context_->plan.fields, run_length);
    const auto details = std::make_shared<MergedDetails>();
    records.details = details;
    if (!read_next_runs(records)) return true;
    for (File& file : files_) file.run.reset();
    while (!heap_.empty() && spent_.empty() && records.count < run_length) {
      std::ranges::pop_heap(heap_, is_later);
      File& file = *heap_.back();
      heap_.pop_back();
      if (!file.run) {
        file.run = details->runs.size();
        details->runs.push_back(file.records.details);
      }
      details->events.push_back({*file.run, file.next});
      append_row(records, file.records, file.next);
      if (++file.next == file.records.count) {
        spent_.push_back(&file);
      } else {
        offer_next(file);
      }
    }
    return records.count != 0 || !records.ignored_times.ids.empty();
  }

 private:
  struct File {
    std::unique_ptr<Reader> reader;
    Records records;
    std::uint32_t next = 0;
    std::string key;                   ///< Of event `next`.
    std::optional<std::uint32_t> run;  ///< The place of its details in those being made.
  };

  static bool is_later(const File* a, const File* b) { return std::tie(a->key, a) > std::tie(b->key, b); }

  /// False if a run had no event, and `records` should pass on its ignored times before more are read.
  bool read_next_runs(Records& records) {
    for (; !spent_.empty(); spent_.pop_back()) {
      File& file = *spent_.back();
      if (!file.reader->read(file.records)) continue;
      append_ignored_times(records, file.records);
      if (file.records.count == 0) return false;
      file.next = 0;
      offer_next(file);
    }
    return true;
  }

  void offer_next(File& file) {
    const Locate locate = [&] { return location_of(*file.records.details, file.next); };
    fields_.make_key(fields_.texts_of(file.records, file.next), &file - files_.data(), locate, key_);
    if (key_ < file.key) {
      throw Error(locate(), "the file changed while it was being sorted",
                  "check a copy that is not being written");
    }
    file.key.swap(key_);
    heap_.push_back(&file);
    std::ranges::push_heap(heap_, is_later);
  }

  SharedContext context_;
  SortFields fields_;
  std::vector<File> files_;
  std::vector<File*> heap_;
  std::vector<File*> spent_;  ///< Those whose next run has yet to be read.
  std::string key_;
};

// Values are read as the log's first run suggests. The caller checks that the rest did not say otherwise.
bool is_in_order(Reader& reader, std::size_t file, SortFields& fields, Observations& observations) {
  std::string previous;
  std::string key;
  const Locate nowhere = [] { return Location(); };
  for (Records records; reader.read(records);) {
    if (records.ends_execution) return false;
    for (std::size_t event = 0; event < records.count; ++event)
      fields.note(fields.texts_of(records, event), file);
    if (records.count != 0 && !fields.makes_keys()) fields.settle(observations);
    for (std::size_t event = 0; event < records.count; ++event) {
      fields.make_key(fields.texts_of(records, event), file, nowhere, key);
      if (key < previous) return false;
      previous.swap(key);
    }
  }
  return true;
}

}  // namespace

std::optional<SortFields> survey_ordered_files(const Context& context, const Reopen& reopen) {
  Observations unused;
  try {
    const std::vector<std::unique_ptr<Reader>> readers = reopen(unused);
    SortFields fields(context, readers.size());
    for (std::size_t file = 0; file < readers.size(); ++file) {
      if (!is_in_order(*readers[file], file, fields, unused)) return std::nullopt;
    }
    if (!fields.is_settled()) return std::nullopt;
    fields.settle(context.observations);
    return fields;
  } catch (const Error&) {
    return std::nullopt;  // Sorting meets the fault again and reports it, unless later values settle it.
  }
}

std::unique_ptr<Reader> merge_ordered_files(SharedContext context,
                                            std::vector<std::unique_ptr<Reader>> readers, SortFields fields) {
  return std::make_unique<FileMerger>(std::move(context), std::move(readers), std::move(fields));
}

}  // namespace hearsay::log

// No key can be made before all values of its field have been seen. So an execution's rows are first stored
// as they come, then given their keys, and then sorted; each step uses the disk once its memory is full.
#include "log/sort/sort.h"

#include "base/external_sort.h"
#include "base/interrupt.h"
#include "log/sort/direction.h"
#include "log/sort/merge.h"
#include "log/sort/stored_rows.h"

namespace hearsay::log {
namespace {

/// Shares of Limits::sort_bytes, in eighths.
enum SortShare : std::size_t { descriptions_share = 2, rows_share = 1, ignored_share = 1, sorting_share = 4 };

SpillOptions spill_options(const Context& context, SortShare share) {
  const Limits& limits = context.options.limits;
  return {limits.sort_bytes / 8 * share, limits.file_bytes, "the log that is being sorted",
          "raise --max-sort-bytes"};
}

class SortedExecution {
 public:
  /// Reads each reader to the end of its execution, and resets those that have no more.
  SortedExecution(const Context& context, const std::string& name,
                  std::vector<std::unique_ptr<Reader>>& readers)
      : context_(context),
        store_(std::make_shared<RowStore>(spill_options(context, descriptions_share),
                                          context.plan.tests.size(), context.plan.fields)),
        fields_(context, readers.size()),
        ignored_times_(spill_options(context, ignored_share)),
        sorted_(spill_options(context, sorting_share)) {
    SpillFile rows(spill_options(context, rows_share));
    std::vector<DirectionCheck> directions(readers.size(), DirectionCheck(context.alphabet));
    std::vector<std::uint64_t> starts = {0};
    for (std::size_t file = 0; file < readers.size(); ++file) {
      if (!store_rows(*readers[file], file, rows, directions[file])) readers[file].reset();
      starts.push_back(rows.size());
    }
    if (rows.size() != 0) fields_.check_presence(name);
    fields_.settle(context.observations);
    for (std::size_t file = 0; file < readers.size(); ++file) {
      add_keys(SpillCursor(rows, starts[file], starts[file + 1]), file, directions[file]);
    }
    next_ = sorted_.next();
    ignored_.emplace(ignored_times_, 0, ignored_times_.size());
    has_ignored_ = ignored_->next(next_ignored_);
  }

  bool has_more() const { return next_ != nullptr || has_ignored_; }

  // Ignored times come last, lest one seem to pass a deadline early.
  void read(Records& records) {
    constexpr std::size_t run_length = 4096;
    store_->start(records, run_length);
    for (; next_ != nullptr && records.count < run_length; next_ = sorted_.next()) {
      store_->append(records, next_->value);
    }
    while (next_ == nullptr && has_ignored_ && records.ignored_times.ids.size() < run_length) {
      records.ignored_times.add(0, next_ignored_);
      has_ignored_ = ignored_->next(next_ignored_);
    }
  }

 private:
  /// Each entry is the texts of the keys and then the row. False if the reader has no further execution.
  bool store_rows(Reader& reader, std::size_t file, SpillFile& rows, DirectionCheck& direction) {
    std::string entry;
    for (Records records; reader.read(records);) {
      for (std::size_t event = 0; event < records.count; ++event) {
        const KeyTexts& texts = fields_.texts_of(records, event);
        fields_.note(texts, file);
        direction.note_event(records, event, texts);
        entry.clear();
        for (const std::string_view text : texts) append_sized(entry, text);
        store_->write(records, event, entry);
        rows.append_entry(entry);
      }
      for (const Id& id : records.ignored_times.ids)
        ignored_times_.append_entry(records.ignored_times.text(id));
      if (records.ends_execution) return true;
    }
    return false;
  }

  void add_keys(SpillCursor rows, std::size_t file, DirectionCheck& direction) {
    KeyTexts texts(context_.options.sort_by.size());
    std::string key;
    std::string_view row;
    const Locate locate = [&] { return store_->location(row); };
    while (rows.next(row)) {
      if (interrupt_requested()) throw Interrupted();
      for (std::string_view& text : texts) text = take_sized(row);
      fields_.make_key(texts, file, locate, key);
      direction.note_key(key);
      sorted_.add(key, row);
    }
    direction.warn(context_.observations);
  }

  const Context& context_;
  std::shared_ptr<RowStore> store_;
  SortFields fields_;
  SpillFile ignored_times_;
  ExternalSort sorted_;
  const ExternalSort::Entry* next_ = nullptr;
  std::optional<SpillCursor> ignored_;
  std::string_view next_ignored_;
  bool has_ignored_ = false;
};

class Sorter final : public Reader {
 public:
  Sorter(SharedContext context, std::vector<std::unique_ptr<Reader>> readers, Reopen reopen)
      : context_(std::move(context)),
        name_(readers.front()->name()),
        readers_(std::move(readers)),
        reopen_(std::move(reopen)) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    if (interrupt_requested()) throw Interrupted();
    if (reopen_) {
      if (std::optional<SortFields> fields = survey_ordered_files(*context_, std::exchange(reopen_, {}))) {
        merged_ = merge_ordered_files(context_, std::exchange(readers_, {}), *std::move(fields));
      }
    }
    if (merged_) return merged_->read(records);
    if (!execution_) {
      if (readers_.empty()) return false;
      execution_.emplace(*context_, name_, readers_);
      std::erase(readers_, nullptr);
      if (readers_.empty() && !execution_->has_more()) {
        execution_.reset();
        return false;
      }
    }
    execution_->read(records);
    if (!execution_->has_more()) execution_.reset();
    records.ends_execution = !execution_ && !readers_.empty();
    return true;
  }

 private:
  SharedContext context_;
  std::string name_;
  std::vector<std::unique_ptr<Reader>> readers_;  ///< Those that may have more.
  Reopen reopen_;
  std::unique_ptr<Reader> merged_;
  std::optional<SortedExecution> execution_;
};

}  // namespace

std::unique_ptr<Reader> read_sorted(SharedContext context, std::vector<std::unique_ptr<Reader>> readers,
                                    Reopen reopen) {
  return std::make_unique<Sorter>(std::move(context), std::move(readers), std::move(reopen));
}

}  // namespace hearsay::log

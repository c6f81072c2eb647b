#include "log/formats/json/wrapped.h"

#include "base/text.h"
#include "log/formats/json/record_finder.h"
#include "log/formats/reports.h"

namespace hearsay::log {
namespace {

class RecordFilter final : public Source {
 public:
  RecordFilter(std::unique_ptr<Input> below, std::shared_ptr<RecordFinder> finder)
      : below_(std::move(below)), finder_(std::move(finder)) {}

  std::size_t read(char* into, std::size_t most) override {
    while (taken_ == records_.size()) {
      if (bad_) throw located(*bad_, {below_->name(), finder_->line()});
      records_.clear();
      taken_ = 0;
      const std::size_t got = below_->read(into, most);
      if (got == 0) return 0;
      try {
        finder_->scan({into, got}, records_);
      } catch (BadRecord& bad) {
        bad_ = std::move(bad);
      }
    }
    const std::size_t got = records_.copy(into, most, taken_);
    taken_ += got;
    return got;
  }

 private:
  std::unique_ptr<Input> below_;
  std::shared_ptr<RecordFinder> finder_;
  std::string records_;
  std::size_t taken_ = 0;
  std::optional<BadRecord> bad_;  ///< Waits until the records before it have been read.
};

/// Reports at the end what the filter noticed, which may have run on another thread.
class WrappedReader final : public Reader {
 public:
  WrappedReader(SharedContext context, std::unique_ptr<Reader> reader, std::shared_ptr<RecordFinder> finder)
      : context_(std::move(context)), reader_(std::move(reader)), finder_(std::move(finder)) {}

  const std::string& name() const override { return reader_->name(); }

  bool read(Records& records) override {
    if (reader_->read(records)) return true;
    if (const std::shared_ptr<RecordFinder> finder = std::exchange(finder_, nullptr)) report(*finder);
    return false;
  }

 private:
  void report(const RecordFinder& finder) const {
    const std::string path = quote(context_->options.records);
    const OddLines& odd = finder.passed_over();
    if (finder.is_inside_document()) {
      context_->observations.note_cut_off({{name(), finder.line()},
                                           "the log is cut off inside a JSON document",
                                           last_record_cut_off().remedy});
    }
    if (odd.lines == 0) return;
    if (!finder.has_found_path()) {
      throw Error({name(), odd.first_line}, "the log has no field " + path + " to take records from",
                  finder.longest_list().empty()
                      ? "it has no list of objects; each document may be a record itself"
                      : "its longest list of objects is " + quote(finder.longest_list()));
    }
    context_->observations.warnings.push_back({{name(), odd.first_line},
                                               "skipped " + counted(odd.lines, "line") +
                                                   " where no document with " + path +
                                                   " begins; this is the first",
                                               "any event in them was not checked"});
  }

  SharedContext context_;
  std::unique_ptr<Reader> reader_;
  std::shared_ptr<RecordFinder> finder_;
};

}  // namespace

std::unique_ptr<Reader> read_wrapped(SharedContext context, std::unique_ptr<Input> input,
                                     std::shared_ptr<const Format> objects) {
  const ReadOptions& options = context->options;
  auto finder =
      std::make_shared<RecordFinder>(options.records, options.limits.nesting, options.skip_bad_lines);
  input->filter<RecordFilter>(finder);
  std::unique_ptr<Reader> reader = read_in_chunks(context, std::move(input), std::move(objects));
  return std::make_unique<WrappedReader>(std::move(context), std::move(reader), std::move(finder));
}

}  // namespace hearsay::log

#include "log/sequence.h"

namespace hearsay::log {
namespace {

/// For a run with no event.
struct FileDetails final : Details {
  explicit FileDetails(std::string name) : file(std::move(name)) {}
  Origin origin(std::size_t /*event*/) const override { return {file}; }
  Position position(std::size_t /*event*/) const override { return {file}; }
  FieldTexts fields(std::size_t /*event*/) const override { return {}; }

  std::string file;
};

class Sequence final : public Reader {
 public:
  Sequence(SharedContext context, std::string name, NextReader next)
      : context_(std::move(context)), name_(std::move(name)), next_(std::move(next)) {}

  const std::string& name() const override { return name_; }

  bool read(Records& records) override {
    if (!std::exchange(started_, true)) reader_ = next_();
    while (reader_ != nullptr) {
      if (reader_->read(records)) return true;
      std::string ended = reader_->name();
      reader_.reset();
      reader_ = next_();
      if (reader_ == nullptr || !context_->options.each) continue;
      Collector(context_->plan).finish(records);
      records.details = std::make_shared<FileDetails>(std::move(ended));
      records.ends_execution = true;
      return true;
    }
    return false;
  }

 private:
  SharedContext context_;
  std::string name_;
  NextReader next_;
  std::unique_ptr<Reader> reader_;
  bool started_ = false;
};

}  // namespace

std::unique_ptr<Reader> read_in_sequence(SharedContext context, std::string name, NextReader next) {
  return std::make_unique<Sequence>(std::move(context), std::move(name), std::move(next));
}

}  // namespace hearsay::log

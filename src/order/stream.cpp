// The order in which one process reads its files: a file that is not stuck if there is one, and of those the
// one that is least ahead of the others. So memory follows the messages in flight.
#include "order/stream.h"

#include <algorithm>
#include <numeric>
#include <utility>

#include "log/observations.h"
#include "order/merger.h"
#include "order/projection.h"

namespace hearsay::order {
namespace {

std::vector<std::string> names_of(const std::vector<std::unique_ptr<log::Reader>>& readers) {
  std::vector<std::string> names;
  names.reserve(readers.size());
  for (const auto& reader : readers) names.push_back(reader->name());
  return names;
}

class FileStream final : public Stream {
 public:
  FileStream(const Alphabet& alphabet, std::vector<std::unique_ptr<log::Reader>> readers,
             const OrderOptions& options)
      : alphabet_(alphabet),
        options_(options),
        merger_(alphabet, names_of(readers), options),
        file_order_(readers.size()) {
    std::iota(file_order_.begin(), file_order_.end(), 0);
    // Which send of a reused id is in flight must not depend on the order in which the files were named.
    if (std::ranges::any_of(alphabet.channels, &Channel::unicast))
      std::ranges::stable_sort(
          file_order_, {}, [&](std::uint32_t file) -> const std::string& { return readers[file]->name(); });
    for (auto& reader : readers) files_.push_back({std::move(reader)});
    closing_.tests.reset(alphabet.tests.size(), 0);
    closing_.on.reset(alphabet.processes.size(), 0);
    closing_.families.resize(alphabet.families.size());
    closing_.channels.resize(alphabet.channels.size());
    if (!ValueFields(alphabet).empty()) closing_.values.resize(alphabet.fields.size());
    closing_.details = &no_events_;
    closing_.ends_execution = true;
  }

  const Batch* next() override {
    if (closed_ && !start_execution()) return nullptr;
    while (true) {
      if (const Batch* batch = merger_.next()) return batch;
      if (const std::optional<std::uint32_t> file = file_to_read()) {
        merger_.has_events(*file) ? merger_.force(*file) : read(*file);
        continue;
      }
      WaitingRoom& room = merger_.room();
      if (room.size() == 0) break;
      room.give_up_on_all();
      if (!room.has_ready()) room.refuse_stuck(cut(), options_.is_sorted);
    }
    closed_ = true;
    keep_least(guess_, merger_.messages().find_guess());
    if (std::ranges::all_of(files_, &File::ended)) warn_of_guess();
    note_slots(merger_.lifelines(), merger_.messages(), closing_);
    return &closing_;
  }

  std::string member_name(std::uint32_t family, std::uint32_t slot) const override {
    return merger_.lifelines().member_name(family, slot);
  }

  std::uint64_t missing_sends() const override { return merger_.messages().dropped_receives(); }

 private:
  struct File {
    std::unique_ptr<log::Reader> reader;
    bool ends_execution = false;  ///< With the chunk that was read last.
    bool ended = false;
  };

  std::optional<Location> cut() const {
    const log::Observations* observations = options_.observations;
    if (observations == nullptr || !observations->cut_off) return std::nullopt;
    return observations->cut_off->location();
  }

  void warn_of_guess() const {
    if (guess_ && options_.observations != nullptr)
      options_.observations->warn_once("guessed pairing",
                                       pairing_is_guessed(alphabet_, *guess_, options_.allow_missing_sends));
  }

  bool start_execution() {
    if (std::ranges::all_of(files_, &File::ended)) return false;
    for (File& file : files_) file.ends_execution = false;
    merger_.clear();
    closed_ = false;
    return true;
  }

  std::optional<std::uint32_t> file_to_read() {
    std::optional<std::uint32_t> best;
    std::pair<bool, std::size_t> best_rank;
    for (const std::uint32_t file : file_order_) {
      if ((files_[file].ended || files_[file].ends_execution) && !merger_.has_events(file)) continue;
      const std::pair rank{merger_.is_stuck(file),
                           merger_.room().size(file) + merger_.messages().in_flight(file)};
      if (!best || rank < best_rank) {
        best = file;
        best_rank = rank;
      }
    }
    return best;
  }

  void read(std::uint32_t file) {
    merger_.retire(file);
    files_[file].ended = !files_[file].reader->read(records_);
    if (files_[file].ended) return;
    files_[file].ends_execution = records_.ends_execution;
    if (records_.count == 0) return;
    merger_.start(file, merger_.resolve(file, records_));
    if (files_.size() == 1) merger_.force(file);
  }

  const Alphabet& alphabet_;
  OrderOptions options_;
  std::vector<File> files_;
  Merger merger_;
  std::vector<std::uint32_t> file_order_;  ///< Settles ties.
  log::Records records_;
  Selection no_events_;
  Batch closing_;
  bool closed_ = false;
  std::optional<MessageName> guess_;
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
  return std::make_unique<FileStream>(alphabet, std::move(readers), options);
}

}  // namespace hearsay::order

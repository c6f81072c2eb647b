// Events as bytes, for sorting on disk. A row has what the check needs. What only reports need, above all the
// record's text, is stored apart and never moves; the row says where it lies.
#pragma once

#include <deque>
#include <memory>
#include <string>
#include <vector>

#include "base/spill_file.h"
#include "log/records.h"

namespace hearsay::log {

/// Appends the text after its size.
void append_sized(std::string& bytes, std::string_view text);
std::string_view take_sized(std::string_view& bytes);

class RowStore : public std::enable_shared_from_this<RowStore> {
 public:
  RowStore(SpillOptions options, std::size_t tests, std::size_t fields)
      : descriptions_(std::move(options)), tests_(tests), fields_(fields) {}

  /// Appends the event's row to `bytes`. A run's events must come in order.
  void write(const Records& records, std::size_t event, std::string& bytes);

  /// Empties the records, and makes room for `most` rows.
  void start(Records& records, std::size_t most);
  /// Adds a row to the records that were started last.
  void append(Records& records, std::string_view row);
  Location location(std::string_view row) const;

 private:
  /// What describes the events of a file, or of a run that stays in memory.
  struct Source {
    std::shared_ptr<const Unpacker> unpacker;
    std::shared_ptr<const Details> held;
    std::string file;
  };
  /// A row's first bytes.
  struct Address {
    std::uint64_t offset = 0;  ///< In `descriptions_`, or the event's number in its held run.
    std::uint64_t ordinal = 0;
    std::uint32_t size = 0;
    std::uint32_t source = 0;
  };
  class StoredDetails;

  void note_source(const Records& records);
  static Address take_address(std::string_view& row);
  /// The event's details, and its number in them.
  std::pair<std::shared_ptr<const Details>, std::size_t> load(const Address& address) const;

  SpillFile descriptions_;
  std::size_t tests_;
  std::size_t fields_;
  std::deque<Source> sources_;
  std::string description_;
  std::vector<Address>* addresses_ = nullptr;  ///< Of the records that were started last.
};

}  // namespace hearsay::log

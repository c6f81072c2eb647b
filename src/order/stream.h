// The way into causal ordering: readers in, batches out.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "alphabet/alphabet.h"
#include "hearsay/limits.h"
#include "log/records.h"
#include "order/batch.h"

namespace hearsay::log {
struct Observations;
}

namespace hearsay::order {

struct OrderOptions {
  bool allow_missing_sends = false;
  /// For `--projection`, the process whose events each reader holds; else empty.
  std::vector<std::uint32_t> projections;
  Limits limits;
  bool is_sorted = false;  ///< By `--sort-by`, which errors then blame for a cycle.
  /// Those of the readers. They tell of a file that is cut off, and take the stream's warnings. May be null.
  log::Observations* observations = nullptr;
};

class Stream {
 public:
  virtual ~Stream() = default;

  /// The next batch, valid until the next call; null at the end. The last batch has `ends_execution`.
  /// Events that are ready are handed over before a reader is asked for more, and before any Error.
  virtual const Batch* next() = 0;

  /// The id of a member that is live or ended in the current batch; ids of a combination are joined by ", ".
  virtual std::string member_name(std::uint32_t family, std::uint32_t slot) const = 0;

  /// Receives dropped so far by `allow_missing_sends`.
  virtual std::uint64_t missing_sends() const = 0;
};

/// The alphabet must outlive the stream.
std::unique_ptr<Stream> open_stream(const Alphabet& alphabet,
                                    std::vector<std::unique_ptr<log::Reader>> readers,
                                    const OrderOptions& options);

}  // namespace hearsay::order

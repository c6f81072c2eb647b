// One trace that arrives in causal order: its members, its messages and their rows. A Monitor's whole memory.
#pragma once

#include <cstdint>
#include <memory>

#include "api/compiled.h"
#include "order/chunk.h"
#include "order/lifelines.h"
#include "order/messages.h"
#include "run/runner.h"
#include "serial/bytes.h"

namespace hearsay::api {

class Trace {
 public:
  /// The spec must outlive the trace.
  explicit Trace(const Compiled& spec);
  Trace(const Trace&) = delete;
  Trace& operator=(const Trace&) = delete;

  /// Borrows the records' tests for the length of the call.
  Verdicts run(log::Records& records);
  std::vector<Final> finals();
  std::uint64_t events() const { return events_; }
  void reset();

  void save(serial::ByteWriter& out);
  /// For a new trace, which is of no use if this throws.
  void load(serial::ByteReader& in);

 private:
  class Numbering;

  void check_intact() const;
  void deliver_messages();
  order::IdTable& ids(Carrier carrier);
  void load_row(serial::ByteReader& in, Carrier carrier, std::uint32_t slot);

  const Compiled& spec_;
  order::Lifelines lifelines_;
  order::Messages messages_;
  run::Runner runner_;
  order::Chunk chunk_;
  std::uint64_t events_ = 0;
  bool broken_ = false;
};

}  // namespace hearsay::api

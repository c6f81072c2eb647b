// What a log with vector clocks adds to its rows: a causal order, and the fields `send` and `recv`.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "log/formats/shiviz/clocks.h"
#include "log/formats/table.h"

namespace hearsay::log {

class ClockMessages {
 public:
  using Execution = std::vector<Table::Row>;
  using StampOf = std::function<Stamp(const Table::Row& row)>;

  /// The statements with which a spec takes this order.
  static std::vector<std::string_view> order_statements() {
    return {"family host", "channel msg from .send to .recv"};
  }

  /// Makes the executions the table's rows, each in a causal order. --sort-by decides only what the clocks
  /// leave open.
  void arrange(const SharedContext& context, const std::shared_ptr<Table>& table,
               std::vector<Execution> executions, const StampOf& stamp_of);

  /// Appends the row's `send` and `recv`, if it has them.
  void describe(const Table::Row& row, Values& values) const;

 private:
  struct Links {
    std::string sent;
    std::vector<std::size_t> senders;
  };

  std::vector<Links> links_;  ///< By Row::data.
};

}  // namespace hearsay::log

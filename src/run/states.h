// The rows of every process, member and message of one trace. Both engines work on these.
#pragma once

#include <cstdint>
#include <vector>

#include "order/batch.h"
#include "run/layout.h"
#include "run/row_access.h"

namespace hearsay::run {

/// One carrier's rows, by slot. A process and the log have just slot 0.
struct RowTable {
  std::size_t words = 0;  ///< In each row.
  std::size_t slots = 0;
  std::vector<Word> data;

  Word* row(std::size_t slot) { return data.data() + slot * words; }
  const Word* row(std::size_t slot) const { return data.data() + slot * words; }
  /// New rows are zeros. Moves the rows.
  void grow(std::size_t least_slots);
};

class States {
 public:
  States(const Alphabet& alphabet, const Layout& layout);

  RowTable& operator[](Carrier carrier) { return tables_[layout_.number(carrier)]; }
  const RowTable& operator[](Carrier carrier) const { return tables_[layout_.number(carrier)]; }

  void make_room(const order::Batch& batch);
  /// Back to the empty trace.
  void clear();

 private:
  const Layout& layout_;
  std::vector<RowTable> tables_;
  std::size_t processes_;
};

/// Goes through a batch's events in order, and finds the rows that each touches.
class RowFinder {
 public:
  void start(const order::Batch& batch, States& states);
  const std::vector<RowAccess>& next();

 private:
  void take(const std::vector<order::Link>& links, std::size_t& cursor, RowAccess access);

  const order::Batch* batch_ = nullptr;
  States* states_ = nullptr;
  std::uint32_t event_ = 0;
  std::vector<std::size_t> cursors_;
  std::vector<RowAccess> accesses_;
};

}  // namespace hearsay::run

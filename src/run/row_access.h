// All that an event may touch: the states of its own lifelines and messages.
#pragma once

#include "alphabet/alphabet.h"

namespace hearsay::run {

/// A lifeline is read and written, a message received is read, and one sent is written.
/// The closing event only reads. One row may be both received and sent, when a slot is reused.
struct RowAccess {
  Carrier carrier;
  Word* row = nullptr;  ///< Layout::words(carrier) words.
  bool reads = true;
  bool writes = true;
};

}  // namespace hearsay::run

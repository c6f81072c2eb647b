// The cascade at one kind of event, as straight-line C. With the action known, the tests and the locations
// are constants, and the stages of other processes drop out: what is left touches the participants alone.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "cascade/cascade.h"
#include "emit/c/block.h"

namespace hearsay::emit {

/// Where the stages' state and tables are in the generated code.
struct CLayout {
  CLayout(const cascade::Cascade& cascade, std::string name_prefix,
          const std::vector<std::string>& process_suffixes);

  std::size_t bytes(std::uint32_t process) const { return (bits[process].size() + 7) / 8; }
  std::string table_name(std::uint32_t stage) const { return prefix + "_table" + std::to_string(stage); }

  std::string prefix;
  std::vector<std::string> parameters;           ///< For each process, the pointer to its state.
  std::vector<std::vector<std::uint32_t>> bits;  ///< For each process, the output wire behind each bit.
};

/// The array of a table or lookup stage. No value of the state's bits can index past it.
std::string c_table(const cascade::Cascade& cascade, const CLayout& layout, std::uint32_t stage);

class CEvent {
 public:
  /// With no action, the closing event. Gossip is read from an array `answers`.
  CEvent(const cascade::Cascade& cascade, const CLayout& layout, const Action* action);

  /// Statements that set `result.ARRAY[k]` to signal k and `result.SUMMARY` to their OR or their AND, and
  /// that move the participants' states on.
  std::string statements(std::span<const cascade::Signal> signals, const std::string& array,
                         const std::string& summary, bool conjunction);

 private:
  using Value = CBlock::Value;

  Value value(cascade::Signal signal) const { return values_[signal.wire()].inverted_if(signal.inverted()); }
  Value evaluate(std::uint32_t index);
  void run(std::uint32_t stage_index);
  void look_up(std::uint32_t stage_index, std::span<const Value> index, Value* results);

  const cascade::Cascade& cascade_;
  const CLayout& layout_;
  const Action* action_;
  std::vector<bool> takes_part_;
  CBlock block_;
  std::vector<Value> values_;  ///< By wire.
  std::vector<Value> next_;    ///< By output wire: the new value of its state bit.
};

}  // namespace hearsay::emit

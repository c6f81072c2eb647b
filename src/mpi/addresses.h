// Lists of receives, each known by its rank and its slot there. Most lists have one at most.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "order/id_table.h"

namespace hearsay::mpi {

struct Address {
  std::uint32_t rank = order::no_slot;
  std::uint32_t slot = 0;

  bool exists() const { return rank != order::no_slot; }
};

struct AddressList {
  Address first;
  std::uint32_t rest = order::no_slot;  ///< In the pool.

  bool empty() const { return !first.exists(); }
};

class AddressPool {
 public:
  void push(AddressList& list, Address address) {
    if (!list.empty()) {
      if (free_ == order::no_slot) {
        free_ = static_cast<std::uint32_t>(cells_.size());
        cells_.emplace_back();
      }
      const std::uint32_t cell = std::exchange(free_, cells_[free_].rest);
      cells_[cell] = list;
      list.rest = cell;
    }
    list.first = address;
  }

  /// The one that was pushed last.
  Address pop(AddressList& list) {
    const AddressList old = list;
    list = old.rest == order::no_slot ? AddressList{} : cells_[old.rest];
    if (old.rest != order::no_slot) cells_[old.rest].rest = std::exchange(free_, old.rest);
    return old.first;
  }

 private:
  std::vector<AddressList> cells_;
  std::uint32_t free_ = order::no_slot;
};

}  // namespace hearsay::mpi

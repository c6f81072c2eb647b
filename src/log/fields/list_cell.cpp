#include "log/fields/list_cell.h"

#include <algorithm>

#include "log/fields/embedded.h"

namespace hearsay::log {

bool looks_like_list(std::string_view cell) {
  const auto has = [&](char c) { return cell.find(c) != std::string_view::npos; };
  // Not "[INFO] took [3 ms]", nor an object, nor a GUID in braces, nor "(none)".
  if (cell.starts_with('[') && cell.ends_with(']')) {
    return cell.find(']') + 1 == cell.size() || cell.find('[', 1) < cell.find(']');
  }
  if (cell.starts_with('{') && cell.ends_with('}')) return has(',') && !has(':');
  return cell.ends_with(')') && (cell.starts_with("array([") || (cell.starts_with('(') && has(',')));
}

bool ListCell::read(std::string_view cell) {
  constexpr std::size_t deepest = 3;  // As in frozenset({np.int64(7)}).
  texts_.clear();
  return read_embedded(cell, deepest, values_, texts_) == Embedded::read &&
         values_[0].kind == Value::Kind::list &&
         std::all_of(values_.begin() + 1, values_.end(),
                     [](const Value& value) { return value.is_scalar(); });
}

}  // namespace hearsay::log

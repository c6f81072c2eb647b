// The keys of the JSON document with which a log begins. They tell the kinds of JSON apart, wherever they
// stand among the other keys, and whatever the strings around them say.
#pragma once

#include <cstddef>
#include <map>
#include <string>
#include <string_view>

#include "log/input/source.h"

namespace hearsay::log {

class JsonOutline {
 public:
  /// Lengthens the head until it holds the first object, or `most_bytes`. Lists around it are passed over.
  JsonOutline(Input& input, std::size_t most_bytes);

  /// A path is keys joined by '/', through objects and lists alike, as in "data/spans".
  bool has(std::string_view path) const { return first_bytes_.contains(path); }
  bool has_list(std::string_view path) const { return begins_with(path, '['); }
  bool has_object(std::string_view path) const { return begins_with(path, '{'); }

  bool is_in_list() const { return is_in_list_; }
  /// The position in the head just after the object; 0 if it does not end there.
  std::size_t end() const { return end_; }

 private:
  bool begins_with(std::string_view path, char byte) const;
  void scan(std::string_view text);

  std::map<std::string, char, std::less<>> first_bytes_;  ///< Of the first value at each path.
  bool is_in_list_ = false;
  std::size_t end_ = 0;
};

}  // namespace hearsay::log

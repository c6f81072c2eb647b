#pragma once

#include <cstdint>
#include <stdexcept>
#include <string>

namespace hearsay {

/// A place in a spec or a log. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::string file;
  std::uint64_t line = 0;
  std::uint32_t column = 0;
  std::string excerpt;  ///< The line and a caret under it, ready to print; may be empty.
};

/// Bad input, or a limit reached. what() gives the place, the cause and the remedy, safe for a terminal.
class Error : public std::runtime_error {
 public:
  Error(Location location, std::string cause, std::string remedy);
  Error(std::string cause, std::string remedy);

  const Location& location() const { return location_; }
  const std::string& cause() const { return cause_; }
  const std::string& remedy() const { return remedy_; }

 private:
  Location location_;
  std::string cause_;
  std::string remedy_;
};

}  // namespace hearsay

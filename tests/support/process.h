// Runs programs as a user would, in a folder that is removed afterwards.
#pragma once

#include <string>

namespace hearsay::testing {

struct Outcome {
  int status = 0;
  std::string out;
  std::string err;
};

std::string source_dir();
std::string binary_dir();
std::string read_file(const std::string& path);

class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name) const { return folder_ + "/" + name; }
  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& content) const;
  /// Runs a bash command in the folder, with the built programs on PATH and an empty standard input.
  Outcome run(const std::string& command) const;

 private:
  std::string folder_;
};

inline bool contains(const std::string& text, const std::string& part) {
  return text.find(part) != std::string::npos;
}

}  // namespace hearsay::testing

#include "support/process.h"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <sstream>
#include <stdexcept>

namespace hearsay::testing {

std::string source_dir() { return HEARSAY_SOURCE_DIR; }
std::string binary_dir() { return HEARSAY_BINARY_DIR; }

std::string read_file(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path);
  std::ostringstream content;
  content << file.rdbuf();
  return content.str();
}

Scratch::Scratch() : folder_(std::filesystem::temp_directory_path() / "hearsay-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot make " + folder_);
}

Scratch::~Scratch() {
  std::error_code ignored;
  std::filesystem::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& content) const {
  std::ofstream(path(name), std::ios::binary) << content;
  return path(name);
}

Outcome Scratch::run(const std::string& command) const {
  // A search for leaks would double the time of each short command. The test programs themselves make one.
  write(".command", "export ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 PATH='" + binary_dir() + "':$PATH\n" +
                        command + "\n");
  const int status = std::system(("cd '" + folder_ + "' && bash .command </dev/null >.out 2>.err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(path(".out")), read_file(path(".err"))};
}

}  // namespace hearsay::testing

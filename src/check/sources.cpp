#include "check/sources.h"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "base/text.h"
#include "log/input/source.h"

namespace hearsay::check {

bool is_pipe(const std::string& file) {
  struct stat status{};
  return (file == "-" ? fstat(STDIN_FILENO, &status) : stat(file.c_str(), &status)) == 0 &&
         !S_ISREG(status.st_mode);
}

bool Sources::has_pipe() const {
  return std::ranges::any_of(
      files, [&](const std::string& file) { return !read.copies.contains(file) && is_pipe(file); });
}

Snapshot::~Snapshot() {
  for (const int descriptor : copies_) close(descriptor);
}

void Snapshot::take(Sources& sources) {
  for (const std::string& file : sources.files) {
    struct stat status{};
    if (sources.read.copies.contains(file)) continue;
    if (file == "-" || is_pipe(file)) {
      sources.read.copies[file] = copy(file, sources.read.limits);
    } else if (stat(file.c_str(), &status) == 0 && status.st_size != 0) {
      files_.push_back({file, status.st_ino, static_cast<std::uint64_t>(status.st_size)});
      sources.read.lengths[file] = status.st_size;
    }
  }
}

// The copy has no name, so nothing is left behind however the program ends.
std::string Snapshot::copy(const std::string& file, const Limits& limits) {
  const std::unique_ptr<log::Input> input = log::Input::open(file);
  const auto fail = [&] {
    return Error(
        {input->name()},
        std::string("cannot copy this to a temporary file, to read it twice: ") + std::strerror(errno),
        "set TMPDIR to a folder with room, or name a file");
  };
  const char* folder = std::getenv("TMPDIR");
  std::string path = std::string(folder != nullptr && *folder != '\0' ? folder : "/tmp") + "/hearsay-XXXXXX";
  const int descriptor = mkstemp(path.data());
  if (descriptor < 0) throw fail();
  copies_.push_back(descriptor);
  unlink(path.c_str());
  std::string piece(std::size_t{1} << 16, '\0');
  for (std::size_t total = 0; const std::size_t size = input->read(piece.data(), piece.size());) {
    total += size;
    if (total > limits.file_bytes) {
      throw Error(
          {input->name()},
          "this has to be read twice, and is longer than the limit of " + counted(limits.file_bytes, "byte"),
          "name a file, or raise --max-file-bytes");
    }
    for (std::string_view rest(piece.data(), size); !rest.empty();) {
      const ssize_t written = write(descriptor, rest.data(), rest.size());
      if (written < 0 && errno != EINTR) throw fail();
      rest.remove_prefix(std::max<ssize_t>(written, 0));
    }
  }
  return "/proc/self/fd/" + std::to_string(descriptor);
}

void Snapshot::require_unchanged() const {
  for (const File& file : files_) {
    struct stat status{};
    if (stat(file.name.c_str(), &status) == 0 && status.st_ino == file.inode &&
        static_cast<std::uint64_t>(status.st_size) >= file.size)
      continue;
    throw Error({file.name}, "this log was replaced or shortened while it was being checked",
                "rules that look ahead read a file twice; check a copy, or pipe it in");
  }
}

}  // namespace hearsay::check

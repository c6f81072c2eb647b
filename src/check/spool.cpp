#include "check/spool.h"

#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>
#include <cstring>

#include "base/error.h"

namespace hearsay::check {

Spool::~Spool() {
  if (descriptor_ >= 0) close(descriptor_);
}

void Spool::add(const ListingKey& key, std::string_view text) {
  const Head head{key, text.size()};
  starts_.emplace_back(key, held_.size());
  held_.append(reinterpret_cast<const char*>(&head), sizeof head).append(text);
  if (held_.size() >= memory_bytes_) spill();
}

std::string Spool::take_sorted() {
  std::ranges::sort(starts_);
  std::string sorted;
  sorted.reserve(held_.size());
  for (const auto& [key, start] : starts_) {
    Head head;
    std::memcpy(&head, &held_[start], sizeof head);
    sorted.append(held_, start, sizeof head + head.size);
  }
  starts_.clear();
  held_.clear();
  return sorted;
}

void Spool::spill() {
  if (descriptor_ < 0) {
    const char* folder = std::getenv("TMPDIR");
    folder_ = folder != nullptr && *folder != '\0' ? folder : "/tmp";
    std::string path = folder_ + "/hearsay-XXXXXX";
    descriptor_ = mkstemp(path.data());
    if (descriptor_ < 0) {
      memory_bytes_ = SIZE_MAX;
      return;
    }
    unlink(path.c_str());
  }
  const std::string sorted = take_sorted();
  const std::uint64_t begin = runs_.empty() ? 0 : runs_.back().end;
  for (std::string_view rest = sorted; !rest.empty();) {
    const auto offset = static_cast<off_t>(begin + sorted.size() - rest.size());
    const ssize_t written = pwrite(descriptor_, rest.data(), rest.size(), offset);
    if (written < 0 && errno != EINTR) fail(errno);
    rest.remove_prefix(std::max<ssize_t>(written, 0));
  }
  runs_.push_back({begin, begin + sorted.size()});
}

const Spool::Entry* Spool::next() {
  const auto later = [](const Run* a, const Run* b) { return a->entry.key > b->entry.key; };
  if (!merging_) {
    start_merging();
    std::ranges::make_heap(heap_, later);
  } else if (!heap_.empty()) {
    std::ranges::pop_heap(heap_, later);
    if (advance(*heap_.back())) {
      std::ranges::push_heap(heap_, later);
    } else {
      heap_.pop_back();
    }
  }
  return heap_.empty() ? nullptr : &heap_.front()->entry;
}

void Spool::start_merging() {
  merging_ = true;
  runs_.push_back({.bytes = take_sorted()});
  for (Run& run : runs_) {
    if (advance(run)) heap_.push_back(&run);
  }
}

// Reads on until `size` bytes are at hand.
void Spool::buffer(Run& run, std::size_t size) const {
  constexpr std::size_t least_read = 1 << 13;
  while (run.bytes.size() - run.taken < size) {
    run.bytes.erase(0, std::exchange(run.taken, 0));
    const std::size_t known = run.bytes.size();
    run.bytes.resize(known + std::min<std::uint64_t>(std::max(size, least_read), run.end - run.begin));
    const ssize_t got =
        pread(descriptor_, &run.bytes[known], run.bytes.size() - known, static_cast<off_t>(run.begin));
    if (got == 0 || (got < 0 && errno != EINTR)) fail(got == 0 ? EIO : errno);
    run.bytes.resize(known + std::max<ssize_t>(got, 0));
    run.begin += run.bytes.size() - known;
  }
}

bool Spool::advance(Run& run) const {
  if (run.taken == run.bytes.size() && run.begin == run.end) return false;
  Head head;
  buffer(run, sizeof head);
  std::memcpy(&head, &run.bytes[run.taken], sizeof head);
  buffer(run, sizeof head + head.size);
  run.entry = {head.key, std::string_view(run.bytes).substr(run.taken + sizeof head, head.size)};
  run.taken += sizeof head + head.size;
  return true;
}

void Spool::fail(int error) const {
  throw Error({folder_},
              std::string("cannot keep the violations in a temporary file: ") + std::strerror(error),
              "set TMPDIR to a folder with room, or print fewer with --show");
}

}  // namespace hearsay::check

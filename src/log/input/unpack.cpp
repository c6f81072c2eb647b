#include "log/input/unpack.h"

#include <zlib.h>
#include <zstd.h>
#include <zstd_errors.h>

#include <algorithm>
#include <array>
#include <bit>
#include <new>

#include "base/error.h"
#include "base/text.h"

namespace hearsay::log {
namespace {

using namespace std::string_view_literals;

/// Drives a decompressor over one stream, or over several that follow each other.
class Unpacker : public Source {
 public:
  explicit Unpacker(std::unique_ptr<Input> below) : below_(std::move(below)) {}
  Unpacker(const Unpacker&) = delete;
  Unpacker& operator=(const Unpacker&) = delete;

  std::size_t read(char* into, std::size_t most) final {
    constexpr std::size_t longest_step = std::size_t{1} << 30;
    while (damage_.empty()) {
      const Step step = unpack(below_->head().substr(0, longest_step), into, std::min(most, longest_step));
      below_->skip(step.taken);
      if (step.taken != 0 || step.made != 0) complete_ = step.complete;
      if (step.damage != nullptr) damage_ = step.damage;
      if (step.made != 0) return step.made;
      if (step.taken == 0 && damage_.empty() && !below_->look_further()) {
        if (!complete_) below_->report_cut_short();
        return 0;
      }
    }
    throw Error({below_->name()}, "the compressed data is damaged: " + damage_, "copy the file again");
  }

 protected:
  struct Step {
    std::size_t taken = 0;
    std::size_t made = 0;
    bool complete = false;  ///< A stream ends here.
    const char* damage = nullptr;
  };

  virtual Step unpack(std::string_view bytes, char* into, std::size_t most) = 0;
  const std::string& name() const { return below_->name(); }

 private:
  std::unique_ptr<Input> below_;
  bool complete_ = false;
  std::string damage_;
};

class Gzip final : public Unpacker {
 public:
  explicit Gzip(std::unique_ptr<Input> below) : Unpacker(std::move(below)) {
    constexpr int gzip_header = 16;
    if (inflateInit2(&stream_, gzip_header + MAX_WBITS) != Z_OK) throw std::bad_alloc();
  }
  ~Gzip() override { inflateEnd(&stream_); }

 private:
  Step unpack(std::string_view bytes, char* into, std::size_t most) override {
    // Tape-minded tools fill the last block with zeros.
    if (stream_.total_in == 0 && bytes.starts_with('\0')) return {1, 0, true};
    stream_.next_in = reinterpret_cast<const Bytef*>(bytes.data());
    stream_.avail_in = bytes.size();
    stream_.next_out = reinterpret_cast<Bytef*>(into);
    stream_.avail_out = most;
    const int status = inflate(&stream_, Z_NO_FLUSH);
    Step step{bytes.size() - stream_.avail_in, most - stream_.avail_out, status == Z_STREAM_END};
    if (step.complete) {
      inflateReset(&stream_);
    } else if (status != Z_OK && status != Z_BUF_ERROR) {
      step.damage = stream_.msg != nullptr ? stream_.msg : zError(status);
    }
    return step;
  }

  z_stream stream_{};
};

class Zstd final : public Unpacker {
 public:
  Zstd(std::unique_ptr<Input> below, std::size_t window_bytes)
      : Unpacker(std::move(below)), stream_(ZSTD_createDStream()), window_bytes_(window_bytes) {
    if (stream_ == nullptr) throw std::bad_alloc();
    const ZSTD_bounds bounds = ZSTD_dParam_getBounds(ZSTD_d_windowLogMax);
    const int bits = static_cast<int>(std::bit_width(window_bytes)) - 1;
    ZSTD_DCtx_setParameter(stream_, ZSTD_d_windowLogMax,
                           std::clamp(bits, bounds.lowerBound, bounds.upperBound));
  }
  ~Zstd() override { ZSTD_freeDStream(stream_); }

 private:
  Step unpack(std::string_view bytes, char* into, std::size_t most) override {
    // zstd takes a series of calls that achieve nothing for a fault.
    if (bytes.empty() && !has_more_) return {};
    ZSTD_inBuffer in{bytes.data(), bytes.size(), 0};
    ZSTD_outBuffer out{into, most, 0};
    const std::size_t status = ZSTD_decompressStream(stream_, &out, &in);
    if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge) {
      throw Error({name()}, "unpacking needs more memory than the limit of " + counted(window_bytes_, "byte"),
                  "raise --max-window-bytes, or compress the file with a smaller --long");
    }
    if (ZSTD_getErrorCode(status) == ZSTD_error_memory_allocation) throw std::bad_alloc();
    has_more_ = out.pos == most;
    return {in.pos, out.pos, status == 0, ZSTD_isError(status) != 0 ? ZSTD_getErrorName(status) : nullptr};
  }

  ZSTD_DStream* stream_;
  std::size_t window_bytes_;
  bool has_more_ = false;
};

// RFC 8878, section 3.1.2: sixteen magic numbers, which differ in their first byte.
bool starts_with_skippable_frame(Input& input) {
  if (input.head().empty() || (input.head().front() & 0xF0) != 0x50) return false;
  return input.starts_with(input.head().front() + std::string("\x2A\x4D\x18"));
}

struct Foreign {
  std::string_view magic;
  std::string_view kind;
  std::string_view remedy;
};

constexpr std::array foreign_kinds = {
    Foreign{"\xFD\x37zXZ", "an xz file", "unpack it on the way in: xz -dc FILE | hearsay ..."},
    Foreign{"BZh91AY&SY", "a bzip2 file", "unpack it on the way in: bzip2 -dc FILE | hearsay ..."},
    Foreign{"PK\3\4", "a zip archive or a spreadsheet", "unpack the archive, or save the sheet as CSV"},
    Foreign{"SQLite format 3\0"sv, "an SQLite database", "export its table of events as CSV"},
};

}  // namespace

void unpack(Input& input, std::size_t window_bytes) {
  // Two rounds, for a compressed log that was compressed again in transit.
  for (int round = 0; round < 2; ++round) {
    if (input.starts_with("\x1F\x8B")) {
      input.filter<Gzip>();
    } else if (input.starts_with("\x28\xB5\x2F\xFD") || starts_with_skippable_frame(input)) {
      input.filter<Zstd>(window_bytes);
    }
  }
}

void refuse_binary(Input& input) {
  for (const auto& [magic, kind, remedy] : foreign_kinds) {
    if (input.starts_with(magic)) {
      throw Error({input.name()}, "this is " + std::string(kind) + ", which is not read directly",
                  std::string(remedy));
    }
  }
}

}  // namespace hearsay::log

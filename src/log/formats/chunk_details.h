// Describes the events of one chunk, by having the format read their text again.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "log/formats/format.h"

namespace hearsay::log {

/// What the details of all chunks of a file share. They may outlive the reader.
struct ChunkedFile final : Unpacker, std::enable_shared_from_this<ChunkedFile> {
  std::shared_ptr<const Details> unpack(std::string_view bytes) const override;

  std::string name;
  std::shared_ptr<const Format> format;
  std::shared_ptr<const Plan> plan;
  mutable BufferPool buffers;
};

struct ChunkDetails final : Details {
  /// For a chunk, whose buffer comes from the file's pool and goes back to it.
  explicit ChunkDetails(std::shared_ptr<const ChunkedFile> its_file)
      : file(std::move(its_file)), buffer(file->buffers.take()), is_pooled(true) {}
  ChunkDetails(std::shared_ptr<const ChunkedFile> its_file, std::string_view text)
      : file(std::move(its_file)), buffer(text) {}
  ChunkDetails(const ChunkDetails&) = delete;
  ~ChunkDetails() override {
    if (is_pooled) file->buffers.give(std::move(buffer));
  }

  Origin origin(std::size_t event) const override;
  Position position(std::size_t event) const override;
  FieldTexts fields(std::size_t event) const override;
  void describe(std::size_t event, const RecordVisitor& visit) const override {
    file->format->describe(buffer.text(), places[event], visit);
  }
  std::shared_ptr<const Unpacker> unpacker() const override { return file; }
  void pack(std::size_t event, std::string& bytes) const override;

  std::string_view text_of(std::size_t event) const {
    return buffer.text().substr(places[event].begin, places[event].size);
  }

  std::shared_ptr<const ChunkedFile> file;
  Buffer buffer;
  bool is_pooled = false;
  std::vector<Place> places;
  std::vector<std::uint32_t> ignored;  ///< As in RunNotes.
  std::uint64_t first_line = 0;
  std::uint64_t first_ordinal = 0;
};

}  // namespace hearsay::log

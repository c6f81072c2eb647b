#include "log/formats/chunk_details.h"

#include <array>
#include <cstring>

#include "log/fields/description.h"

namespace hearsay::log {
namespace {

/// The line, the ordinal and the part. The record's text follows.
using PackedPlace = std::array<std::uint64_t, 3>;

}  // namespace

Origin ChunkDetails::origin(std::size_t event) const {
  Origin origin{file->name, first_line + places[event].line, position(event).ordinal, std::nullopt,
                std::string(trimmed(text_of(event)))};
  describe(event, [&](const Value& object) {
    origin.action = describe_action(*file->plan, {object, nullptr, text_of(event), file->name});
  });
  return origin;
}

Position ChunkDetails::position(std::size_t event) const {
  return {file->name, first_ordinal + event + ignored_before(ignored, event)};
}

FieldTexts ChunkDetails::fields(std::size_t event) const {
  FieldTexts texts;
  describe(event, [&](const Value& object) {
    texts = describe_fields(*file->plan, {object, nullptr, text_of(event), file->name});
  });
  return texts;
}

void ChunkDetails::pack(std::size_t event, std::string& bytes) const {
  const PackedPlace packed = {first_line + places[event].line, position(event).ordinal, places[event].part};
  bytes.append(reinterpret_cast<const char*>(packed.data()), sizeof packed).append(text_of(event));
}

std::shared_ptr<const Details> ChunkedFile::unpack(std::string_view bytes) const {
  PackedPlace packed{};
  std::memcpy(packed.data(), bytes.data(), sizeof packed);
  bytes.remove_prefix(sizeof packed);
  auto details = std::make_shared<ChunkDetails>(shared_from_this(), bytes);
  details->first_line = packed[0];
  details->first_ordinal = packed[1];
  details->places = {
      {.size = static_cast<std::uint32_t>(bytes.size()), .part = static_cast<std::uint32_t>(packed[2])}};
  return details;
}

}  // namespace hearsay::log

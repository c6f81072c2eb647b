// All spans of a log, whatever their dialect. No span's order is known before the last file ends, and their
// JSON would not fit in memory, so each is reduced to numbers, and texts that repeat are kept once.
#pragma once

#include <array>
#include <cstdint>
#include <deque>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "log/fields/value.h"
#include "log/formats/spans/span_id.h"
#include "log/formats/table.h"

namespace hearsay::log::spans {

constexpr std::uint32_t none = ~std::uint32_t{0};

/// As OTLP numbers them, from 1.
enum class Kind : std::uint8_t { internal, server, client, producer, consumer };
constexpr std::array<std::string_view, 5> kind_names = {"internal", "server", "client", "producer",
                                                        "consumer"};

/// A text's number in the store.
using TextNumber = std::uint32_t;

struct Range {
  std::uint32_t first = 0;
  std::uint32_t size = 0;
};

struct Link {
  SpanId trace;
  SpanId span;
  TextNumber span_text = 0;
};

struct Span {
  SpanId trace;
  SpanId id;
  SpanId parent;
  std::int64_t start = 0;  ///< In nanoseconds since 1970 by the clock of its resource, and never negative.
  std::int64_t end = 0;
  std::uint64_t line = 0;
  std::uint64_t ordinal = 0;  ///< Among the spans of its file, from 1.
  std::uint32_t file = 0;
  std::uint32_t resource = none;
  TextNumber name = 0;
  TextNumber trace_text = 0;
  TextNumber id_text = 0;
  TextNumber parent_text = 0;
  Range attributes;
  Range links;
  Kind kind = Kind::internal;
  bool error = false;
  bool shared = false;  ///< The server's half of a call, under the id of the client's.
};

struct Resource {
  TextNumber service = 0;
  Range attributes;
  std::string_view identity;  ///< Orders resources whichever was met first.
};

class Store {
 public:
  Store();
  ~Store();

  TextNumber add_text(std::string_view text);
  /// For a text that is likely to come again.
  TextNumber add_common_text(std::string_view text);
  std::string_view text(TextNumber number) const { return texts_[number]; }
  std::size_t text_count() const { return texts_.size(); }

  /// Takes the members of an object. They are sorted by key, and of two with one key the later is kept.
  Range add_attributes(const Value& object);
  /// Resources with the same attributes are one.
  std::uint32_t add_resource(const Value& object);

  /// Each is a text that only attribute_key() and append_attribute() can read.
  std::span<const TextNumber> all_attributes() const { return attributes_; }
  std::span<const TextNumber> attributes(Range range) const {
    return std::span(attributes_).subspan(range.first, range.size);
  }
  std::string_view attribute_key(TextNumber attribute) const;
  void append_attribute(TextNumber attribute, Values& values) const;

  std::span<const Link> links_of(const Span& span) const {
    return std::span(links).subspan(span.links.first, span.links.size);
  }
  Location location(const Span& span) const { return {files[span.file].name, span.line}; }
  /// About how much memory it takes.
  std::size_t bytes() const;

  std::deque<Table::File> files;
  std::vector<Span> spans;
  std::vector<Link> links;
  std::vector<Resource> resources;

 private:
  struct Tables;

  void sort_members(const Value& object);

  std::unique_ptr<Tables> tables_;
  std::vector<std::string_view> texts_;
  std::size_t text_bytes_ = 0;
  std::vector<TextNumber> attributes_;
  std::vector<const Value*> members_;
  std::string packed_;
};

}  // namespace hearsay::log::spans

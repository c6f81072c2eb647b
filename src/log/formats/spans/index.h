// Puts the spans in the order of their ids, each once, so that nothing later depends on the files' order.
#pragma once

#include <cstdint>
#include <span>

#include "log/formats/spans/store.h"
#include "log/observations.h"

namespace hearsay::log::spans {

/// By trace, then by id, with a client's half before the servers' that share its id.
void sort_and_deduplicate(Store& store, Observations& observations);

/// The sorted spans that have this id: none, one, or the halves of a call.
std::span<const Span> spans_with_id(std::span<const Span> sorted, SpanId trace, SpanId id);

/// Gathers the spans of one warning, which stands at the first of them.
class SpanWarning {
 public:
  void add(const Span& span);
  /// The cause reads "`before` N `noun`s`after`".
  void give(const Store& store, Observations& observations, const std::string& before, std::string_view noun,
            const std::string& after, const std::string& remedy) const;

 private:
  std::size_t count_ = 0;
  Span first_;
};

}  // namespace hearsay::log::spans

// Events go by time, then finishes before starts, then by span id. A finish that must stand elsewhere borrows
// the position of another event, and stands just before or after it.
//
// An SDK that cuts start times to the millisecond shifts each span back by less than 1 ms, each by another
// amount. If A really ran 10.2 to 12.5 and B began at 12.6, the file says that A ran 10 to 12.3 and that B
// began at 12. So A's finish, less than 1 ms after a start on a whole millisecond, goes just before it.
#include "log/formats/spans/lifeline.h"

#include <algorithm>

namespace hearsay::log::spans {
namespace {

constexpr std::int64_t millisecond = 1'000'000;

struct Moment {
  enum class Side : std::uint8_t { just_before, at, just_after };

  std::int64_t time = 0;
  bool is_start = false;
  std::uint32_t span = 0;
  Side side = Side::at;
  // These order the finishes that borrow one position.
  std::int64_t own_time = 0;
  std::uint32_t event = 0;

  auto operator<=>(const Moment&) const = default;
};

bool may_be_cut(const Span& span) { return span.start % millisecond == 0; }

/// `cut_starts` are the times, ascending, at which children start on a whole millisecond.
Moment finish_moment(std::span<const Span> spans, std::uint32_t parent, std::uint32_t child,
                     std::span<const std::int64_t> cut_starts) {
  const Span& span = spans[child];
  const auto moment = [&](std::int64_t time, bool is_start, std::uint32_t owner, Moment::Side side) {
    return Moment{time, is_start, owner, side, span.end, finish_of(child)};
  };
  if (span.end <= span.start) return moment(span.start, true, child, Moment::Side::just_after);
  Moment earliest = moment(span.end, false, child, Moment::Side::at);
  const std::int64_t whole = span.end - span.end % millisecond;
  if (whole > span.start && std::ranges::binary_search(cut_starts, whole))
    earliest = std::min(earliest, moment(whole, true, 0, Moment::Side::just_before));
  if (parent != none && may_be_cut(spans[parent])) {
    const std::int64_t parent_end = spans[parent].end;
    if (parent_end > span.start && parent_end <= span.end && span.end - parent_end < millisecond)
      earliest = std::min(earliest, moment(parent_end, false, parent, Moment::Side::just_before));
  }
  return earliest;
}

}  // namespace

std::vector<std::uint32_t> order_lifeline(std::span<const Span> spans, std::uint32_t parent,
                                          std::span<const std::uint32_t> children) {
  std::vector<std::int64_t> cut_starts;
  for (const std::uint32_t child : children) {
    if (may_be_cut(spans[child])) cut_starts.push_back(spans[child].start);
  }
  std::ranges::sort(cut_starts);

  std::vector<Moment> moments;
  moments.reserve(2 * children.size() + 1);
  for (const std::uint32_t child : children) {
    moments.push_back({spans[child].start, true, child, Moment::Side::at, 0, start_of(child)});
    moments.push_back(finish_moment(spans, parent, child, cut_starts));
  }
  std::vector<std::uint32_t> events;
  events.reserve(moments.size() + 2);
  if (parent != none) {
    events.push_back(start_of(parent));
    moments.push_back({spans[parent].end, false, parent, Moment::Side::at, 0, finish_of(parent)});
  }
  std::ranges::sort(moments);
  for (const Moment& moment : moments) events.push_back(moment.event);
  return events;
}

}  // namespace hearsay::log::spans

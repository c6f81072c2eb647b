#include "log/sort/direction.h"

#include <algorithm>

#include "log/rows.h"

namespace hearsay::log {
namespace {

constexpr std::size_t most_tied_lifelines = 1 << 16;

/// A name for each member of the family that the event lies on.
std::vector<std::string> members_at(const Family& family, const Records& records, std::size_t event) {
  std::vector<std::string> members = {family.name};
  for (const std::uint32_t field : family.fields) {
    std::vector<std::string> longer;
    for (const Id& id : ids_of(records.ids[field], event)) {
      for (const std::string& member : members) {
        if (longer.size() == most_tied_lifelines) break;
        longer.push_back(member + '\0' + std::string(records.ids[field].text(id)));
      }
    }
    members = std::move(longer);
  }
  return members;
}

}  // namespace

// Most events tie with none, so an event's lifelines are worked out only when the next one does, or when its
// run is about to go.
void DirectionCheck::note_event(const Records& records, std::size_t event, const KeyTexts& texts) {
  if (tie_) return;
  if (event == 0) evaluate_conditions(*alphabet_, records.tests, records.count, conditions_);
  if (std::ranges::equal(texts, texts_)) {
    if (!std::exchange(has_last_, true)) add_lifelines(records, event - 1);
    if (add_lifelines(records, event)) tie_ = location_of(*records.details, event);
    return;
  }
  texts_.assign(texts.begin(), texts.end());
  tied_.clear();
  has_last_ = event + 1 == records.count;
  if (has_last_) add_lifelines(records, event);
}

bool DirectionCheck::add_lifelines(const Records& records, std::size_t event) {
  std::vector<std::string> lifelines;
  for (const Process& process : alphabet_->processes) {
    if (conditions_.get(process.condition, event)) lifelines.push_back(process.name);
  }
  for (const Family& family : alphabet_->families) {
    std::ranges::move(members_at(family, records, event), std::back_inserter(lifelines));
  }
  const bool is_shared =
      std::ranges::any_of(lifelines, [&](const auto& name) { return tied_.contains(name); });
  if (tied_.size() < most_tied_lifelines) tied_.insert(lifelines.begin(), lifelines.end());
  return is_shared;
}

void DirectionCheck::note_key(std::string_view key) {
  if (!tie_ || key == key_) return;
  if (!key_.empty()) ++(key < key_ ? falls_ : rises_);
  key_ = key;
}

void DirectionCheck::warn(Observations& observations) const {
  // A shuffled file falls as often as it rises, and one that runs backwards may still have a few late lines.
  if (falls_ <= 4 * rises_) return;
  observations.warn_once(
      "newest first",
      {*tie_,
       "this file runs newest first, and this event ties with an earlier line on its lifeline; "
       "ties keep the file's order, so the two may be backwards",
       "export the log oldest first, or break ties with a second --sort-by"});
}

}  // namespace hearsay::log

#include "log/observations.h"

#include <algorithm>
#include <set>
#include <tuple>
#include <utility>

namespace hearsay::log {
namespace {

void add_names(const std::vector<std::string>& more, std::vector<std::string>& names) {
  const std::set<std::string> known(names.begin(), names.end());
  std::ranges::copy_if(more, std::back_inserter(names),
                       [&](const std::string& name) { return !known.contains(name); });
}

}  // namespace

void PatternUse::add(const PatternUse& other) {
  const auto is_nearer = [](const NearLine& a, const NearLine& b) {
    return std::tie(b.likeness, a.file, a.line) < std::tie(a.likeness, b.file, b.line);
  };
  matched |= other.matched;
  if (matched) {
    nearest.reset();
  } else if (other.nearest && (!nearest || is_nearer(*other.nearest, *nearest))) {
    nearest = other.nearest;
  }
}

bool Observations::has_warned(const std::string& topic, std::string_view file) const {
  const auto known = topics.find(topic);
  return known != topics.end() && warnings[known->second].location.file <= file;
}

void Observations::warn_once(const std::string& topic, Warning warning) {
  if (has_warned(topic, warning.location.file)) return;
  const auto [known, is_new] = topics.emplace(topic, warnings.size());
  (is_new ? warnings.emplace_back() : warnings[known->second]) = std::move(warning);
}

void Observations::note_cut_off(Error error) {
  if (!cut_off || error.location().file < cut_off->location().file) cut_off = std::move(error);
}

void Observations::add(const Observations& other) {
  add_names(other.actions, actions);
  add_names(other.field_names, field_names);
  field_occurs.resize(std::max(field_occurs.size(), other.field_occurs.size()));
  for (std::size_t field = 0; field < other.field_occurs.size(); ++field) {
    if (other.field_occurs[field]) field_occurs[field] = true;
  }
  patterns.resize(std::max(patterns.size(), other.patterns.size()));
  for (std::size_t at = 0; at < other.patterns.size(); ++at) patterns[at].add(other.patterns[at]);
  std::vector<bool> has_topic(other.warnings.size());
  for (const auto& [topic, at] : other.topics) {
    has_topic[at] = true;
    warn_once(topic, other.warnings[at]);
  }
  for (std::size_t at = 0; at < other.warnings.size(); ++at) {
    if (!has_topic[at]) warnings.push_back(other.warnings[at]);
  }
  if (other.cut_off) note_cut_off(*other.cut_off);
  ignored += other.ignored;
  missing_sends += other.missing_sends;
}

void Observations::sort() {
  std::ranges::sort(actions);
  std::ranges::sort(field_names);
  std::ranges::sort(warnings, {}, [](const Warning& warning) {
    return std::tie(warning.location.file, warning.location.line, warning.cause);
  });
  topics.clear();
}

}  // namespace hearsay::log

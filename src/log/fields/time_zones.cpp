#include "log/fields/time_zones.h"

#include <cctz/time_zone.h>

#include <algorithm>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <map>
#include <sstream>
#include <vector>

#include "log/fields/time_parts.h"
#include "log/fields/time_scanner.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

constexpr std::int64_t year_seconds = 366 * day_seconds;
constexpr std::int64_t year_2036 = 2'082'758'400;  ///< Rules in force then are taken to hold for ever.

/// A stretch of time in which an abbreviation stands for an offset somewhere, at least for a season.
struct ZoneUse {
  std::int32_t offset = 0;
  std::int64_t begin = 0;
  std::int64_t end = 0;
  auto operator<=>(const ZoneUse&) const = default;
};

using Abbreviations = std::map<std::string, std::vector<ZoneUse>, std::less<>>;

/// Where cctz looks.
std::filesystem::path zone_folder() {
  const char* folder = std::getenv("TZDIR");
  return folder != nullptr && *folder != '\0' ? folder : "/usr/share/zoneinfo";
}

cctz::time_point<cctz::seconds> time_point_at(std::int64_t seconds) {
  return cctz::time_point<cctz::seconds>(cctz::seconds(seconds));
}

void add_uses(const cctz::time_zone& zone, Abbreviations& abbreviations) {
  for (std::int64_t begin = 0; begin < year_2036 + year_seconds;) {
    const cctz::time_zone::absolute_lookup now = zone.lookup(time_point_at(begin));
    cctz::time_zone::civil_transition next;
    const bool changes = zone.next_transition(time_point_at(begin), &next);
    const std::int64_t end = changes ? (next.from - cctz::civil_second()) - now.offset : INT64_MAX;
    abbreviations[now.abbr].push_back(
        {now.offset, begin == 0 ? INT64_MIN : begin, end > year_2036 ? INT64_MAX : end});
    begin = std::max(end, begin + 1);
  }
}

void join_seasons(std::vector<ZoneUse>& uses) {
  std::ranges::sort(uses);
  std::vector<ZoneUse> joined;
  for (const ZoneUse& use : uses) {
    if (joined.empty() || joined.back().offset != use.offset ||
        (use.begin > joined.back().end && use.begin - joined.back().end > year_seconds)) {
      joined.push_back(use);
    }
    joined.back().end = std::max(joined.back().end, use.end);
  }
  uses = std::move(joined);
}

Abbreviations load_abbreviations() {
  Abbreviations abbreviations;
  std::ifstream table(zone_folder() / "zone.tab");
  for (std::string line; std::getline(table, line);) {
    std::string country;
    std::string place;
    std::string name;
    std::istringstream(line) >> country >> place >> name;
    cctz::time_zone zone;
    if (!country.starts_with('#') && cctz::load_time_zone(name, &zone)) add_uses(zone, abbreviations);
  }
  for (auto& [name, uses] : abbreviations) join_seasons(uses);
  // The Philippines use it too, but mail headers (RFC 5322) and nearly all logs mean North America.
  if (!abbreviations.empty()) abbreviations["PST"] = {{-8 * 60 * 60, INT64_MIN, INT64_MAX}};
  return abbreviations;
}

std::optional<std::int32_t> abbreviation_offset(std::string_view name, std::optional<std::int64_t> local) {
  static const Abbreviations abbreviations = load_abbreviations();
  if (abbreviations.empty()) {
    throw BadRecord{"the zone " + quote(name) + " cannot be looked up, because the system has no zone data",
                    "install the package tzdata, or set TZDIR to its folder"};
  }
  const auto found = abbreviations.find(name);
  if (found == abbreviations.end()) return std::nullopt;
  const auto is_current = [&](const ZoneUse& use) {
    const std::int64_t time = local.value_or(year_2036) - use.offset;
    return use.begin <= time && time < use.end;
  };
  const bool is_in_use = std::ranges::any_of(found->second, is_current);
  std::optional<std::int32_t> offset;
  for (const ZoneUse& use : found->second) {
    if (is_in_use && !is_current(use)) continue;
    if (offset && offset != use.offset) {
      throw BadRecord{
          "the zone name " + quote(name) + " stands for several zones",
          "if all times have this zone, spell it out in --time-format, as in '%Y-%m-%d %H:%M:%S " +
              std::string(name) + "'"};
    }
    offset = use.offset;
  }
  return offset;
}

std::optional<std::int32_t> region_offset(std::string_view name, std::optional<std::int64_t> local) {
  thread_local std::string last_name;
  thread_local cctz::time_zone zone;
  if (name != last_name) {
    // The name comes from a log, so it must not lead out of the folder; and cctz remembers every failure.
    std::error_code error;
    cctz::time_zone loaded;
    if (TimeScanner(name).take_zone_name() != name ||
        !std::filesystem::is_regular_file(zone_folder() / name, error) ||
        !cctz::load_time_zone(std::string(name), &loaded)) {
      return std::nullopt;
    }
    zone = loaded;
    last_name = name;
  }
  const auto found = zone.lookup(cctz::civil_second() + local.value_or(0));
  if (local && found.kind == cctz::time_zone::civil_lookup::UNIQUE) {
    return *local - found.pre.time_since_epoch().count();
  }
  throw BadRecord{"the offset of " + quote(name) + " is in doubt, because " +
                      (local ? "its clocks were changed at this time" : "the time has no year"),
                  "write times with their offsets, or spell the zone out in --time-format to ignore it"};
}

}  // namespace

std::optional<std::int32_t> zone_offset(std::string_view name, std::optional<std::int64_t> local) {
  if (name == "UTC") return 0;
  if (name.find('/') != std::string_view::npos) return region_offset(name, local);
  return name.size() >= 3 && name.size() <= 5 ? abbreviation_offset(name, local) : std::nullopt;
}

}  // namespace hearsay::log

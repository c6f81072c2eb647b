#include "log/context.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"

namespace hearsay::log {
namespace {

void add_new(const std::vector<std::string>& names, NameTable& known, std::vector<std::string>& list) {
  for (const std::string& name : names) {
    const std::size_t count = known.names().size();
    if (count < Collector::most_names && known.insert(name) == count) list.push_back(name);
  }
}

bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

}  // namespace

Context::Context(const Alphabet& alphabet, ReadOptions given, std::size_t file_count,
                 Observations& its_observations)
    : options(std::move(given)),
      plan(alphabet, options.action_field, options.sort_by.empty() ? "" : options.sort_by[0]),
      files(file_count),
      observations(its_observations),
      workers(options.threads) {
  observations.field_occurs.resize(alphabet.fields.size());
}

void Context::record(const Sightings& sightings, const Details* details) {
  const std::size_t known = observations.actions.size();
  add_new(sightings.actions, actions_, observations.actions);
  for (std::size_t action = known; action < observations.actions.size(); ++action)
    warn_of_near_action(observations.actions[action]);
  add_new(sightings.field_names, field_names_, observations.field_names);
  for (std::size_t field = 0; field < sightings.field_occurs.size(); ++field) {
    if (sightings.field_occurs[field]) observations.field_occurs[field] = true;
    if (sightings.misfits[field]) warn_of_misfit(plan.slots[field], *details, *sightings.misfits[field]);
  }
}

void Context::warn_of_misfit(const FieldPlan& slot, const Details& details, std::size_t event) {
  const std::string topic = "field " + slot.flat;
  if (observations.has_warned(topic, details.position(event).file)) return;
  const FieldTexts fields = details.fields(event);
  const auto field = std::ranges::find(fields, slot.flat, &FieldTexts::value_type::first);
  const char* type = slot.compares_numbers ? "a number" : slot.tests_booleans ? "true or false" : "a string";
  Origin origin = details.origin(event);
  observations.warn_once(
      topic, {{std::move(origin.file), origin.line},
              "the field " + quote(slot.flat) + " holds " +
                  (field == fields.end() ? "an object" : quote(field->second)) + ", which is not " + type,
              "every comparison with a value of another type is false, != too"});
}

// The spec's own spelling may occur as well, and then no other warning would tell of this one.
void Context::warn_of_near_action(const std::string& action) {
  const NameTable& named = plan.slots[plan.action_slot].strings;
  if (named.find(action) != NameTable::absent) return;
  for (const std::string& name : named.names()) {
    // Single letters, such as r and R, often differ on purpose.
    if (action.size() == 1 || !same_but_for_case(trimmed(action), name)) continue;
    observations.warn_once("action " + action,
                           {{},
                            "the log's action " + quote(action) + " is not the spec's " + quote(name),
                            "actions must match exactly, in letter case and spaces too"});
    return;
  }
}

void Context::warn_of_legacy_encoding(Location location) {
  observations.warn_once("encoding",
                         {std::move(location), "this line is not UTF-8; such bytes were read as Windows-1252",
                          "name the log's encoding with --encoding, as in --encoding windows-1252"});
}

void Context::hold(std::size_t bytes, const std::string& file) {
  held_bytes_ += bytes;
  if (held_bytes_ <= options.limits.file_bytes) return;
  throw Error({file},
              "the log has to be held whole, and is longer than the limit of " +
                  counted(options.limits.file_bytes, "byte"),
              "raise --max-file-bytes; JSON Lines, CSV and STD need no such room unless --sort-by is given");
}

}  // namespace hearsay::log

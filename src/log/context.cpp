#include "log/context.h"

#include <algorithm>
#include <cctype>

#include "base/text.h"
#include "log/fields/value.h"

namespace hearsay::log {
namespace {

void add_new(const std::vector<std::string>& names, NameTable& known, std::vector<std::string>& list) {
  for (const std::string& name : names) {
    const std::size_t count = known.names().size();
    if (count < most_names && known.insert(name) == count) list.push_back(name);
  }
}

bool same_but_for_case(std::string_view a, std::string_view b) {
  return std::ranges::equal(
      a, b, [](unsigned char x, unsigned char y) { return std::tolower(x) == std::tolower(y); });
}

std::string shown_value(const FieldPlan& slot, const Details& details, std::size_t event) {
  const FieldTexts fields = details.fields(event);
  const auto field = std::ranges::find(fields, slot.flat, &FieldTexts::value_type::first);
  return field == fields.end() ? "an object" : quote(field->second);
}

Warning oddity_warning(const Oddity& oddity, const FieldPlan& slot, const Details& details) {
  const Origin origin = details.origin(oddity.event);
  const Location location{origin.file, origin.line};
  const std::string field = "the field " + quote(slot.flat);
  switch (oddity.kind) {
    case Oddity::Kind::compound_action:
      return {location, "the action is a list or an object, and so matches no action of the spec",
              "name the key or the position that holds it, as in --action '" + slot.flat +
                  ".name' or --action '" + slot.flat + "[0]'"};
    case Oddity::Kind::object_as_value:
      return {location, field + " holds an object, which has no value in a term",
              "name the key that holds the value, as in ." + slot.flat + ".value"};
    case Oddity::Kind::unread_list: break;
  }
  return {location,
          field + " holds " + shown_value(slot, details, oddity.event) +
              ", which looks like a list but was read as one text",
          R"(write a list of plain values, with quotes round each text, as in ["a", "b"])"};
}

}  // namespace

Context::Context(const Alphabet& its_alphabet, ReadOptions given, std::size_t file_count,
                 Observations& its_observations)
    : alphabet(its_alphabet),
      options(std::move(given)),
      shared_plan(std::make_shared<Plan>(alphabet, options.action_field, options.sort_by, options.limits,
                                         TimeOptions{options.date_order, options.time_format})),
      plan(*shared_plan),
      files(file_count),
      observations(its_observations),
      workers(options.threads) {
  observations.field_occurs.resize(alphabet.fields.size());
  observations.patterns.resize(alphabet.records.statements.size());
}

void Context::record(const RunNotes& notes, const Details* details) {
  const std::size_t known = observations.actions.size();
  add_new(notes.actions, actions_, observations.actions);
  for (std::size_t action = known; action < observations.actions.size(); ++action)
    warn_of_near_action(observations.actions[action]);
  add_new(notes.field_names, field_names_, observations.field_names);
  for (const Oddity& oddity : notes.oddities) warn_of_oddity(oddity, *details);
  for (std::size_t field = 0; field < notes.field_occurs.size(); ++field) {
    if (notes.field_occurs[field]) observations.field_occurs[field] = true;
    if (notes.misfits[field]) warn_of_misfit(plan.slots[field], *details, *notes.misfits[field]);
  }
  for (std::size_t at = 0; at < notes.patterns.size(); ++at)
    observations.patterns[at].add(notes.patterns[at]);
  observations.ignored += notes.ignored.size();
}

void Context::warn_of_misfit(const FieldPlan& slot, const Details& details, std::size_t event) {
  const std::string topic = "field " + slot.flat;
  if (observations.has_warned(topic, details.position(event).file)) return;
  const char* type = slot.compares_numbers ? "a number" : slot.tests_booleans ? "true or false" : "a string";
  Origin origin = details.origin(event);
  observations.warn_once(topic, {{std::move(origin.file), origin.line},
                                 "the field " + quote(slot.flat) + " holds " +
                                     shown_value(slot, details, event) + ", which is not " + type,
                                 "every comparison with a value of another type is false, != too"});
}

void Context::warn_of_oddity(const Oddity& oddity, const Details& details) {
  const FieldPlan& slot = plan.slots[oddity.slot];
  const bool is_action = oddity.kind == Oddity::Kind::compound_action;
  if (is_action && slot.string_scale.ranks == 0) return;
  const std::string topic = is_action ? "compound action" : "field " + slot.flat;
  if (!observations.has_warned(topic, details.position(oddity.event).file))
    observations.warn_once(topic, oddity_warning(oddity, slot, details));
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
              "raise --max-file-bytes; JSON Lines, CSV and STD need no such room");
}

}  // namespace hearsay::log

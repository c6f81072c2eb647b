#include "log/context.h"

#include "base/text.h"

namespace hearsay::log {
namespace {

void add_new(const std::vector<std::string>& names, NameTable& known, std::vector<std::string>& list) {
  for (const std::string& name : names) {
    const std::size_t count = known.names().size();
    if (count < Collector::most_names && known.insert(name) == count) list.push_back(name);
  }
}

}  // namespace

Context::Context(const Alphabet& alphabet, ReadOptions given, std::size_t file_count, Survey& its_survey)
    : options(std::move(given)),
      plan(alphabet, options.action_field, options.sort_by),
      files(file_count),
      survey(its_survey),
      workers(options.threads) {
  survey.field_occurs.resize(alphabet.fields.size());
}

void Context::record(const Sightings& sightings) {
  add_new(sightings.actions, actions_, survey.actions);
  add_new(sightings.field_names, field_names_, survey.field_names);
  for (std::size_t field = 0; field < sightings.field_occurs.size(); ++field) {
    if (sightings.field_occurs[field]) survey.field_occurs[field] = true;
  }
}

void Context::warn_of_legacy_encoding(Location location) {
  if (std::exchange(warned_of_legacy_, true)) return;
  survey.warnings.push_back({std::move(location),
                             "this line is not UTF-8; it and others like it were read as Windows-1252",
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

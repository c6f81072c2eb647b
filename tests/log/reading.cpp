#include "reading.h"

#include <algorithm>
#include <functional>

#include "log/fields/value.h"

namespace hearsay::log {
namespace {

std::string joined(const std::vector<Origin>& origins,
                   const std::function<std::string(const Origin&)>& show) {
  std::string text;
  for (const Origin& origin : origins) text += (text.empty() ? "" : " ") + show(origin);
  return text;
}

void drain(Reader& reader, Reading& reading) {
  for (Records records; reader.read(records);) reading.append(records);
}

}  // namespace

::testing::AssertionResult mentions(const std::string& text, const Strings& parts) {
  for (const std::string& part : parts) {
    if (text.find(part) == std::string::npos)
      return ::testing::AssertionFailure() << "no " << part << " in: " << text;
  }
  return ::testing::AssertionSuccess();
}

std::string Reading::actions() const {
  return joined(origins, [](const Origin& origin) { return origin.action.value_or("-"); });
}

std::string Reading::lines() const {
  return joined(origins, [](const Origin& origin) { return std::to_string(origin.line); });
}

std::string Reading::ordinals() const {
  return joined(origins, [](const Origin& origin) { return std::to_string(origin.ordinal); });
}

std::string Reading::warnings() const {
  std::string text;
  for (const auto& [location, cause, remedy] : observations.warnings) {
    text += render_diagnostic("warning", location, cause, remedy) + "\n";
  }
  return text;
}

void Reading::append(const Records& records) {
  tests.resize(records.tests.columns());
  ids.resize(records.ids.size());
  for (std::size_t event = 0; event < records.count; ++event) {
    for (std::size_t test = 0; test < tests.size(); ++test)
      tests[test] += records.tests.get(test, event) ? '1' : '0';
    if (records.details == nullptr) continue;
    origins.push_back(records.details->origin(event));
    fields.push_back(records.details->fields(event));
  }
  for (std::size_t field = 0; field < ids.size(); ++field) {
    Strings of_event(records.count);
    for (const Id& id : records.ids[field].ids) {
      of_event.at(id.event).append(of_event[id.event].empty() ? "" : "+").append(records.ids[field].text(id));
    }
    for (const std::string& text : of_event)
      ids[field].append(ids[field].empty() ? "" : " ").append(text.empty() ? "-" : text);
  }
  if (records.ends_execution) execution_ends.push_back(origins.size());
}

std::uint32_t Probe::field_index(const std::string& name) {
  const Field field = field_named(name);
  if (std::ranges::count(alphabet.fields, field) == 0) alphabet.fields.push_back(field);
  return std::ranges::find(alphabet.fields, field) - alphabet.fields.begin();
}

Probe& Probe::action(const std::string& name) {
  alphabet.tests.push_back({TestKind::action, name});
  return *this;
}

Probe& Probe::test(TestKind kind, const std::string& field, const std::string& pattern) {
  alphabet.tests.push_back({kind, pattern, field_index(field)});
  return *this;
}

Probe& Probe::compare(const std::string& field, Comparison comparison, Literal literal) {
  alphabet.tests.push_back({TestKind::compare, "", field_index(field), comparison, std::move(literal)});
  return *this;
}

Probe& Probe::ids(const std::string& field) {
  alphabet.families.push_back({field, {field_index(field)}});
  return *this;
}

Reading Probe::read(const std::string& name, const std::string& content, const ReadOptions& options) const {
  Reading reading;
  try {
    drain(*open_text(alphabet, name, content, options, reading.observations), reading);
  } catch (const Error& error) {
    reading.error = error.what();
  }
  return reading;
}

Reading Probe::read_files(const Strings& paths, const ReadOptions& options) const {
  Reading reading;
  try {
    for (const auto& reader : open_readers(alphabet, paths, options, reading.observations))
      drain(*reader, reading);
  } catch (const Error& error) {
    reading.error = error.what();
  }
  return reading;
}

}  // namespace hearsay::log

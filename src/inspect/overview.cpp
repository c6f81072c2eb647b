#include "inspect/overview.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/json.h"
#include "base/text.h"

namespace hearsay::inspect {
namespace {

constexpr std::size_t examples_of_field = 3;

std::string shown(std::string_view text, std::size_t bytes) { return printable(shortened(text, bytes)); }

std::string rows_left_out(std::size_t all, std::size_t rows) {
  return all <= rows ? "" : fmt::format("  … and {} more; --show lists more\n", with_commas(all - rows));
}

/// Only all is 100%, and only none is 0%.
std::string percent(std::size_t part, std::size_t all) {
  return 100 * part < all ? "<1%" : fmt::format("{}%", 100 * part / all);
}

std::string examples_text(const FieldProfile& field) {
  constexpr std::size_t width = 48;
  std::string text = shown(field.values.front().text, width);
  for (std::size_t k = 1; k < field.values.size(); ++k) {
    if (k == examples_of_field || text.size() + field.values[k].text.size() > width) return text + ", …";
    text += ", " + printable(field.values[k].text);
  }
  return text;
}

std::string fields_text(const Sample& sample, const Profile& profile, std::size_t rows) {
  if (profile.fields.empty()) return "";
  constexpr std::size_t widest_name = 40;
  std::vector<const FieldProfile*> fields;
  fields.reserve(profile.fields.size());
  for (const FieldProfile& field : profile.fields) fields.push_back(&field);
  std::ranges::stable_sort(fields, std::greater(), &FieldProfile::records);
  fields.resize(std::min(rows, fields.size()));
  std::size_t width = std::string_view("field").size();
  for (const FieldProfile* field : fields) width = std::max(width, std::min(field->name.size(), widest_name));
  const auto row = [&](const auto&... cells) {
    return fmt::format("{1:<{0}}  {2:<12}  {3:>5}  {4:>6}  {5}\n", width, cells...);
  };
  std::string text = "\n" + row("field", "type", "share", "values", "commonest");
  for (const FieldProfile* field : fields) {
    text += row(printable(field->name), field->type_name(), percent(field->records, sample.records.size()),
                with_commas(field->values.size()), examples_text(*field));
  }
  text += rows_left_out(profile.fields.size(), rows);
  if (sample.has_more_fields) text += "  The log has still more fields, which were not counted.\n";
  return text;
}

std::vector<std::string> names_of(const Profile& profile, const std::vector<std::uint32_t>& fields) {
  std::vector<std::string> names;
  names.reserve(fields.size());
  for (const std::uint32_t field : fields) names.push_back(profile.fields[field].name);
  return names;
}

std::string guess_text(const char* title, std::vector<std::string> names) {
  constexpr std::size_t most = 8;
  names.resize(std::min(names.size(), most));
  return fmt::format("{}: {}\n", title,
                     names.empty() ? "none" : printable(fmt::format("{}", fmt::join(names, ", "))));
}

std::string counted_row(std::size_t count, std::string_view text) {
  constexpr std::size_t longest = 200;
  return fmt::format("{:>7}  {}\n", with_commas(count), shown(text, longest));
}

std::string actions_text(const Profile& profile, std::size_t rows) {
  if (profile.actions.empty()) return "";
  std::string text = profile.action_field ? "\nlikely actions, in " +
                                                printable(profile.fields[*profile.action_field].name) + ":\n"
                                          : "\nactions:\n";
  for (std::size_t k = 0; k < std::min(rows, profile.actions.size()); ++k)
    text += counted_row(profile.actions[k].count, profile.actions[k].text);
  return text + rows_left_out(profile.actions.size(), rows);
}

std::string shapes_text(const Profile& profile, bool varying, std::size_t rows) {
  const std::vector<Shape> shapes = commonest_shapes(profile, varying, SIZE_MAX);
  if (shapes.empty()) return "";
  std::string text =
      fmt::format("\nmessages in {} {}:\n", printable(profile.fields[*profile.message_field].name),
                  varying ? "with varying parts" : "that never vary");
  for (std::size_t k = 0; k < std::min(rows, shapes.size()); ++k)
    text += counted_row(shapes[k].count, shapes[k].text);
  return text + rows_left_out(shapes.size(), rows);
}

}  // namespace

std::string sample_extent(const Sample& sample) {
  const std::string records = counted(sample.records.size(), "record");
  const std::string files = counted(sample.files, "file");
  if (sample.is_whole) return "all of the log, " + records + (sample.files > 1 ? " in " + files : "");
  return sample.files_are_apart ? fmt::format("a sample, {} from the starts of {}", records, files)
                                : "a sample, the first " + records;
}

std::string overview_text(const Sample& sample, const Profile& profile, std::size_t rows) {
  std::string text = fmt::format("format: {}\nread: {}{}\n", fmt::join(sample.formats, ", "),
                                 sample_extent(sample), sample.is_whole ? "" : " (--sample sets how many)");
  if (!sample.line_pattern.empty()) text += fmt::format("fields made by: /{}/\n", sample.line_pattern);
  text += fields_text(sample, profile, rows) + "\n";
  text += guess_text("likely times", names_of(profile, profile.times));
  if (!profile.times.empty() && !profile.fields[profile.times[0]].time_advice.empty())
    text +=
        "  The dates have two readings; " + printable(profile.fields[profile.times[0]].time_advice) + "\n";
  text += guess_text("likely ids", names_of(profile, profile.ids));
  return text + actions_text(profile, rows) + shapes_text(profile, true, rows) +
         shapes_text(profile, false, rows);
}

std::string overview_json(const Sample& sample, const Profile& profile) {
  JsonList fields;
  for (const FieldProfile& field : profile.fields) {
    JsonList examples;
    for (std::size_t k = 0; k < std::min(examples_of_field, field.values.size()); ++k)
      examples.add(field.values[k].text);
    fields.add(JsonObject()
                   .add("name", field.name)
                   .add("type", field.type_name())
                   .add("records", field.records)
                   .add("values", field.values.size())
                   .add("commonest", examples));
  }
  JsonList actions;
  for (const ValueCount& action : profile.actions)
    actions.add(JsonObject().add("name", action.text).add("count", action.count));
  JsonList shapes;
  for (const Shape& shape : profile.shapes)
    shapes.add(JsonObject().add("text", shape.text).add("count", shape.count).add("pattern", shape.pattern));
  const auto name_of = [&](std::optional<std::uint32_t> field) {
    return field ? std::optional(profile.fields[*field].name) : std::nullopt;
  };
  return JsonObject()
      .add("formats", sample.formats)
      .add("records", sample.records.size())
      .add("complete", sample.is_whole)
      .add("fields", fields)
      .add("times", names_of(profile, profile.times))
      .add("ids", names_of(profile, profile.ids))
      .add("action_field", name_of(profile.action_field))
      .add("actions", actions)
      .add("message_field", name_of(profile.message_field))
      .add("shapes", shapes)
      .line();
}

}  // namespace hearsay::inspect

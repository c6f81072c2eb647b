#include "log/advice.h"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "base/text.h"
#include "log/formats/guess.h"
#include "log/formats/json/record_finder.h"

namespace hearsay::log {
namespace {

/// The start of a log, as text.
struct Excerpt {
  std::string format;
  std::string text;
};

Excerpt read_excerpt(const Alphabet& alphabet, const std::string& file, const ReadOptions& options) {
  constexpr std::size_t enough = 1 << 18;
  const auto copy = options.copies.find(file);
  const std::string& path = copy == options.copies.end() ? file : copy->second;
  if (std::error_code error; path == "-" || !std::filesystem::is_regular_file(path, error)) return {};
  try {
    const std::unique_ptr<Input> input = Input::open(file, path);
    const FormatEntry& format = prepare_input(*input, alphabet, options);
    while (input->head().size() < enough && input->look_further()) {
    }
    return {std::string(format.name), std::string(input->head())};
  } catch (const Error&) {
    return {};
  }
}

std::string longest_list(const std::string& json, const ReadOptions& options) {
  RecordFinder finder("\n", options.limits.nesting, options.skip_bad_lines);
  try {
    std::string none;
    finder.scan(json, none);
  } catch (const BadRecord&) {
    return "";
  }
  return finder.longest_list();
}

class Adviser {
 public:
  Adviser(const Alphabet& alphabet, const ReadOptions& options, const Observations& observations)
      : options_(options), field_names_(observations.field_names) {
    for (const Test& test : alphabet.tests) {
      if (test.kind == TestKind::action) actions_.push_back(test.text);
    }
  }

  std::string advise(const Excerpt& excerpt) const {
    if (excerpt.format == "lines")
      return "a line gets its action from a pattern in the spec, as in `action begin from /starting/`";
    const auto is_action = [&](const std::string& name) { return std::ranges::count(actions_, name) != 0; };
    if (options_.columns.empty() && (excerpt.format.empty() || excerpt.format == "csv") &&
        std::ranges::any_of(field_names_, is_action))
      return "the file seems to have no header; name its columns with --columns, as in --columns action,id";
    if (const std::string field = likely_field(excerpt, options_.records, false); !field.empty())
      return "the actions seem to be in the field " + quote(field) + "; " + setting("--action", field);
    if (std::string advice = about_wrapper(excerpt); !advice.empty()) return advice;
    if (const std::string field = likely_field(excerpt, options_.records, true); !field.empty()) {
      return fmt::format(
          "the actions seem to be part of the text in {}; add to the spec `action NAME from .{} "
          "/PATTERN/` for each",
          quote(field), printable(field));
    }
    return about_fields(excerpt);
  }

 private:
  std::string setting(std::string_view flag, const std::string& value) const {
    const std::string& given = flag == "--action" ? options_.action_field : options_.records;
    return given.empty() ? fmt::format("give {} {}", flag, printable(value))
                         : fmt::format("name it in place of {}", quote(given));
  }

  /// The field whose value most often is one of the spec's actions, or holds one.
  std::string likely_field(const Excerpt& excerpt, const std::string& records_path, bool in_part) const {
    if (excerpt.format.empty()) return "";
    ReadOptions options = options_;
    options.format = excerpt.format;
    options.records = records_path;
    options.sort_by.clear();
    options.encoding.clear();
    options.clock.clear();
    options.threads = 1;
    std::map<std::string, std::size_t> hits;
    try {
      const Alphabet no_spec;
      Observations observations;
      const std::unique_ptr<Reader> reader = open_text(no_spec, "", excerpt.text, options, observations);
      for (Records records; reader->read(records);) {
        for (std::size_t event = 0; event < records.count; ++event)
          count_hits(records.details->fields(event), in_part, hits);
      }
    } catch (const Error&) {  // NOLINT(bugprone-empty-catch): an excerpt may end anywhere.
    }
    const auto best = std::ranges::max_element(hits, {}, [](const auto& hit) { return hit.second; });
    return best == hits.end() ? "" : best->first;
  }

  void count_hits(const FieldTexts& fields, bool in_part, std::map<std::string, std::size_t>& hits) const {
    for (const auto& field : fields) {
      const auto fits = [&](const std::string& action) {
        return in_part ? action.size() > 2 && field.second.find(action) != std::string::npos
                       : field.second == action;
      };
      if (std::ranges::any_of(actions_, fits)) ++hits[field.first];
    }
  }

  std::string about_wrapper(const Excerpt& excerpt) const {
    const std::string path = excerpt.format == "jsonl" ? longest_list(excerpt.text, options_) : "";
    if (path.empty() || path == options_.records) return "";
    const std::string field = likely_field(excerpt, path, false);
    const bool names_field = !field.empty() && field != "action" && field != options_.action_field;
    return "the records seem to be the elements of the list " + quote(path) + "; " +
           setting("--records", path) +
           (names_field ? "; their actions are in " + quote(field) + ", so " + setting("--action", field)
                        : "");
  }

  std::string about_fields(const Excerpt& excerpt) const {
    constexpr std::size_t most_shown = 12;
    if (excerpt.format == "text" && options_.action_field.empty())
      return "name one group of the pattern `action`, or name another group with --action";
    if (const auto near = nearest_spelling(options_.action_field, field_names_);
        near && !options_.action_field.empty() && *near != options_.action_field)
      return "did you mean the field " + quote(*near) + "?";
    std::vector<std::string> shown;
    for (const std::string& name : field_names_) {
      if (shown.size() < most_shown) shown.push_back(quote(name));
    }
    std::string advice =
        options_.action_field.empty()
            ? "name the field that holds the action with --action"
            : "no record has a text in " + quote(options_.action_field) + ", so name another field";
    if (!shown.empty()) advice += fmt::format("; the log has {}", fmt::join(shown, ", "));
    if (excerpt.format == "csv" && options_.columns.empty())
      advice += "; if those are no header, name the columns with --columns";
    if (excerpt.format.empty() && options_.records.empty() && options_.patterns.empty())
      advice += "; if one of those is a list of the records, name it with --records";
    return advice;
  }

  const ReadOptions& options_;
  const std::vector<std::string>& field_names_;
  std::vector<std::string> actions_;
};

}  // namespace

std::string no_action_advice(const Alphabet& alphabet, const std::vector<std::string>& files,
                             const ReadOptions& options, const Observations& observations) {
  return Adviser(alphabet, options, observations)
      .advise(read_excerpt(alphabet, files.empty() ? "-" : files.front(), options));
}

}  // namespace hearsay::log

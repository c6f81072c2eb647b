#include "inspect/profile.h"

#include <re2/re2.h>

#include <algorithm>
#include <map>
#include <utility>

#include "alphabet/number.h"
#include "inspect/tokens.h"
#include "log/fields/time_reader.h"
#include "log/fields/value.h"
#include "spec/print_records.h"

namespace hearsay::inspect {
namespace {

using Type = FieldProfile::Type;
using Counts = std::map<std::string_view, std::size_t>;

std::vector<ValueCount> by_count(const Counts& counts) {
  std::vector<ValueCount> values;
  values.reserve(counts.size());
  for (const auto& [text, count] : counts) values.push_back({std::string(text), count});
  std::ranges::stable_sort(values, std::greater(), &ValueCount::count);
  return values;
}

bool holds_times(FieldProfile& field, const log::ReadOptions& options) {
  return std::ranges::all_of(field.values, [&](const ValueCount& value) {
    try {
      return log::TimeReader({options.date_order, options.time_format}).read(value.text).has_value();
    } catch (const log::BadRecord& bad) {
      // 3.4.23 is more often a version than a date.
      static const RE2 year_or_clock(R"(\d{4}|\d:\d|/)");
      field.time_advice = bad.remedy;
      return bad.remedy.find("--date-order") != std::string::npos &&
             RE2::PartialMatch(value.text, year_or_clock);
    }
  });
}

Type type_of(FieldProfile& field, const log::ReadOptions& options) {
  const auto all = [&](auto&& holds) { return std::ranges::all_of(field.values, holds, &ValueCount::text); };
  if (all([](const std::string& text) { return log::read_boolean(text).has_value(); })) return Type::boolean;
  if (!all([](const std::string& text) { return read_number(text).has_value(); }))
    return holds_times(field, options) ? Type::time : Type::text;
  const auto is_whole = [](const std::string& text) {
    return text.find_first_not_of("+-0123456789") == text.npos;
  };
  return all(is_whole) ? Type::integer : Type::number;
}

std::vector<FieldProfile> profile_fields(const Sample& sample, const log::ReadOptions& options) {
  std::vector<FieldProfile> fields(sample.fields.size());
  std::vector<Counts> counts(fields.size());
  std::vector<const SampledRecord*> last_in(fields.size());
  for (const SampledRecord& record : sample.records) {
    for (const Cell& cell : record.cells) {
      ++counts[cell.field][cell.text];
      fields[cell.field].is_list |= cell.in_list;
      if (std::exchange(last_in[cell.field], &record) != &record) ++fields[cell.field].records;
    }
  }
  for (std::uint32_t k = 0; k < fields.size(); ++k) {
    fields[k].field = k;
    fields[k].name = spec::field_text(sample.fields[k]);
    fields[k].values = by_count(counts[k]);
    fields[k].type = type_of(fields[k], options);
  }
  return fields;
}

/// The share of the occurrences whose text passes the test.
template <class Passes>
double share_of(const std::vector<ValueCount>& values, Passes&& passes) {
  double passing = 0;
  double all = 0;
  for (const ValueCount& value : values) {
    all += static_cast<double>(value.count);
    if (passes(value.text)) passing += static_cast<double>(value.count);
  }
  return passing / std::max(all, 1.0);
}

bool has_space(const std::string& text) { return text.find(' ') != std::string::npos; }

/// Whether the values are a small vocabulary, and not sentences with ids in them.
bool are_action_names(const std::vector<ValueCount>& values) {
  constexpr std::size_t most_actions = 200;
  const auto is_sentence = [](const std::string& text) {
    return has_space(text) && std::ranges::any_of(split_message(text), &Token::varies);
  };
  return values.size() <= most_actions && share_of(values, is_sentence) < 0.05;
}

/// Guesses what fields are for, from their names and values. A score of 0 rules a field out.
class Roles {
 public:
  Roles(const Sample& sample, Profile& profile) : sample_(sample), profile_(profile) {}

  void assign() {
    profile_.times = ranked(&Roles::time_score);
    if (!profile_.times.empty()) profile_.time_unit = unit_of(profile_.fields[profile_.times[0]]);
    if (const auto best = ranked(&Roles::message_score); !best.empty()) profile_.message_field = best[0];
    find_actions();
    profile_.ids = ranked(&Roles::id_score);
  }

 private:
  std::vector<std::uint32_t> ranked(double (Roles::*score)(const FieldProfile&) const) const {
    std::vector<double> scores;
    std::vector<std::uint32_t> fields;
    for (const FieldProfile& field : profile_.fields) {
      if (scores.emplace_back((this->*score)(field)) > 0) fields.push_back(field.field);
    }
    std::ranges::stable_sort(fields, std::greater(), [&](std::uint32_t field) { return scores[field]; });
    return fields;
  }

  double share(const FieldProfile& field) const {
    return static_cast<double>(field.records) / static_cast<double>(sample_.records.size());
  }

  /// Whether the pattern matches the whole of the field's name, spelt as in `request_id`.
  bool is_named(const FieldProfile& field, const RE2& pattern) const {
    static const RE2 hump("([a-z])([A-Z])");
    std::string name = sample_.fields[field.field].flat();
    RE2::GlobalReplace(&name, hump, R"(\1_\2)");
    return RE2::FullMatch(name_from(name), pattern);
  }

  double time_score(const FieldProfile& field) const {
    static const RE2 usual("(.*_)?(t|ts|time|timestamp|datetime|date|at)(_(s|ms|us|ns|millis|unix_nano))?");
    const bool is_number = field.type == Type::integer || field.type == Type::number;
    if (field.is_list || !(field.type == Type::time || is_number)) return 0;
    if (field.type == Type::time) return share(field) * (is_named(field, usual) ? 4 : 3);
    static const RE2 plain("t|ts|time|timestamp");
    if (is_named(field, plain)) return 2 * share(field);
    return is_named(field, usual) && !unit_of(field).empty() ? share(field) : 0;
  }

  /// The unit in which the field's numbers are dates between 2001 and 2096, if there is one.
  static std::string unit_of(const FieldProfile& field) {
    Number value = read_number(field.values.front().text).value_or(0);
    for (const char* unit : {"s", "ms", "us", "ns"}) {
      if (value >= 1e9 && value < 4e9) return unit;
      value /= 1000;
    }
    return "";
  }

  double message_score(const FieldProfile& field) const {
    static const RE2 usual("(.*_)?(msg|message)|log|body|text|line|event");
    if (field.type != Type::text || field.is_list || share(field) < 0.3) return 0;
    const double spaced = share_of(field.values, has_space);
    if (!sample_.line_pattern.empty() && field.name == ".message") return 4;
    if (is_named(field, usual)) return spaced > 0 ? 2 + share(field) : 0;
    const auto is_data = [](const std::string& text) {
      return text.starts_with('{') || text.starts_with('[');
    };
    const bool is_prose = spaced > 0.5 && share_of(field.values, is_data) < 0.5;
    return is_prose && !are_action_names(field.values) ? share(field) : 0;
  }

  double action_score(const FieldProfile& field) const {
    static const RE2 sure("(.*_)?(action|activity)|event(_type|_name)?|concept_name|op|operation");
    static const RE2 likely("type|kind|f|method|name|verb|command|cmd|msg|message|state|status");
    static const RE2 unlikely("(.*_)?(level|severity|caller|logger)");
    if (field.type != Type::text || field.is_list || share(field) < 0.5 || !are_action_names(field.values))
      return 0;
    if (is_named(field, sure)) return 4 + share(field);
    if (profile_.message_field || field.values.size() < 2 || is_named(field, unlikely)) return 0;
    if (is_named(field, likely)) return 2 + share(field);
    return 2 * field.values.size() <= field.records && id_score(field) == 0 ? share(field) : 0;
  }

  void find_actions() {
    Counts own;
    for (const SampledRecord& record : sample_.records) {
      if (record.action) ++own[*record.action];
    }
    profile_.actions = by_count(own);
    if (!own.empty() && (!profile_.message_field || are_action_names(profile_.actions))) return;
    profile_.actions.clear();
    if (const auto best = ranked(&Roles::action_score); !best.empty()) {
      profile_.action_field = best[0];
      profile_.actions = profile_.fields[best[0]].values;
    }
  }

  double id_score(const FieldProfile& field) const {
    static const RE2 actor(
        "case|case_concept_name|(.*_)?(thread|process|pid|tid|node|host|order|session)(_id)?");
    static const RE2 usual(
        R"((.*_)?(id\d*|ids|uuid|key|user|client|request|trace|span|txn|job|lock|var|item|account|service|resource))");
    const bool is_time = std::ranges::count(profile_.times, field.field) != 0;
    if ((field.type != Type::text && field.type != Type::integer) || is_time || field.values.size() < 2 ||
        field.field == profile_.message_field || field.field == profile_.action_field)
      return 0;
    static const RE2 id_spelling(R"([A-Za-z]+[-_]?\d+|[0-9a-f-]{8,})");
    const auto looks_like_id = [](const std::string& text) { return RE2::FullMatch(text, id_spelling); };
    const double weight = is_named(field, actor)                                                    ? 4
                          : is_named(field, usual)                                                  ? 3
                          : field.type == Type::text && share_of(field.values, looks_like_id) > 0.9 ? 2
                                                                                                    : 0;
    // An id that no two records share ties nothing together.
    return weight * share(field) * (field.values.front().count > 1 ? 1 : 0.1);
  }

  const Sample& sample_;
  Profile& profile_;
};

}  // namespace

std::string FieldProfile::type_name() const {
  const std::string list = is_list ? " list" : "";
  switch (type) {
    case Type::boolean: return "boolean" + list;
    case Type::integer: return "integer" + list;
    case Type::number: return "number" + list;
    case Type::time: return "time" + list;
    case Type::text: break;
  }
  return "text" + list;
}

Profile profile_of(const Sample& sample, const log::ReadOptions& options) {
  Profile profile{profile_fields(sample, options)};
  Roles(sample, profile).assign();
  if (!profile.message_field) return profile;
  std::vector<std::string_view> messages;
  for (const SampledRecord& record : sample.records) {
    if (const std::string* message = record.find(*profile.message_field)) messages.push_back(*message);
  }
  // A group would replace the field of its name.
  std::set<std::string> taken{"action", "source"};
  for (const FieldProfile& field : profile.fields) {
    const bool is_common = 2 * field.records >= sample.records.size();
    if (is_common || !sample.order_statements.empty()) taken.insert(sample.fields[field.field].keys.front());
  }
  profile.shapes = find_shapes(messages, taken);
  return profile;
}

std::vector<Shape> commonest_shapes(const Profile& profile, bool varying, std::size_t most) {
  std::vector<Shape> shapes;
  for (const Shape& shape : profile.shapes) {
    if (shape.parts.empty() != varying && shapes.size() < most) shapes.push_back(shape);
  }
  return shapes;
}

}  // namespace hearsay::inspect

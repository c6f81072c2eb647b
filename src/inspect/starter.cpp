#include "inspect/starter.h"

#include <fmt/format.h>
#include <re2/re2.h>

#include <algorithm>

#include "base/text.h"
#include "inspect/overview.h"
#include "inspect/precedence.h"
#include "inspect/tokens.h"
#include "log/fields/ids.h"
#include "spec/lexer.h"
#include "spec/parse.h"
#include "spec/print.h"

namespace hearsay::inspect {
namespace {

/// Whether the word, though not reserved, means something of its own somewhere in a rule.
bool is_special(std::string_view word) {
  return spec::is_reserved(word) ||
         is_among(word,
                  {"time",  "field",      "ignore",   "until",   "within", "on",   "has",        "back",
                   "prev",  "same",       "this",     "earlier", "later",  "next", "eventually", "always",
                   "after", "concurrent", "anywhere", "from",    "at",     "by",   "to",         "in",
                   "where", "others",     "file",     "Y",       "L",      "x"});
}

std::string spelt(const std::string& action) {
  return is_special(action) ? json_string(action) : spec::action_text(action);
}

class Starter {
 public:
  Starter(const Sample& sample, const Profile& profile, std::size_t rows)
      : sample_(sample), profile_(profile), rows_(rows), steps_(sample.records.size()) {}

  std::string write() {
    add("# A first spec, made from {}.", sample_extent(sample_));
    add("# Its names and lifelines are guesses, so change them freely.");
    if (!sample_.line_pattern.empty()) add("\n# The parts of a line.\nfield from /{}/", sample_.line_pattern);
    if (profile_.actions.empty() && profile_.message_field) {
      actions_from_shapes();
    } else {
      actions_as_they_are();
    }
    for (const Step& step : steps_) names_.insert(step.action);
    time();
    lifelines();
    rules();
    return std::move(text_);
  }

 private:
  template <class... Arguments>
  void add(fmt::format_string<Arguments...> line, Arguments&&... arguments) {
    text_ += fmt::format(line, std::forward<Arguments>(arguments)...) + "\n";
  }

  const FieldProfile& field(std::uint32_t number) const { return profile_.fields[number]; }

  void actions_as_they_are() {
    if (profile_.actions.empty()) return;
    add("\n# The commonest actions:");
    for (std::size_t k = 0; k < std::min(rows_, profile_.actions.size()); ++k)
      add("#   {}", printable(shortened(spelt(profile_.actions[k].text), 100)));
    if (profile_.action_field) add("field action = {}", field(*profile_.action_field).name);
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      const SampledRecord& record = sample_.records[k];
      const std::string* given = profile_.action_field ? record.find(*profile_.action_field) : nullptr;
      steps_[k].action = given != nullptr ? *given : record.action.value_or("");
    }
  }

  void actions_from_shapes() {
    add("\n# An action for each shape of message. The named groups become fields.");
    for (const bool varying : {true, false}) {
      for (const Shape& shape : commonest_shapes(profile_, varying, rows_)) {
        // An earlier pattern may have taken all its records.
        if (!apply(shape)) continue;
        add("action {} from {} /{}/", spelt(shape.action), field(*profile_.message_field).name,
            shape.pattern);
        if (varying) part_of_[shape.action] = "." + shape.parts.back();
      }
    }
    add("# To drop the records that match none of them:\n# ignore others");
  }

  /// Gives the shape's action to the records that `check` would give it to, and tells whether there is one.
  bool apply(const Shape& shape) {
    const RE2 pattern(for_re2(shape.pattern), RE2::Quiet);
    bool matched = false;
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      const std::string* message = sample_.records[k].find(*profile_.message_field);
      if (!steps_[k].action.empty() || message == nullptr || !RE2::PartialMatch(*message, pattern)) continue;
      steps_[k].action = shape.action;
      matched = true;
    }
    return matched;
  }

  void time() {
    if (profile_.times.empty()) return;
    const FieldProfile& times = field(profile_.times[0]);
    add("\n# The field that deadlines are measured in.");
    add("time {}{}", times.name, profile_.time_unit.empty() ? "" : " in " + profile_.time_unit);
    if (times.records == steps_.size() && times.time_advice.empty())
      bound_ =
          times.type == FieldProfile::Type::time || !profile_.time_unit.empty() ? " within 5s" : " within 5";
  }

  void lifelines() {
    if (!sample_.order_statements.empty()) return lifelines_of_format();
    const auto ties_records = [&](std::uint32_t id) {
      return 2 * field(id).records >= steps_.size() && field(id).values.front().count > 1;
    };
    const auto id = std::ranges::find_if(profile_.ids, ties_records);
    // A lifeline cannot stand in two files that nothing orders.
    if (id == profile_.ids.end() || sample_.files_are_apart) return lifelines_of_files();
    const FieldProfile& ids = field(*id);
    const std::string name = name_from(sample_.fields[*id].flat());
    family_ = take_name(name.empty() ? "member" : is_special(name) ? name + "_id" : name, names_);
    add("\n# A lifeline for each value of {}. Events on different lifelines are not ordered.", ids.name);
    add("family {}{}", family_, "." + family_ == ids.name ? "" : " by " + ids.name);
    if (ids.records < steps_.size()) add("process {} where !has({})", take_name("rest", names_), ids.name);
    place_on_members(*id);
  }

  void lifelines_of_format() {
    const std::string statements = fmt::format("{}", fmt::join(sample_.order_statements, "\n"));
    add("\n# The order that the log itself records.\n{}", statements);
    const Alphabet alphabet = spec::parse("", statements).alphabet;
    family_ = alphabet.families.front().name;
    const auto ids =
        std::ranges::find(sample_.fields, alphabet.fields[alphabet.families.front().fields.front()]);
    if (ids != sample_.fields.end()) place_on_members(ids - sample_.fields.begin());
  }

  void lifelines_of_files() {
    for (const Field& known : sample_.fields) names_.insert(known.keys.front());
    family_ = take_name("source", names_);
    add("\n# A lifeline for each file. Events in different files are not ordered until a `channel` joins "
        "them.");
    add("field {0} = file\nfamily {0}", family_);
    for (std::size_t k = 0; k < steps_.size(); ++k) add_member(k, sample_.records[k].file);
  }

  void place_on_members(std::uint32_t ids) {
    family_field_ = ids;
    for (std::size_t k = 0; k < steps_.size(); ++k) {
      for (const Cell& cell : sample_.records[k].cells) {
        if (cell.field == ids) add_member(k, log::text_id(cell.text));
      }
    }
  }

  void add_member(std::size_t step, std::string_view id) {
    steps_[step].members.push_back(fmt::format("{} {}", sample_.records[step].execution, id));
  }

  /// A modality on the event's own lifeline, or on each of them.
  std::string on_lifeline(std::string_view word, std::string_view bound, const std::string& operand) const {
    if (family_field_ && field(*family_field_).is_list)
      return fmt::format("all x in {}: {}@x{} {}", family_, word, bound, operand);
    return fmt::format("{}@{}{} {}", word, family_, bound, operand);
  }

  void rules() {
    const std::optional<Precedence> found = find_precedence(steps_);
    if (found) {
      add("\n# This holds of the records that were read. Replace it with what you need to know.");
      add("rule in_order: {} -> {}", spelt(found->then), on_lifeline("earlier", "", spelt(found->first)));
    } else {
      add("\n# A spec needs a rule. Replace this one with what you need to know.\nrule placeholder: true");
    }
    const auto acting = std::ranges::find_if(steps_, [](const Step& step) { return !step.action.empty(); });
    if (found) {
      examples(spelt(found->first), spelt(found->then), key_of(found->then));
    } else if (acting != steps_.end()) {
      examples(spelt(acting->action), spelt(acting->action), key_of(acting->action));
    } else if (!profile_.fields.empty()) {
      const std::string has = "has(" + profile_.fields.back().name + ")";
      examples(has, has, key_of(""));
    }
  }

  /// A field to group that action's events by; empty if none is known.
  std::string key_of(const std::string& action) const {
    if (const auto part = part_of_.find(action); part != part_of_.end()) return part->second;
    for (const std::uint32_t id : profile_.ids) {
      if (id != family_field_ && !field(id).is_list) return field(id).name;
    }
    return "";
  }

  void examples(const std::string& first, const std::string& then, const std::string& key) {
    add("\n# Other kinds of rule. To try one, remove its `#`.");
    add("# rule only_once: {} -> {}", then, on_lifeline("!earlier", "", then));
    if (!key.empty()) {
      add("# rule once_for_each: {} -> {}", then,
          on_lifeline("!earlier", "", fmt::format("({} & same({}))", then, key)));
    }
    add("# rule followed: {} -> {}", first, on_lifeline("later", bound_, then));
    add("# final completed: all x in {}: end@x once@x {}", family_, then);
  }

  const Sample& sample_;
  const Profile& profile_;
  std::size_t rows_;
  std::vector<Step> steps_;  ///< The records as events of the spec so far.
  std::string text_;
  std::set<std::string> names_{"in_order",      "placeholder", "only_once",
                               "once_for_each", "followed",    "completed"};
  std::map<std::string, std::string> part_of_;  ///< For an action, a field that its pattern makes.
  std::string family_;
  std::optional<std::uint32_t> family_field_;
  std::string bound_;
};

}  // namespace

std::string starter_spec(const Sample& sample, const Profile& profile, std::size_t rows) {
  return Starter(sample, profile, rows).write();
}

}  // namespace hearsay::inspect

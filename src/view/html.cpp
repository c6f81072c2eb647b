#include "view/html.h"

#include <algorithm>
#include <map>
#include <tuple>

#include "base/json.h"
#include "explain/wording.h"
#include "log/fields/terms.h"
#include "log/fields/value.h"
#include "spec/lower_records.h"

namespace hearsay::view {
namespace {

using explain::EventId;

constexpr std::size_t longest_formula = 400;

std::int64_t json_id(EventId id) { return id == explain::no_event ? -1 : static_cast<std::int64_t>(id); }

const std::string& label(const log::Origin& origin) { return origin.action ? *origin.action : origin.text; }

/// Whether the family only splits the members of another further, and so adds no order.
bool is_helper(const Alphabet& alphabet, const Family& family) {
  return std::ranges::any_of(alphabet.families, [&](const Family& other) {
    return other.fields.size() < family.fields.size() &&
           std::ranges::all_of(
               other.fields, [&](auto field) { return std::ranges::count(family.fields, field) != 0; });
  });
}

/// The data that view/page/model.js declares as `PageData`.
class Data {
 public:
  Data(const check::Job& job, const Excerpt& excerpt, const log::TimeOptions& times)
      : job_(job),
        excerpt_(excerpt),
        times_(times),
        wording_(job.spec, excerpt.window()),
        in_seconds_(job.spec.time.per_second || !times.format.empty()) {}

  std::string json(const check::Verdicts& verdicts, const std::vector<std::string>& label_fields) {
    const bool is_complete = verdicts.ending == check::Ending::complete;
    JsonList events;
    for (const auto& [id, event] : excerpt_.events()) events.add(event_json(id, event));
    JsonList explanations;
    for (const explain::Explanation& explanation : excerpt_.violations()) {
      JsonObject object;
      object.add("rule", explanation.claim).add("event", explanation.event->id);
      explanations.add(object.add("steps", RawJson{steps_json(explanation)}));
    }
    JsonList lets;
    for (const spec::Definition& let : job_.spec.lets) {
      if (!job_.spec.nodes[let.body].of_traces) lets.add(definition_json(let));
    }
    const JsonList finals = is_complete ? finals_json(verdicts) : JsonList();
    JsonObject page;
    page.add("version", 2).add("spec", job_.spec.source.file()).add("total", excerpt_.total());
    page.add("complete", is_complete).add("files", files_).add("rules", rules_json(verdicts.tally));
    page.add("lets", lets).add("finals", finals).add("lifelines", lifelines_).add("values", values_);
    page.add("label", label_fields).add("compared", compared_fields(job_));
    page.add("made", spec::made_field_names(job_.cascade.alphabet.records));
    page.add("timeField", job_.spec.time.field.flat()).add("inSeconds", in_seconds_);
    return page.add("events", events).add("explanations", explanations).json();
  }

 private:
  JsonObject definition_json(const spec::Definition& definition) const {
    return JsonObject()
        .add("name", definition.name)
        .add("formula", wording_.formula(definition.body, longest_formula));
  }

  JsonList rules_json(const check::Tally& tally) const {
    std::vector<spec::Definition> written = job_.spec.rules;
    written.insert(written.end(), job_.spec.assumptions.begin(), job_.spec.assumptions.end());
    JsonList rules;
    for (std::size_t claim = 0; claim < job_.claims(); ++claim) {
      JsonObject rule = claim < written.size()
                            ? definition_json(written[claim])
                            : JsonObject().add("name", job_.claim_name(claim)).add("formula", "");
      rules.add(rule.add("count", tally.violations[claim]).add("undecided", tally.undecided[claim]));
    }
    return rules;
  }

  JsonList finals_json(const check::Verdicts& verdicts) {
    JsonList finals;
    for (std::uint32_t k = 0; k < verdicts.finals.size(); ++k) {
      const auto failure = std::ranges::find(excerpt_.finals(), k, &explain::Explanation::claim);
      const std::string steps = failure == excerpt_.finals().end() ? "[]" : steps_json(*failure);
      finals.add(definition_json(job_.spec.finals[k])
                     .add("holds", verdicts.finals[k].holds)
                     .add("steps", RawJson{steps}));
    }
    return finals;
  }

  std::string steps_json(const explain::Explanation& explanation) {
    const auto event = [](const explain::Citation& cited) {
      JsonObject object;
      object.add("id", cited.id).add("file", cited.origin.file).add("line", cited.origin.line);
      return object.add("label", label(cited.origin));
    };
    const auto more = [this](const explain::Step& step, JsonObject& object) {
      object.add("at", json_id(step.at));
      if (step.lifeline) object.add("on", number(*step.lifeline));
      if (step.kind == explain::StepKind::witness || step.kind == explain::StepKind::counted)
        object.add("modality", spec::modality_traits(job_.spec.nodes[step.modality].form)->word);
    };
    return wording_.json(explanation, {event, more});
  }

  /// Counted from the page's first time, so that a double holds it. A time that cannot be read is left out.
  std::optional<Decimal> time_of(const Excerpt::ShownEvent& kept) try {
    if (kept.notes.time.empty()) return std::nullopt;
    log::TimeReader& reader = time_readers_.try_emplace(kept.event.origin.file, times_).first->second;
    const std::optional<Decimal> time = log::term_number(kept.notes.time, reader);
    if (!time) return std::nullopt;
    const bool is_date = !Decimal::read(kept.notes.time);
    in_seconds_ |= is_date;
    if (!first_time_) first_time_ = time;
    return (*time - *first_time_) / Decimal::of(is_date ? 1 : job_.spec.time.per_second.value_or(1));
  } catch (const log::BadRecord&) {
    return std::nullopt;
  } catch (const Overflow&) {
    return std::nullopt;
  }

  JsonObject event_json(EventId id, const Excerpt::ShownEvent& kept) {
    JsonList on;
    JsonList senders;
    for (const explain::Tie& tie : kept.event.ties) {
      if (tie.lifeline) {
        on.add(JsonList().add(number(*tie.lifeline)).add(json_id(tie.previous)));
      } else {
        senders.add(tie.previous);
      }
    }
    const log::Origin& origin = kept.event.origin;
    JsonObject event;
    event.add("id", id).add("file", position(origin.file, file_numbers_, files_)).add("line", origin.line);
    event.add("ordinal", origin.ordinal).add("label", label(origin)).add("on", on).add("senders", senders);
    event.add("values", position(kept.notes.values, value_numbers_, values_));
    if (const std::optional<Decimal> time = time_of(kept)) event.add("time", time->text());
    return event.add("fields", RawJson{kept.notes.fields});
  }

  /// Adds the text to the list, unless it is there.
  static std::size_t position(std::string_view text, std::map<std::string_view, std::size_t>& positions,
                              JsonList& list) {
    const auto [entry, added] = positions.try_emplace(text, positions.size());
    if (added) list.add(text);
    return entry->second;
  }

  std::size_t number(const explain::Lifeline& lifeline) {
    const auto [entry, added] = lifeline_numbers_.try_emplace(
        {lifeline.first, lifeline.carrier, lifeline.slot}, lifeline_numbers_.size());
    if (!added) return entry->second;
    const std::vector<EventId>& executions = excerpt_.executions();
    const Alphabet& alphabet = job_.spec.alphabet;
    const bool member = lifeline.carrier.kind == Carrier::Kind::family;
    lifelines_.add(
        JsonObject()
            .add("family", member ? carrier_name(alphabet, lifeline.carrier) : "")
            .add("name", member ? lifeline.id : wording_.name(lifeline))
            .add("group", lifeline.carrier.index + (member ? alphabet.processes.size() : 0))
            .add("helper", member && is_helper(alphabet, alphabet.families[lifeline.carrier.index]))
            .add("execution", std::ranges::upper_bound(executions, lifeline.first) - executions.begin()));
    return entry->second;
  }

  const check::Job& job_;
  const Excerpt& excerpt_;
  const log::TimeOptions& times_;
  explain::Wording wording_;
  bool in_seconds_;
  std::optional<Decimal> first_time_;
  std::map<std::string_view, log::TimeReader> time_readers_;  ///< By file.
  std::map<std::string_view, std::size_t> file_numbers_;
  std::map<std::string_view, std::size_t> value_numbers_;
  std::map<std::tuple<EventId, Carrier, std::uint32_t>, std::size_t> lifeline_numbers_;
  JsonList files_;
  JsonList values_;
  JsonList lifelines_;
};

/// Without `<`, no text can end the script element that holds it. In JSON it occurs only within strings.
std::string inert(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  for (const char c : json) c == '<' ? text.append("\\u003c") : text.append(1, c);
  return text;
}

}  // namespace

std::string html_page(const check::Job& job, const Excerpt& excerpt, const check::Verdicts& verdicts,
                      const std::vector<std::string>& label_fields, const log::TimeOptions& times) {
  const std::string data = inert(Data(job, excerpt, times).json(verdicts, label_fields));
  std::string page;
  std::string_view rest = page_html;
  // Only the template is searched for the marks, so a log that holds one changes nothing.
  for (const auto& [mark, content] : {std::pair<std::string_view, std::string_view>{"@STYLE@", page_style},
                                      {"@DATA@", data},
                                      {"@SCRIPT@", page_script}}) {
    const std::size_t at = rest.find(mark);
    page.append(rest.substr(0, at)).append(content);
    rest.remove_prefix(at + mark.size());
  }
  return page.append(rest);
}

}  // namespace hearsay::view

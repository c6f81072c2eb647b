#include "view/html.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "base/text.h"
#include "explain/wording.h"

namespace hearsay::view {
namespace {

using explain::EventId;

constexpr std::size_t longest_formula = 400;

void append(std::string& list, const std::string& element) {
  if (!list.empty()) list += ',';
  list += element;
}

std::int64_t json_id(EventId id) { return id == explain::no_event ? -1 : static_cast<std::int64_t>(id); }

std::string label(const log::Origin& origin) { return json_string(origin.action.value_or(origin.text)); }

/// The data that view/page/model.js declares as `PageData`.
class Data {
 public:
  Data(const check::Job& job, const Excerpt& excerpt)
      : job_(job), excerpt_(excerpt), wording_(job.spec, excerpt.window()) {}

  std::string json(const PageVerdicts& verdicts) {
    std::string events;
    for (const auto& [id, event] : excerpt_.events()) append(events, event_json(id, event));
    std::string explanations;
    for (const explain::Explanation& explanation : excerpt_.violations()) {
      append(explanations, fmt::format(R"({{"rule":{},"event":{},"steps":{}}})", explanation.claim,
                                       explanation.event->id, steps_json(explanation)));
    }
    std::string lets;
    for (const spec::Definition& let : job_.spec.lets) {
      if (!job_.spec.nodes[let.body].of_traces) append(lets, "{" + definition_json(let) + "}");
    }
    const std::string finals = finals_json(verdicts);
    return fmt::format(
        R"({{"version":1,"spec":{},"total":{},"complete":{},"files":[{}],"rules":[{}],"lets":[{}],"finals":[{}],)"
        R"("lifelines":[{}],"events":[{}],"explanations":[{}]}})",
        json_string(job_.spec.source.file()), excerpt_.total(), verdicts.complete, files_,
        rules_json(verdicts), lets, finals, lifelines_, events, explanations);
  }

 private:
  std::string definition_json(const spec::Definition& definition) const {
    return fmt::format(R"("name":{},"formula":{})", json_string(definition.name),
                       json_string(wording_.formula(definition.body, longest_formula)));
  }

  std::string rules_json(const PageVerdicts& verdicts) const {
    std::vector<spec::Definition> written = job_.spec.rules;
    written.insert(written.end(), job_.spec.assumptions.begin(), job_.spec.assumptions.end());
    std::string rules;
    for (std::size_t claim = 0; claim < job_.claims(); ++claim) {
      const std::string named = claim < written.size() ? definition_json(written[claim])
                                                       : fmt::format(R"("name":{},"formula":"")",
                                                                     json_string(job_.claim_name(claim)));
      append(rules, fmt::format(R"({{{},"count":{}}})", named, verdicts.violations[claim]));
    }
    return rules;
  }

  std::string finals_json(const PageVerdicts& verdicts) {
    std::string finals;
    for (std::uint32_t k = 0; k < verdicts.finals.size(); ++k) {
      const auto failure = std::ranges::find(excerpt_.finals(), k, &explain::Explanation::claim);
      append(finals, fmt::format(R"({{{},"holds":{},"steps":{}}})", definition_json(job_.spec.finals[k]),
                                 verdicts.finals[k],
                                 failure == excerpt_.finals().end() ? "[]" : steps_json(*failure)));
    }
    return finals;
  }

  std::string steps_json(const explain::Explanation& explanation) {
    const auto event = [](const explain::Citation& cited) {
      JsonObject object;
      object.add("id", cited.id).add("file", cited.origin.file).add("line", cited.origin.line);
      return object.add("label", RawJson{label(cited.origin)});
    };
    const auto more = [this](const explain::Step& step, JsonObject& object) {
      object.add("at", json_id(step.at));
      if (step.lifeline) object.add("on", number(*step.lifeline));
    };
    return wording_.json(explanation, {event, more});
  }

  std::string event_json(EventId id, const Excerpt::ShownEvent& kept) {
    std::string on;
    std::string senders;
    for (const explain::Tie& tie : kept.event.ties) {
      if (tie.lifeline) {
        append(on, fmt::format("[{},{}]", number(*tie.lifeline), json_id(tie.previous)));
      } else {
        append(senders, std::to_string(tie.previous));
      }
    }
    const log::Origin& origin = kept.event.origin;
    const auto [file, added] = file_numbers_.try_emplace(origin.file, file_numbers_.size());
    if (added) append(files_, json_string(origin.file));
    return fmt::format(
        R"({{"id":{},"file":{},"line":{},"ordinal":{},"label":{},"on":[{}],"senders":[{}],"values":"{}","fields":{}}})",
        id, file->second, origin.line, origin.ordinal, label(origin), on, senders, kept.values, kept.fields);
  }

  std::size_t number(const explain::Lifeline& lifeline) {
    const auto [entry, added] = lifeline_numbers_.try_emplace(
        {lifeline.first, lifeline.carrier, lifeline.slot}, lifeline_numbers_.size());
    if (!added) return entry->second;
    const std::vector<EventId>& executions = excerpt_.executions();
    const Alphabet& alphabet = job_.spec.alphabet;
    const bool member = lifeline.carrier.kind == Carrier::Kind::family;
    append(lifelines_,
           fmt::format(R"({{"family":{},"name":{},"group":{},"execution":{}}})",
                       json_string(member ? carrier_name(alphabet, lifeline.carrier) : ""),
                       json_string(member ? lifeline.id : wording_.name(lifeline)),
                       lifeline.carrier.index + (member ? alphabet.processes.size() : 0),
                       std::ranges::upper_bound(executions, lifeline.first) - executions.begin()));
    return entry->second;
  }

  const check::Job& job_;
  const Excerpt& excerpt_;
  explain::Wording wording_;
  std::map<std::string, std::size_t> file_numbers_;
  std::map<std::tuple<EventId, Carrier, std::uint32_t>, std::size_t> lifeline_numbers_;
  std::string files_;
  std::string lifelines_;
};

/// Without `<`, no text can end the script element that holds it. In JSON it occurs only within strings.
std::string inert(std::string_view json) {
  std::string text;
  text.reserve(json.size());
  for (const char c : json) c == '<' ? text.append("\\u003c") : text.append(1, c);
  return text;
}

}  // namespace

std::string html_page(const check::Job& job, const Excerpt& excerpt, const PageVerdicts& verdicts) {
  const std::string data = inert(Data(job, excerpt).json(verdicts));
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

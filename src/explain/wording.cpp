#include "explain/wording.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/text.h"

namespace hearsay::explain {
namespace {

constexpr std::size_t longest_action = 60;

struct KindTraits {
  const char* name;
  bool states_a_value = false;  ///< Its `node` has its `value` somewhere, or that value was looked for.
};

KindTraits traits_of(StepKind kind) {
  switch (kind) {
    case StepKind::part: return {"part", true};
    case StepKind::member: return {"member"};
    case StepKind::previous: return {"previous"};
    case StepKind::first: return {"first"};
    case StepKind::off: return {"off"};
    case StepKind::minimal: return {"minimal"};
    case StepKind::latest: return {"latest", true};
    case StepKind::broken: return {"broken", true};
    case StepKind::never: return {"never", true};
    case StepKind::earlier: return {"earlier", true};
    case StepKind::concurrent: return {"concurrent", true};
    case StepKind::later: return {"later", true};
    case StepKind::not_earlier: return {"not_earlier", true};
    case StepKind::itself: return {"itself", true};
    case StepKind::absent: return {"absent", true};
    case StepKind::absent_so_far: return {"absent_so_far", true};
    case StepKind::reached: return {"reached"};
    case StepKind::stopped: return {"stopped"};
    case StepKind::constant: return {"constant"};
    case StepKind::last: return {"last"};
    case StepKind::overtaken: return {"overtaken"};
    case StepKind::rejected: return {"rejected"};
    case StepKind::values: return {"values"};
    case StepKind::aggregate: return {"aggregate"};
    case StepKind::aggregate_so_far: return {"aggregate_so_far"};
    case StepKind::counted: return {"counted"};
    case StepKind::witness: return {"witness", true};
    case StepKind::no_witness: return {"no_witness", true};
    case StepKind::no_witness_so_far: return {"no_witness_so_far", true};
    case StepKind::interrupted: return {"interrupted", true};
    case StepKind::miss: return {"miss", true};
    case StepKind::next: return {"next"};
    case StepKind::ended: return {"ended"};
    case StepKind::far_witness: return {"far_witness"};
    case StepKind::unsettled: return {"unsettled"};
    case StepKind::unavailable: return {"unavailable"};
    case StepKind::beyond_window: return {"beyond_window"};
    case StepKind::cut_short: return {"cut_short"};
    case StepKind::more: break;
  }
  return {"more"};
}

const char* fault_name(Fault fault) {
  switch (fault) {
    case Fault::key: return "key";
    case Fault::comparison: return "comparison";
    case Fault::too_far: return "too_far";
    case Fault::too_near: return "too_near";
    case Fault::concurrent: return "concurrent";
    case Fault::later: return "later";
    case Fault::earlier: return "earlier";
    case Fault::elsewhere: return "elsewhere";
    case Fault::interrupted: break;
  }
  return "interrupted";
}

bool cites_another(const Step& step) { return step.cited && step.cited->id != step.at; }

std::string place(const log::Origin& origin) { return fmt::format("{}:{}", origin.file, origin.line); }

std::string describe(const log::Origin& origin) {
  return fmt::format("{} ({}{})", place(origin),
                     origin.ordinal == origin.line ? "" : fmt::format("event {}, ", origin.ordinal),
                     shortened(origin.action.value_or(origin.text), longest_action));
}

std::string route_text(const Step& step) {
  constexpr std::size_t most_shown = 4;
  if (step.moves < 2) return "";
  if (step.route.size() > most_shown) return fmt::format(", {} back", counted(step.moves, "step"));
  std::string text;
  for (const Citation& passed : step.route) {
    const bool shares_line =
        passed.origin.line == step.cited->origin.line && passed.origin.file == step.cited->origin.file;
    text += text.empty() ? ", by way of " : ", ";
    text += shares_line ? fmt::format("event {}", passed.origin.ordinal) : place(passed.origin);
  }
  return text;
}

}  // namespace

Wording::Wording(const spec::Spec& spec, std::size_t window)
    : spec_(spec), window_(window), tokens_(spec::tokenize(spec.source)) {}

std::vector<spec::Token>::const_iterator Wording::first_token(spec::NodeId node) const {
  return std::ranges::lower_bound(tokens_, spec_.nodes[node].span.begin, {},
                                  [](const spec::Token& token) { return token.span.begin; });
}

std::string Wording::formula(spec::NodeId node, std::size_t bytes) const {
  if (spec_.nodes[node].form == spec::Form::accepts)
    return "automaton " + spec_.automata[spec_.nodes[node].index].name;
  std::string text;
  for (auto token = first_token(node); token->span.begin < spec_.nodes[node].span.end && text.size() <= bytes;
       ++token) {
    if (!text.empty() && token[-1].span.end != token->span.begin) text += ' ';
    text += spec_.source.text(token->span);
  }
  return shortened(text, bytes);
}

std::string Wording::name(const Lifeline& lifeline) const {
  if (spec_.alphabet.implicit_process) return "the log";
  const std::string& carrier = carrier_name(spec_.alphabet, lifeline.carrier);
  if (lifeline.carrier.kind != Carrier::Kind::family) return carrier;
  const bool combined = spec_.alphabet.families[lifeline.carrier.index].fields.size() > 1;
  return combined ? fmt::format("{} ({})", carrier, lifeline.id) : fmt::format("{} {}", carrier, lifeline.id);
}

std::string Wording::constant(const Step& step) const {
  const spec::Node& node = spec_.nodes[step.node];
  const auto& processes = spec_.alphabet.processes;
  std::string arguments = processes[step.value ? node.precedence.last : node.precedence.first].name;
  if (!step.value && node.precedence.second) arguments += ", " + processes[*node.precedence.second].name;
  return fmt::format("{}({}) {}", node.of_traces ? 'L' : 'Y', arguments,
                     step.cited ? "is" : "does not exist");
}

std::string Wording::step_back_sentence(const Step& step) const {
  const std::string carrier =
      step.lifeline ? name(*step.lifeline) : carrier_name(spec_.alphabet, step.carrier);
  const bool message = step.carrier.kind == Carrier::Kind::channel;
  if (step.kind == StepKind::previous)
    return message ? fmt::format("its message on {} comes from", carrier)
                   : fmt::format("the previous event of {} is", carrier);
  if (step.kind == StepKind::next)
    return message ? fmt::format("its message on {} goes to", carrier)
                   : fmt::format("the next event of {} is", carrier);
  if (step.kind == StepKind::first) return "this is the first event of " + carrier;
  if (message) return "this event receives nothing on " + carrier;
  return (step.carrier.kind == Carrier::Kind::family ? "this event is on no member of "
                                                     : "this event is not on ") +
         carrier;
}

std::string Wording::sentence(const Step& step) const {
  const std::string what =
      traits_of(step.kind).states_a_value ? "`" + formula(step.node, longest_part) + "`" : "";
  const std::string carrier = step.lifeline ? name(*step.lifeline) : "";
  switch (step.kind) {
    case StepKind::part:
    case StepKind::unsettled: return formula(step.node, longest_part);
    case StepKind::member:
      return fmt::format("for {} = {}", spec_.source.text(first_token(step.node)[1].span), carrier);
    case StepKind::previous:
    case StepKind::next:
    case StepKind::first:
    case StepKind::off: return step_back_sentence(step);
    case StepKind::minimal: return "no event comes before this one";
    case StepKind::latest:
      return fmt::format("on {}, {} last {} at", carrier, what, step.value ? "holds" : "fails");
    case StepKind::broken:
      return fmt::format("on {}, `{}` has not held since {} failed at", carrier,
                         formula(step.trigger, longest_part), what);
    case StepKind::never:
      return fmt::format("{} holds at {} event of {} up to here", what, step.value ? "no" : "every", carrier);
    case StepKind::earlier: return what + " holds causally earlier, at";
    case StepKind::concurrent: return what + " first holds at a concurrent event:";
    case StepKind::later: return what + " first holds at a causally later event:";
    case StepKind::not_earlier: return what + " first holds at a concurrent or later event:";
    case StepKind::itself: return what + " first holds at this very event, which `before` leaves out";
    case StepKind::absent: return what + " holds at no event of the trace";
    case StepKind::absent_so_far: return what + " holds at no event read so far";
    case StepKind::reached: return "the path leads to";
    case StepKind::stopped: return "an attempt stops at";
    case StepKind::constant: return constant(step);
    case StepKind::last:
      return step.cited ? fmt::format("the last event of {} is", carrier)
                        : carrier_name(spec_.alphabet, step.carrier) + " has no event";
    case StepKind::overtaken: return "but it comes before the last event of another process";
    case StepKind::rejected: {
      const std::string& state = spec_.automata[spec_.nodes[step.node].index].states[step.state];
      return step.cited ? fmt::format("in the order checked, state {} has no transition for", state)
                        : fmt::format("it ends in state {}, which does not accept", state);
    }
    case StepKind::values:
    case StepKind::aggregate: return values_sentence(step);
    case StepKind::aggregate_so_far: return values_sentence(step) + " so far";
    case StepKind::counted: return "from";
    case StepKind::far_witness: return "the check found a witness at";
    case StepKind::witness:
    case StepKind::no_witness:
    case StepKind::no_witness_so_far:
    case StepKind::interrupted: return witness_sentence(step);
    case StepKind::miss: return fmt::format("the nearest miss {}:", miss_sentence(step));
    case StepKind::ended: return carrier + " ends at";
    case StepKind::unavailable:
      return "no explanation: a part that no verdict depends on could not be computed";
    case StepKind::beyond_window:
      return fmt::format("what decides this lies outside the window of {}; raise --window",
                         counted(window_, "event"));
    case StepKind::cut_short: return "the search was cut short; explain fewer violations, or raise --window";
    case StepKind::more: break;
  }
  return "and more";
}

std::string Wording::text(const Explanation& explanation) const {
  std::string text;
  for (const Step& step : explanation.steps) {
    std::string line = sentence(step);
    if (step.kind == StepKind::part) line.insert(0, step.value ? "true: " : "false: ");
    if (step.kind == StepKind::unsettled) line.insert(0, "not known: ");
    if (step.cited)
      line += cites_another(step) ? " " + describe(step.cited->origin) + route_text(step) : " this event";
    text += fmt::format("{:{}}{}\n", "", 4 + 2 * step.depth, printable(line));
  }
  return text;
}

JsonObject Wording::step_json(const Step& step, const JsonNames& names) const {
  const KindTraits traits = traits_of(step.kind);
  JsonObject object;
  object.add("depth", step.depth).add("kind", traits.name).add("text", sentence(step));
  if (traits.states_a_value || step.kind == StepKind::unsettled)
    object.add("formula", formula(step.node, longest_part));
  if (traits.states_a_value) object.add("value", step.value);
  if (step.kind == StepKind::broken) object.add("trigger", formula(step.trigger, longest_part));
  if (step.lifeline) object.add("lifeline", name(*step.lifeline));
  if (step.cited) object.add("cites", names.event(*step.cited));
  if (step.kind == StepKind::reached || step.kind == StepKind::stopped) {
    JsonList route;
    for (const Citation& passed : step.route) route.add(names.event(passed));
    object.add("moves", step.moves).add("route", route);
  }
  if (step.kind == StepKind::miss) object.add("fault", fault_name(step.fault));
  if (!step.excess.is_zero()) object.add("excess", step.excess.text());
  JsonList terms;
  for (const TermValue& value : step.terms)
    terms.add(JsonObject().add("term", term(value)).add("value", value.text));
  if (!terms.empty()) object.add("terms", terms);
  if (names.more) names.more(step, object);
  return object;
}

std::string Wording::json(const Explanation& explanation, const JsonNames& names) const {
  JsonList list;
  for (const Step& step : explanation.steps) list.add(step_json(step, names));
  return list.json();
}

}  // namespace hearsay::explain

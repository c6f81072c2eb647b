// The part of Wording that speaks of values, witnesses and misses.
#include <fmt/core.h>

#include <algorithm>

#include "explain/wording.h"

namespace hearsay::explain {

std::string Wording::term(const TermValue& value) const {
  if (!value.field) return formula(value.node, longest_part);
  return (value.is_own ? "this." : ".") + spec_.alphabet.fields[*value.field].flat();
}

std::string Wording::values_sentence(const Step& step) const {
  std::string text;
  for (std::size_t k = 0; k < step.terms.size(); ++k) {
    const TermValue& value = step.terms[k];
    const std::string name = term(value);
    const TermValue* next = k + 1 < step.terms.size() ? &step.terms[k + 1] : nullptr;
    const bool is_shared = next != nullptr && next->is_own && !value.is_own && value.field &&
                           next->field == value.field && value.text && next->text == value.text;
    text += fmt::format("{}`{}` {}{}", text.empty() ? "" : "; ", name,
                        value.text ? "is " + (value.text->empty() ? "\"\"" : *value.text) : "has no value",
                        is_shared ? " at both" : "");
    if (is_shared) ++k;
  }
  return text;
}

std::string Wording::excess(const Step& step) const try {
  const std::optional<spec::TimeBound>& bound = spec_.nodes[step.modality].bound;
  if (!bound || bound->unit != spec::TimeBound::Unit::seconds) return step.excess.text();
  const Decimal seconds = step.excess / Decimal::of(spec_.time.per_second.value_or(1));
  return seconds < Decimal::of(1) ? (seconds * Decimal::of(1'000)).text() + "ms" : seconds.text() + "s";
} catch (const Overflow&) {
  return step.excess.text();
}

std::string Wording::miss_sentence(const Step& step) const {
  const bool ahead = spec_.nodes[step.modality].outward;
  switch (step.fault) {
    case Fault::key: return "has another key";
    case Fault::comparison: return "fails the comparison";
    case Fault::too_far: return fmt::format("is too {} by {}", ahead ? "late" : "old", excess(step));
    case Fault::too_near: return fmt::format("is too {} by {}", ahead ? "early" : "recent", excess(step));
    case Fault::concurrent: return "is concurrent";
    case Fault::later: return "is causally later";
    case Fault::earlier: return "is causally earlier";
    case Fault::elsewhere: return "does not count on " + name(*step.lifeline);
    case Fault::interrupted: break;
  }
  return ahead ? "comes after that" : "comes before that";
}

std::string Wording::searched_events(const Step& step) const {
  const spec::ModalityTraits traits = *spec::modality_traits(spec_.nodes[step.modality].form);
  switch (traits.reach) {
    case logic::Reach::causal: return traits.outward ? "causally later event" : "causally earlier event";
    case logic::Reach::concurrent: return "concurrent event";
    case logic::Reach::anywhere: return "event of the trace";
    case logic::Reach::step:
    case logic::Reach::lifeline: break;
  }
  if (!step.lifeline) {
    return fmt::format("{} of its messages on {}", traits.outward ? "receiver" : "sender",
                       carrier_name(spec_.alphabet, step.carrier));
  }
  const std::string lifeline = name(*step.lifeline);
  if (!traits.reflexive) return fmt::format("{} event of {}", traits.outward ? "later" : "earlier", lifeline);
  return fmt::format("event of {} {}", lifeline, traits.outward ? "from here on" : "up to here");
}

std::string Wording::witness_sentence(const Step& step) const {
  const spec::Node& modality = spec_.nodes[step.modality];
  const std::string claim =
      fmt::format("`{}` {}", formula(step.node, longest_part), step.value ? "holds" : "fails");
  const char* bound = modality.bound ? " within the bound" : "";
  if (step.kind == StepKind::interrupted) {
    return fmt::format("on {}, {} at no event{} {} the left side fails at", name(*step.lifeline), claim,
                       bound, modality.outward ? "until" : "since");
  }
  if (step.kind == StepKind::witness) {
    if (step.lifeline) return fmt::format("on {}, {} at", name(*step.lifeline), claim);
    if (modality.form == spec::Form::anywhere) return claim + " at";
    return fmt::format("{} at a {}:", claim, searched_events(step));
  }
  const bool is_open = modality.outward && !modality.bound && modality.form != spec::Form::anywhere &&
                       !(step.lifeline && step.lifeline->has_ended);
  const bool so_far = step.kind == StepKind::no_witness_so_far;
  return fmt::format("{} at no {}{}{}", claim,
                     so_far && modality.form == spec::Form::anywhere ? "event" : searched_events(step), bound,
                     so_far    ? ", among those read so far"
                     : is_open ? ", up to the end of the log"
                               : "");
}

}  // namespace hearsay::explain

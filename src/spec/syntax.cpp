#include "spec/syntax.h"

#include <algorithm>
#include <array>
#include <cassert>

namespace hearsay::spec {

Category category_of(Form form) {
  switch (form) {
    case Form::truth:
    case Form::falsity: return Category::constant;
    case Form::let: return Category::let;
    case Form::negation:
    case Form::conjunction:
    case Form::disjunction:
    case Form::implication:
    case Form::equivalence: return Category::connective;
    case Form::some:
    case Form::all: return Category::quantifier;
    case Form::test:
    case Form::on:
    case Form::relation:
    case Form::y_leq: return Category::atom;
    case Form::diamond:
    case Form::box: return Category::path_modality;
    case Form::since:
    case Form::previously:
    case Form::once:
    case Form::historically:
    case Form::before:
    case Form::earlier:
    case Form::next:
    case Form::eventually:
    case Form::later:
    case Form::always:
    case Form::until:
    case Form::after:
    case Form::concurrent:
    case Form::anywhere: return Category::modality;
    case Form::end_at:
    case Form::end_maximal:
    case Form::l_leq:
    case Form::accepts: return Category::of_trace;
    case Form::path:
    case Form::back:
    case Form::back_any:
    case Form::guard:
    case Form::prev:
    case Form::sequence:
    case Form::choice:
    case Form::star:
    case Form::repeat: return Category::path;
    case Form::field:
    case Form::own_field:
    case Form::expression:
    case Form::aggregate: break;
  }
  return Category::term;
}

PathForm path_form(Form form) {
  constexpr std::array<std::pair<Form, PathForm>, 9> forms{{{Form::path, PathForm::named},
                                                            {Form::back, PathForm::back},
                                                            {Form::back_any, PathForm::back_any},
                                                            {Form::guard, PathForm::guard},
                                                            {Form::prev, PathForm::prev},
                                                            {Form::sequence, PathForm::sequence},
                                                            {Form::choice, PathForm::choice},
                                                            {Form::star, PathForm::star},
                                                            {Form::repeat, PathForm::repeat}}};
  const auto* found = std::ranges::find(forms, form, &decltype(forms)::value_type::first);
  assert(found != forms.end());
  return found->second;
}

std::span<const ModalityTraits> all_modalities() {
  using enum logic::Reach;
  static constexpr std::array<ModalityTraits, 14> table{{
      {.form = Form::previously, .word = "previously", .reach = step},
      {.form = Form::once, .word = "once", .reflexive = true},
      {.form = Form::historically, .word = "historically", .reflexive = true, .universal = true},
      {.form = Form::earlier, .word = "earlier"},
      {.form = Form::since, .word = "since", .reflexive = true, .infix = true},
      {.form = Form::before, .word = "before", .reach = causal},
      {.form = Form::next, .word = "next", .reach = step, .outward = true},
      {.form = Form::eventually, .word = "eventually", .outward = true, .reflexive = true},
      {.form = Form::always, .word = "always", .outward = true, .reflexive = true, .universal = true},
      {.form = Form::later, .word = "later", .outward = true},
      {.form = Form::until, .word = "until", .outward = true, .reflexive = true, .infix = true},
      {.form = Form::after, .word = "after", .reach = causal, .outward = true},
      {.form = Form::concurrent, .word = "concurrent", .reach = concurrent, .outward = true},
      {.form = Form::anywhere, .word = "anywhere", .reach = anywhere, .outward = true, .reflexive = true},
  }};
  return table;
}

std::optional<ModalityTraits> modality_traits(Form form) {
  if (category_of(form) != Category::modality) return std::nullopt;
  const auto found = std::ranges::find(all_modalities(), form, &ModalityTraits::form);
  assert(found != all_modalities().end());
  return *found;
}

std::optional<std::uint32_t> free_family(const Spec& spec, NodeId id) {
  const std::uint64_t variable = spec.nodes[id].free_variables;
  if (variable == 0) return std::nullopt;
  while (true) {
    const Node& node = spec.nodes[id];
    if (node.target.variable && (variable >> *node.target.variable & 1) != 0)
      return node.target.carrier.index;
    id = *std::ranges::find_if(
        node.operands, [&](NodeId operand) { return (spec.nodes[operand].free_variables & variable) != 0; });
  }
}

}  // namespace hearsay::spec

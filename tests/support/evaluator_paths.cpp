// The part of the evaluator that follows paths.
#include "support/evaluator.h"

namespace hearsay::testing {

Evaluator::Events Evaluator::reach_all(spec::NodeId path, const Events& events, const Binding& binding) {
  Events found;
  for (const std::size_t event : events) found.merge(reach(path, event, binding));
  return found;
}

Evaluator::Events Evaluator::reach(spec::NodeId path, std::size_t event, const Binding& binding) {
  const spec::Node& node = spec_.nodes[path];
  Events found;
  Events frontier{event};
  using spec::PathForm;
  switch (spec::path_form(node.form)) {
    case PathForm::named: return reach(spec_.paths[node.index].body, event, {});
    case PathForm::back: return back(node.target, event, binding);
    case PathForm::back_any: return back_any(event);
    case PathForm::guard: return holds(node.operands[0], event, binding) ? frontier : found;
    case PathForm::sequence:
      for (const spec::NodeId part : node.operands) frontier = reach_all(part, frontier, binding);
      return frontier;
    case PathForm::choice:
      for (const spec::NodeId part : node.operands) found.merge(reach(part, event, binding));
      return found;
    case PathForm::prev:
      // Later events come first, so none is visited twice.
      for (frontier = back(node.target, event, binding); !frontier.empty();) {
        const std::size_t at = frontier.extract(*frontier.rbegin()).value();
        if (holds(node.operands[0], at, binding)) {
          found.insert(at);
        } else {
          frontier.merge(back(node.target, at, binding));
        }
      }
      return found;
    case PathForm::repeat:
      for (std::uint32_t count = 0; count <= node.most; ++count) {
        if (count >= node.least) found.insert(frontier.begin(), frontier.end());
        if (count < node.most) frontier = reach_all(node.operands[0], frontier, binding);
      }
      return found;
    case PathForm::star:
      while (!frontier.empty()) {
        found.insert(frontier.begin(), frontier.end());
        frontier = reach_all(node.operands[0], frontier, binding);
        std::erase_if(frontier, [&](std::size_t at) { return found.contains(at); });
      }
      break;
  }
  return found;
}

}  // namespace hearsay::testing

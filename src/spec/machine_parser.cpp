#include "spec/machine_parser.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

namespace hearsay::spec {
namespace {

class MachineParser {
 public:
  MachineParser(const Spec& spec, Cursor& cursor, const Scope& scope, bool is_model)
      : spec_(spec), cursor_(cursor), scope_(scope), is_model_(is_model) {}

  Machine run() {
    machine_.span = cursor_.expect_name(is_model_ ? "a process" : "a name for the automaton");
    machine_.name = spec_.source.text(machine_.span);
    if (is_model_) machine_.process = scope_.carrier_of_kind(machine_.span, Carrier::Kind::process);
    cursor_.expect("{");
    while (!cursor_.take("}")) item();
    if (!has_start_) {
      spec_.source.fail(machine_.span, fmt::format("`{}` has no start state", machine_.name),
                        "add `start s0` between the braces");
    }
    machine_.system.states = machine_.states.size();
    return std::move(machine_);
  }

 private:
  // `start` and `accept` may also name states; an arrow after the list of actions tells.
  bool at_transition() const {
    std::size_t ahead = 2;
    while (cursor_.at(",", ahead)) ahead += 2;
    return cursor_.at("->", ahead);
  }

  void item() {
    const Span first = cursor_.peek().span;
    if (cursor_.at("start") && !at_transition()) {
      if (std::exchange(has_start_, true)) spec_.source.fail(first, "a second start state", "keep just one");
      cursor_.take();
      machine_.system.start = state();
    } else if (cursor_.at("accept") && !at_transition()) {
      if (is_model_) spec_.source.fail(first, "a model has no accepting states", "remove this `accept`");
      cursor_.take();
      do {
        machine_.accepting.push_back(state());
      } while (cursor_.take(","));
    } else {
      transitions();
    }
  }

  void transitions() {
    const Span first = cursor_.peek().span;
    if (cursor_.at_statement_end()) cursor_.unexpected("`}`");
    const std::uint32_t from = state();
    std::vector<std::uint32_t> letters;
    do {
      letters.push_back(action());
    } while (cursor_.take(","));
    cursor_.expect("->");
    const std::uint32_t to = state();
    for (const std::uint32_t letter : letters) {
      if (!is_model_ && targets_.try_emplace({from, letter}, to).first->second != to) {
        spec_.source.fail(cursor_.since(first),
                          fmt::format("`{}` already has a transition on `{}`", machine_.states[from],
                                      spec_.alphabet.actions[letter].name),
                          "an automaton is deterministic: keep one of the two");
      }
      machine_.system.transitions.push_back({from, letter, to});
    }
  }

  std::uint32_t state() {
    const Span span = cursor_.at(TokenKind::number) ? cursor_.take() : cursor_.expect_name("a state");
    const auto [entry, added] = states_.try_emplace(spec_.source.text(span), states_.size());
    if (added) machine_.states.emplace_back(entry->first);
    return entry->second;
  }

  std::uint32_t action() {
    const Span span = cursor_.at(TokenKind::string) ? cursor_.take() : cursor_.expect_name("an action");
    const std::string name = scope_.action_name(span);
    const std::uint32_t letter =
        scope_.declared_actions.get(spec_.source, span, name, "action", "`action … at`");
    if (is_model_ && std::ranges::count(spec_.alphabet.actions[letter].processes, machine_.process) == 0) {
      spec_.source.fail(span, fmt::format("`{}` is not an action of `{}`", name, machine_.name),
                        fmt::format("add `{}` to the processes after its `at`", machine_.name));
    }
    return letter;
  }

  const Spec& spec_;
  Cursor& cursor_;
  const Scope& scope_;
  bool is_model_;
  bool has_start_ = false;
  Machine machine_;
  std::map<std::string_view, std::uint32_t> states_;
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::uint32_t> targets_;
};

}  // namespace

Machine parse_automaton(const Spec& spec, Cursor& cursor, const Scope& scope) {
  return MachineParser(spec, cursor, scope, false).run();
}

Machine parse_model(const Spec& spec, Cursor& cursor, const Scope& scope) {
  Machine model = MachineParser(spec, cursor, scope, true).run();
  if (!spec.alphabet.processes[model.process].by_actions) {
    spec.source.fail(model.span, fmt::format("`{}` has no declared actions to follow", model.name),
                     "a model needs a process whose events come from `action … at`");
  }
  if (std::ranges::count(spec.models, model.process, &Machine::process) != 0) {
    spec.source.fail(model.span, fmt::format("`{}` has a model already", model.name), "merge the two");
  }
  return model;
}

}  // namespace hearsay::spec

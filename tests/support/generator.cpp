// Random parts are drawn one statement at a time: the order of a call's arguments differs between compilers.
#include "support/generator.h"

#include <fmt/core.h>

#include <algorithm>

namespace hearsay::testing {

Generator::Generator(unsigned seed, const Shape& shape) : random_(seed), shape_(shape) {
  if (shape.objects) {
    processes_ = {"h0", "h1"};
    families_ = {"host", "item", "pair"};
    actions_ = {"put", "get", "ack", "drop"};
    declarations_ =
        "family host\nfamily item until drop\nfamily pair by .host, .key\nchannel msg from .send to .recv\n"
        "process h0 where .host == \"h0\"\nprocess h1 where .host == \"h1\" | (ack <-> .n > 6) & .ok\n";
    return;
  }
  for (std::size_t count = 1 + below(shape.processes); processes_.size() < count;) {
    processes_.push_back(fmt::format("p{}", processes_.size() + 1));
    declarations_ += "process " + processes_.back() + "\n";
  }
  for (std::size_t count = 2 + below(shape.actions - 1); actions_.size() < count;) {
    actions_.emplace_back(1, static_cast<char>('a' + actions_.size()));
    declarations_ += "action " + actions_.back() + " at " + pick(processes_);
    for (std::size_t more = below(3); more > 0; --more) declarations_ += ", " + pick(processes_);
    declarations_ += "\n";
  }
}

std::string Generator::connective(const std::string& left, const std::string& right) {
  return fmt::format("({} {} {})", left, pick({"&", "|", "->", "<->"}), right);
}

std::string Generator::constant(char letter) {
  std::string left = pick(processes_);
  if (below(2) == 0) left += ", " + pick(processes_);
  return fmt::format("{0}({1}) <= {0}({2})", letter, left, pick(processes_));
}

std::string Generator::atom(const Names& variables) {
  if (shape_.constants && below(3) == 0) return constant('Y');
  if (below(6) == 0) return "on(" + pick(processes_) + ")";
  if (!variables.empty() && below(2) == 0) {
    const std::string modality = pick({"previously@", "once@"});
    const std::string variable = pick(variables);
    return modality + variable + " " + pick(actions_);
  }
  if (shape_.objects && below(3) == 0) {
    return pick({".ok", ".n < 4", ".key != \"u\"", "has(.recv)", "on(item)", ".action =~ /^[gp]/", "true"});
  }
  return pick(actions_);
}

std::string Generator::formula(std::size_t depth, const Names& variables) {
  if (depth == 0 || below(10) == 0) return atom(variables);
  const std::size_t choice = below(shape_.objects ? 10 : 8);
  if (choice == 0) return "!" + formula(depth - 1, variables);
  if (choice <= 2) {
    const std::string left = formula(depth - 1, variables);
    return connective(left, formula(depth - 1, variables));
  }
  if (choice < 8) return modality(depth, variables);
  Names bound = variables;
  bound.push_back(fmt::format("x{}", variables_++));
  const std::string head = pick({"some ", "all "}) + bound.back();
  const std::string family = pick(families_);
  return fmt::format("({} in {}: {})", head, family, formula(depth, bound));
}

std::string Generator::modality(std::size_t depth, const Names& variables) {
  const Names inner = variables.empty() || below(4) == 0 ? Names{} : Names{pick(variables)};
  Names lines = inner.empty() ? Names{pick(shape_.objects && below(2) == 0 ? families_ : processes_)} : inner;
  const std::string line = lines[0];
  const bool roams = inner.empty() && shape_.nonlocal && below(2) == 0;
  if (roams) lines.insert(lines.end(), {"", pick(processes_), shape_.objects ? "msg" : ""});
  const std::string body = formula(depth - 1, inner);
  switch (below(8)) {
    case 0: return fmt::format("({} since@{} {})", formula(depth - 1, inner), line, body);
    case 1: return fmt::format("previously@{} {}", roams && shape_.objects ? "msg" : line, body);
    case 2: return fmt::format("{}@{} {}", pick({"once", "historically"}), line, body);
    case 3: return roams ? "before " + body : fmt::format("[{}] {}", path(depth, lines, inner), body);
    case 4: return fmt::format("<({})*> {}", path(depth, lines, inner), body);
    default: return fmt::format("<{}> {}", path(depth, lines, inner), body);
  }
}

std::string Generator::path(std::size_t depth, const Names& lines, const Names& variables) {
  const std::string line = pick(lines);
  if (depth == 0 || below(8) == 0) return line.empty() ? "back" : "back(" + line + ")";
  const std::size_t choice = below(9);
  if (choice == 0 || (choice == 1 && line.empty())) return "?(" + formula(depth / 2, variables) + ")";
  if (choice == 1) return fmt::format("prev({}, {})", line, formula(depth / 2, variables));
  const std::string left = path(depth - 1, lines, variables);
  if (choice <= 3) return "(" + left + ")" + pick({"*", "*", "{2}", "{0,2}", "{1,3}"});
  return fmt::format("({}{}{})", left, choice <= 5 ? " + " : "; ", path(depth - 1, lines, variables));
}

std::string Generator::trace_formula(std::size_t depth, const Names& variables) {
  if (depth > 0 && below(2) == 0) {
    const std::string left = trace_formula(depth - 1, variables);
    return connective("!" + left, trace_formula(depth - 1, variables));
  }
  if (shape_.objects && variables.size() < 3 && below(3 + variables.size()) < 2) {
    Names bound = variables;
    bound.push_back(fmt::format("x{}", variables_++));
    const std::string head = pick({"some ", "all "}) + bound.back();
    const std::string family = pick(families_);
    return fmt::format("({} in {}: {})", head, family, trace_formula(1, bound));
  }
  if (!variables.empty() && below(5) != 0) {
    const std::string variable = pick(variables);
    return "end@" + variable + " " + formula(below(shape_.depth), {variable});
  }
  if (shape_.constants && below(3) == 0) return constant('L');
  const std::string end =
      shape_.constants && !shape_.objects && below(3) == 0 ? "end" : "end@" + pick(processes_);
  return end + " " + formula(shape_.depth - 1, {});
}

std::string Generator::spec(std::size_t rules, std::size_t finals) {
  std::string text = declarations_;
  for (std::size_t k = 0; k < rules; ++k) text += fmt::format("rule r{}: {}\n", k, formula());
  for (std::size_t k = 0; k < finals; ++k) text += fmt::format("final f{}: {}\n", k, trace_formula());
  return text;
}

Event Generator::object_event(std::size_t& messages) {
  Event event{pick(actions_)};
  event.fields["n"] = {std::to_string(below(10))};
  if (below(10) != 0) event.fields["host"] = {pick({"h0", "h1", "h2", "h3"})};
  if (below(3) != 0) event.fields["ok"] = {pick({"true", "false", "TRUE", "False", "1", "yes"})};
  for (std::size_t k = below(3); k > 0; --k) event.fields["key"].push_back(pick({"u", "v"}));
  for (std::size_t k = below(4); k > 0; --k) event.fields["item"].push_back(std::to_string(below(5)));
  while (messages > 0 && below(3) == 0) {
    event.fields["recv"].push_back(
        fmt::format("m{}", messages - 1 - below(std::min<std::size_t>(messages, 4))));
  }
  while (below(3) == 0) event.fields["send"].push_back(fmt::format("m{}", messages++));
  return event;
}

Trace Generator::trace(std::size_t events) {
  Trace trace;
  std::size_t messages = 0;
  while (trace.size() < events)
    trace.push_back(shape_.objects ? object_event(messages) : Event{pick(actions_)});
  return trace;
}

}  // namespace hearsay::testing

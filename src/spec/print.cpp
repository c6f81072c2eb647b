#include "spec/print.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>
#include <utility>

#include "base/text.h"
#include "logic/walk.h"
#include "spec/lexer.h"
#include "spec/print_declarations.h"
#include "spec/print_records.h"

namespace hearsay::spec {
namespace {

using logic::Formula;
using logic::Path;
using logic::PathKind;
using logic::Term;

/// How tightly a text binds. Paths use `sum`, `product` and `atom`.
enum class Level { equivalence, sum, product, prefix, atom };

struct Text {
  std::string text;
  Level level = Level::atom;

  std::string at(Level least) const { return level >= least ? text : "(" + text + ")"; }
};

class Printer {
 public:
  explicit Printer(const logic::Theory& theory) : theory_(theory), f_(theory.formulas) {
    for (const logic::Named& let : theory.lets) let_names_.insert(let.name);
    const auto clashes = [&](const std::string& name) { return name.starts_with(prefix_); };
    while (std::ranges::any_of(let_names_, clashes) ||
           std::ranges::any_of(theory.alphabet.tests, clashes, &Test::text)) {
      prefix_ += "_";
    }
    entries_[0].resize(f_.size());
    entries_[1].resize(f_.path_count());
  }

  std::string run() {
    logic::Walk counting;
    for (const auto* list : {&theory_.lets, &theory_.assumptions, &theory_.rules, &theory_.finals}) {
      for (const logic::Named& named : *list) {
        ++entry(Term::of(named.formula)).uses;
        for (const Term term : counting.discover(f_, named.formula)) {
          for (const Term operand : logic::operands(f_, term)) ++entry(operand).uses;
        }
      }
    }
    out_ = print_records(theory_.alphabet.records) + print_alphabet(theory_.alphabet);
    for (const logic::Model& model : theory_.models) out_ += print_model(theory_.alphabet, model);
    for (const logic::Named& let : theory_.lets) statement("let " + let.name + " = ", let.formula);
    for (const logic::Named& assumption : theory_.assumptions) statement("assume ", assumption.formula);
    for (const logic::Named& rule : theory_.rules) statement("rule " + rule.name + ": ", rule.formula);
    for (const logic::Named& final : theory_.finals) {
      if (const logic::Node node = f_[final.formula]; node.kind == logic::Kind::accepts) {
        out_ += print_automaton(theory_.alphabet, theory_.automata[node.index()]);
      } else {
        statement("final " + final.name + ": ", final.formula);
      }
    }
    return std::move(out_);
  }

 private:
  struct Entry {
    std::uint32_t uses = 0;
    std::uint32_t depth = 0;  ///< Of its text.
    std::uint32_t name = 0;   ///< From 1, if it has one.
  };

  Entry& entry(Term term) { return entries_[term.is_path ? 1 : 0][term.number]; }

  void statement(const std::string& head, Formula formula) {
    constexpr std::uint32_t deepest = 12;
    for (const Term term : walk_.discover(f_, formula)) {
      Entry& own = entry(term);
      for (const Term operand : logic::operands(f_, term)) {
        own.depth = std::max(own.depth, entry(operand).depth + 1);
      }
      // `?a` and `prev(p, a)` are no longer than a name.
      const bool small = own.depth <= (term.is_path ? 1 : 0);
      if (small || (own.uses == 1 && own.depth < deepest)) continue;
      const std::string body = (term.is_path ? text(term.path()) : text(term.formula())).text;
      own.name = ++names_;
      own.depth = 0;
      out_ += fmt::format("{} {}{} = {}\n", term.is_path ? "path" : "let", prefix_, own.name, body);
    }
    out_ += head + text(formula).text + "\n";
  }

  const std::string& process(std::uint32_t index) const { return theory_.alphabet.processes[index].name; }

  std::string precedence(char letter, const logic::Precedence& p) const {
    return fmt::format("{0}({1}{2}) <= {0}({3})", letter, process(p.first),
                       p.second ? ", " + process(*p.second) : "", process(p.last));
  }

  Text text(Formula formula) {
    const logic::Node node = f_[formula];
    const std::uint32_t name = entry(Term::of(formula)).name;
    if (node.kind == logic::Kind::constant) return {formula.negated() ? "false" : "true"};
    if (name == 0 && node.kind == logic::Kind::conjunction) {
      const bool dual = formula.negated();
      const Level level = dual ? Level::sum : Level::product;
      return {text(node.left().negated_if(dual)).at(level) + (dual ? " | " : " & ") +
                  text(node.right().negated_if(dual)).at(level),
              level};
    }
    if (name == 0 && node.kind == logic::Kind::difference) {
      return {text(node.left()).at(Level::sum) + " <-> " +
                  text(node.right().negated_if(!formula.negated())).at(Level::sum),
              Level::equivalence};
    }
    const std::string positive = name != 0 ? prefix_ + std::to_string(name) : operand_text(node);
    return {formula.negated() ? "!" + positive : positive, Level::prefix};
  }

  std::string operand_text(const logic::Node& node) {
    const auto body = [&] { return text(node.right()).at(Level::prefix); };
    switch (node.kind) {
      case logic::Kind::on_process: return "on(" + process(node.index()) + ")";
      case logic::Kind::diamond: return "<" + text(node.path()).text + "> " + body();
      case logic::Kind::y_leq: return precedence('Y', node.precedence());
      case logic::Kind::l_leq: return precedence('L', node.precedence());
      case logic::Kind::end_at: return "end@" + process(node.index()) + " " + body();
      case logic::Kind::end_maximal: return "end " + body();
      case logic::Kind::test:
      case logic::Kind::constant:  // The caller prints these three.
      case logic::Kind::conjunction:
      case logic::Kind::difference:
      case logic::Kind::accepts:  // This is a statement of its own, and a closed alphabet has none of the
                                  // rest.
      case logic::Kind::some_member:
      case logic::Kind::some_member_end:
      case logic::Kind::data: break;
    }
    const std::string& action = theory_.alphabet.tests[node.index()].text;
    return let_names_.contains(action) ? json_string(action) : action_text(action);
  }

  Text text(Path path) {
    if (const std::uint32_t name = entry(Term::of(path)).name; name != 0)
      return {prefix_ + std::to_string(name)};
    const logic::PathNode node = f_[path];
    switch (node.kind) {
      case PathKind::back: return {"back(" + process(node.move().carrier.index) + ")"};
      case PathKind::prev:
        return {"prev(" + process(node.move().carrier.index) + ", " + text(node.test()).text + ")"};
      case PathKind::star: return {text(node.left()).at(Level::atom) + "*"};
      case PathKind::choice:
        return {text(node.left()).at(Level::product) + " + " + text(node.right()).at(Level::product),
                Level::sum};
      case PathKind::sequence:
        // Keeping the grouping keeps the sharing when the text is read back.
        return {text(node.left()).at(Level::atom) + "; " + text(node.right()).at(Level::atom),
                Level::product};
      case PathKind::test: break;
    }
    const std::string test = text(node.test()).text;
    return {is_name(test) ? "?" + test : "?(" + test + ")"};
  }

  const logic::Theory& theory_;
  const logic::Formulas& f_;
  std::set<std::string> let_names_;
  std::string prefix_ = "_";
  std::array<std::vector<Entry>, 2> entries_;
  logic::Walk walk_;
  std::uint32_t names_ = 0;
  std::string out_;
};

}  // namespace

std::string print(const logic::Theory& theory) {
  logic::require_closed(theory, "printing a spec");
  return Printer(theory).run();
}

std::string action_text(std::string_view name) {
  return is_name(name) && !is_reserved(name) ? std::string(name) : json_string(name);
}

}  // namespace hearsay::spec

// The part of DataGenerator that writes specs. It draws one part a statement, since the order of a call's
// arguments differs between compilers.
#include <fmt/format.h>

#include <algorithm>

#include "support/data_generator.h"

namespace hearsay::testing {

std::string DataGenerator::spec(std::size_t rules) {
  std::string text = declarations_;
  for (const std::string name : {"l0", "l1", "o0"}) {
    const bool outward = name == "o0";
    text += fmt::format("let {} = {}\n", name, formula({1, {}, true, outward}));
    (outward ? outward_lets_ : past_lets_).push_back(name);
  }
  for (std::size_t k = 0; k < rules; ++k) {
    const std::string premise = pick({"", "", "a -> ", "b -> ", "a -> !", "b | "});
    text += fmt::format("rule r{}: {}{}\n", k, premise, formula({1 + below(shape_.depth), {}, true, true}));
  }
  if (families_.empty()) return text;
  const std::string head = pick({"some", "all"});
  const std::string family = pick(families_);
  return text +
         fmt::format("final f: {} x in {}: end@x {}\n", head, family, formula({1, {"x"}, true, false}));
}

std::string DataGenerator::formula(const Scope& scope) {
  if (scope.depth == 0) return atom(scope);
  const std::size_t choice = below(12);
  if (choice == 0) return "!" + formula(scope);
  if (choice <= 2 && !families_.empty() && scope.variables.size() < 2) return quantifier(scope);
  if (choice <= 4 && scope.depth > 1) {
    Scope part = scope;
    --part.depth;
    const std::string left = formula(part);
    const std::string connective = pick({"&", "|", "->", "<->"});
    return fmt::format("({} {} {})", left, connective, formula(part));
  }
  if (choice <= 6) return relation(scope);
  if (!scope.outward || below(2) == 0)
    return modality(pick({"previously", "once", "earlier", "since", "historically", "before", "before"}),
                    scope, false);
  return modality(
      pick({"next", "eventually", "later", "until", "always", "after", "after", "concurrent", "anywhere"}),
      scope, false);
}

std::string DataGenerator::atom(const Scope& scope) {
  if (!past_lets_.empty() && below(8) == 0) return pick(past_lets_);
  if (!scope.variables.empty() && below(4) == 0) return "previously@" + pick(scope.variables) + " a";
  return pick({"a", "a", "b", "b", "!c", "true", ".n > 1", ".n > .m", ".k == .j", "has(.recv)"});
}

std::string DataGenerator::quantifier(Scope scope) {
  scope.variables.push_back(fmt::format("x{}", variables_++));
  const std::string head = pick({"some ", "all "}) + scope.variables.back();
  const std::string family = pick(families_);
  std::string body = formula(scope);
  if (below(2) == 0) {
    body += pick({" & ", " | ", " <-> "});
    scope.depth = 1;
    body += scope.outward && !outward_lets_.empty() && below(3) == 0 ? pick(outward_lets_) : formula(scope);
  }
  return fmt::format("({} in {}: {})", head, family, body);
}

std::string DataGenerator::relation(Scope scope) {
  if (!scope.variables.empty()) scope.variables = {pick(scope.variables)};
  std::string left = below(5) == 0 ? term(scope) : aggregate(scope);
  std::string right = below(2) == 0 ? pick({"0", "1", "2", ".n"}) : term(scope);
  if (below(3) == 0) std::swap(left, right);
  return fmt::format("({} {} {})", left, pick({"==", "!=", "<", "<=", ">", ">="}), right);
}

std::string DataGenerator::term(const Scope& scope) {
  const std::size_t choice = below(8);
  if (choice == 0 && scope.depth > 0) return aggregate(scope);
  if (choice <= 4) return pick({".n", ".n", ".k", ".m"});
  const std::string left =
      choice == 5 && scope.depth > 0 ? aggregate(scope) : pick({".n", "-.n", ".k", "0.3"});
  return fmt::format("({} {})", left,
                     pick({"+ 0.1", "+ .n", "- .m", "- 1", "* .m", "* 2", "/ .m", "% .m", "% 2"}));
}

std::string DataGenerator::aggregate(const Scope& scope) {
  const std::string name = pick({"count", "sum", "distinct", "min", "max", "last"});
  Names words{"once", "earlier", "since"};
  if (name != "last") words.insert(words.end(), {"previously", "before", "before"});
  if (name != "last" && scope.outward) words.insert(words.end(), 2, "anywhere");
  const std::string measured = name == "count" ? "" : term({scope.depth - 1}) + ", ";
  return fmt::format("{}({}{})", name, measured, modality(pick(words), scope, true));
}

std::string DataGenerator::modality(const std::string& word, const Scope& scope, bool aggregated) {
  const bool has_target = word != "before" && word != "after" && word != "concurrent" && word != "anywhere";
  const std::string at = has_target ? target(word, scope, aggregated) : "";
  const bool on_lifeline = has_target && std::ranges::count(channels_, at) == 0;
  const std::string limits = word == "concurrent" || word == "anywhere" ? "" : bound(on_lifeline, aggregated);
  const Scope inner{scope.depth - 1, at.starts_with('x') ? Names{at} : Names{}};
  const std::string held =
      word == "since" || word == "until" ? pick({"!c ", "!b ", ".n < 5 ", "!drop "}) : "";
  const std::string body =
      scope.outermost && below(4) != 0
          ? operand(inner, word == "historically" || word == "always", aggregated, !limits.empty())
          : formula(inner);
  return fmt::format("({}{}{}{}{} ({}))", held, word, at.empty() ? "" : "@", at, limits, body);
}

std::string DataGenerator::target(const std::string& word, const Scope& scope, bool aggregated) {
  if (!scope.variables.empty() && below(4) != 0) return pick(scope.variables);
  if (!channels_.empty() && (word == "previously" || word == "next") && below(2) == 0) return pick(channels_);
  if (lifelines_.empty()) return "";
  return pick(aggregated || below(2) == 0 ? lifelines_ : families_);
}

std::string DataGenerator::bound(bool on_lifeline, bool aggregated) {
  const bool is_ordered = on_lifeline && !shape_.skewed;
  if (below(5) >= 2 || (aggregated && !is_ordered)) return "";
  const std::size_t least = is_ordered && below(2) == 0 ? 1 + below(shape_.longest_bound) : 0;
  const std::string most = duration(least + below(shape_.longest_bound + 1));
  if (least == 0) return " within " + most;
  return fmt::format("[{}, {}]", duration(least), below(4) == 0 ? "*" : most);
}

// Dates tick in tenths of a second.
std::string DataGenerator::duration(std::size_t length) const {
  if (clock_ == Clock::dates) return fmt::format("{}.{}s", length / 10, length % 10);
  return fmt::format("{}{}", length, clock_ == Clock::milliseconds ? "ms" : "");
}

std::string DataGenerator::operand(const Scope& inner, bool universal, bool aggregated, bool bounded) {
  Names parts{formula(inner)};
  const bool compares = !aggregated && !bounded && below(3) != 0;
  for (std::size_t keys = compares ? below(2) : 1 + below(4) / 3; keys > 0; --keys)
    parts.push_back(key(aggregated));
  if (universal) {
    const std::string conclusion = compares ? inequality() : pick({"b", ".n > 1", ".j != this.j"});
    return fmt::format("{} -> {}", fmt::join(parts, " & "), conclusion);
  }
  if (compares) parts.push_back(inequality());
  std::rotate(parts.begin(), parts.begin() + static_cast<std::ptrdiff_t>(below(parts.size())), parts.end());
  return fmt::format("{}", fmt::join(parts, " & "));
}

std::string DataGenerator::key(bool aggregated) {
  if (!aggregated && below(10) == 0) return "!(.k != this.k)";
  if (below(12) == 0 && !lifelines_.empty())
    return pick({"count(earlier@host a) == this.k", "last(.k, earlier@host b) == this.k"});
  return pick({"same(.k)", "same(.k)", "same(.k)", "same(.k, .j)", "same(.host)", ".j == this.k",
               "this.n + 1 == .n", ".n % 2 == this.k", "this.k == 1"});
}

std::string DataGenerator::inequality() {
  if (below(5) == 0) return pick({"!same(.k)", "!same(.host)", ".j != this.k", ".n != this.n * 1"});
  const std::string comparison = pick({"<", "<=", ">", ">=", "!="});
  const std::size_t choice = below(8);
  std::string text = fmt::format(".n {} this.n", comparison);
  if (choice == 0) text = fmt::format("this.n - 1 {} .n * .m", comparison);
  if (choice == 1) text = fmt::format(".t {} this.t - {}", comparison, duration(2));
  if (choice == 2 && !lifelines_.empty()) text = fmt::format("max(.n, earlier@host a) {} this.n", comparison);
  return below(4) == 0 ? "!(" + text + ")" : text;
}

}  // namespace hearsay::testing

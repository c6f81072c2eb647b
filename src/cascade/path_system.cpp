#include "cascade/path_system.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <optional>
#include <tuple>

#include "base/error.h"
#include "base/text.h"

namespace hearsay::cascade {
namespace {

using logic::PathKind;

/// Sorts the entries, joins those of one cell, and drops those that cannot hold.
Form normalized(Builder& builder, Form entries) {
  std::ranges::sort(entries);
  Form form;
  for (const auto& [cell, guard] : entries) {
    if (!form.empty() && form.back().first == cell) {
      form.back().second = builder.either(form.back().second, guard);
    } else if (guard != low) {
      form.emplace_back(cell, guard);
    }
  }
  return form;
}

Form renamed(Builder& builder, Form form, const std::vector<std::uint32_t>& names) {
  for (auto& entry : form) entry.first = entry.first == always ? always : names[entry.first];
  return normalized(builder, std::move(form));
}

class Solver {
 public:
  Solver(Builder& builder, const logic::Formulas& formulas,
         const std::function<Signal(logic::Formula)>& tests)
      : builder_(builder), formulas_(formulas), tests_(tests) {}

  PathSystem run(logic::Path path, Signal goal) {
    const Form& value = *through(path, intern({{always, goal}}));
    // A loop's definition mentions only loops around it, which are earlier.
    for (Unknown& unknown : unknowns_) {
      if (!unknown.move) unknown.form = without_loops(*unknown.form);
    }
    return reachable(value);
  }

 private:
  /// A cell, or without a move the value at the head of a loop.
  struct Unknown {
    std::optional<logic::Move> move;
    const Form* form = nullptr;
  };

  const Form* intern(Form entries) {
    constexpr std::size_t entries_per_stage = 4;
    work_ += entries.size() + 1;
    if (work_ / entries_per_stage > builder_.limits().stages) {
      throw Error(
          fmt::format("a starred path is too large for {}", counted(builder_.limits().stages, "stage")),
          "use smaller repetition counts or fewer lifelines in it, or raise --max-stages");
    }
    return &forms_.try_emplace(normalized(builder_, std::move(entries))).first->first;
  }

  void add_guarded(Form& sum, Signal guard, const Form& form) {
    for (const auto& [cell, inner] : form) sum.emplace_back(cell, builder_.both(guard, inner));
  }

  const Form* sum(Signal guard, const Form& form, Form rest) {
    add_guarded(rest, guard, form);
    return intern(std::move(rest));
  }

  std::uint32_t add(Unknown unknown) {
    unknowns_.push_back(unknown);
    return static_cast<std::uint32_t>(unknowns_.size() - 1);
  }

  const Form* through(logic::Path path, const Form* rest) {
    if (rest->empty()) return rest;
    const Form*& known = results_[{path, rest}];
    if (known == nullptr) known = derive(formulas_[path], rest);
    return known;
  }

  const Form* derive(const logic::PathNode& node, const Form* rest) {
    switch (node.kind) {
      case PathKind::test: return sum(tests_(node.test()), *rest, {});
      case PathKind::sequence: return through(node.left(), through(node.right(), rest));
      case PathKind::choice: {
        const Form* left = through(node.left(), rest);
        return sum(high, *through(node.right(), rest), *left);
      }
      case PathKind::back:
      case PathKind::prev: {
        const Signal stops = tests_(node.test());
        const std::uint32_t cell = add({node.move()});
        unknowns_[cell].form = sum(stops, *rest, {{cell, !stops}});
        return intern({{cell, high}});
      }
      case PathKind::star: break;
    }
    const std::uint32_t loop = add({});
    Form head = *through(node.left(), intern({{loop, high}}));
    // Going round without a move adds nothing to a least fixed point.
    std::erase_if(head, [&](const auto& entry) { return entry.first == loop; });
    const Form* value = sum(high, *rest, std::move(head));
    unknowns_[loop].form = value;
    return value;
  }

  const Form* without_loops(const Form& form) {
    Form entries;
    for (const auto& [unknown, guard] : form) {
      if (unknown == always || unknowns_[unknown].move) {
        entries.emplace_back(unknown, guard);
      } else {
        add_guarded(entries, guard, *unknowns_[unknown].form);
      }
    }
    return intern(std::move(entries));
  }

  PathSystem reachable(const Form& value) {
    std::vector<std::uint32_t> numbers(unknowns_.size(), always);
    std::vector<std::uint32_t> found;
    const auto numbered = [&](const Form& form) {
      for (const auto& entry : form) {
        if (entry.first == always || numbers[entry.first] != always) continue;
        numbers[entry.first] = found.size();
        found.push_back(entry.first);
      }
      return renamed(builder_, form, numbers);
    };
    PathSystem system{numbered(value)};
    while (system.cells.size() < found.size()) {
      const Unknown& cell = unknowns_[found[system.cells.size()]];
      system.cells.push_back({*cell.move, numbered(*without_loops(*cell.form))});
    }
    return system;
  }

  Builder& builder_;
  const logic::Formulas& formulas_;
  const std::function<Signal(logic::Formula)>& tests_;
  std::map<Form, bool> forms_;
  std::map<std::pair<logic::Path, const Form*>, const Form*> results_;
  std::vector<Unknown> unknowns_;
  std::size_t work_ = 0;
};

/// Numbers the cells' classes by ascending key, and returns how many there are.
template <class Key>
std::size_t classify(std::vector<std::uint32_t>& classes, Key key) {
  std::map<decltype(key(0)), std::vector<std::uint32_t>> groups;
  for (std::uint32_t cell = 0; cell < classes.size(); ++cell) groups[key(cell)].push_back(cell);
  std::uint32_t count = 0;
  for (const auto& group : groups) {
    for (const std::uint32_t cell : group.second) classes[cell] = count;
    ++count;
  }
  return count;
}

// Cells that always hold the same value become one: the coarsest bisimulation, by partition refinement.
PathSystem merged(Builder& builder, const PathSystem& system) {
  // A long cycle takes a round for each cell. Merging is optional, so past this much work none is done.
  constexpr std::size_t most_work = 300'000;
  const std::vector<Cell>& cells = system.cells;
  std::vector<std::uint32_t> classes(cells.size());
  std::size_t count = classify(classes, [&](std::uint32_t cell) { return cells[cell].move; });
  for (std::size_t before = 0, work = 0; count != before && count != cells.size(); work += cells.size()) {
    const bool give_up = work > most_work;
    before = std::exchange(count, classify(classes, [&](std::uint32_t cell) {
                             return std::pair(
                                 classes[cell],
                                 give_up ? Form{{cell, high}} : renamed(builder, cells[cell].next, classes));
                           }));
  }
  PathSystem result{renamed(builder, system.value, classes), std::vector<Cell>(count)};
  for (std::uint32_t cell = 0; cell < cells.size(); ++cell) {
    result.cells[classes[cell]] = {cells[cell].move, renamed(builder, cells[cell].next, classes)};
  }
  return result;
}

}  // namespace

PathSystem solve_path(Builder& builder, const logic::Formulas& formulas, logic::Path path, Signal goal,
                      const std::function<Signal(logic::Formula)>& test_signal) {
  return merged(builder, Solver(builder, formulas, test_signal).run(path, goal));
}

}  // namespace hearsay::cascade

// Each of the paper's named formulas against its own statement, read off the partial order.
#include <gtest/gtest.h>

#include <bitset>
#include <optional>

#include "spec/lower.h"
#include "spec/parse.h"
#include "support/architectures.h"
#include "translate/comparisons.h"
#include "translate/pipeline.h"

namespace hearsay::testing {
namespace {

using logic::Formula;
using translate::Place;
using translate::SdPath;
using translate::SdView;
using Found = std::optional<std::size_t>;

/// A trace, as the definitions see it.
class Order {
 public:
  Order(const Alphabet& alphabet, const translate::Architecture& architecture, const Actions& word)
      : architecture_(architecture), past_(word.size()) {
    for (std::size_t e = 0; e < word.size(); ++e) {
      Place& place = places_.emplace_back(0);
      while (architecture.processes(place) != alphabet.actions[word[e]].processes) ++place;
      past_[e][e] = true;
      for (std::size_t f = 0; f < e; ++f) {
        if (!alphabet.independent(word[f], word[e])) past_[e] |= past_[f];
      }
    }
  }

  /// The event that was added last.
  std::size_t now() const { return places_.size() - 1; }
  Place place(std::size_t e) const { return places_[e]; }
  bool equal(Found a, Found b) const { return a && a == b; }
  bool below(Found a, Found b) const { return a && b && past_[*b][*a]; }

  Found follow(SdView path, Found e) const {
    if (!e || places_[*e] != path[0]) return {};
    for (const Place next : path.substr(1)) {
      if (e) e = latest([&](std::size_t f) { return f != e && below(f, e) && places_[f] == next; });
    }
    return e;
  }
  Found last(std::uint32_t process) const {
    return latest([&](std::size_t f) { return architecture_.holds(places_[f], process); });
  }
  Found y(std::uint32_t process, std::size_t e) const {
    return latest(
        [&](std::size_t f) { return f != e && below(f, e) && architecture_.holds(places_[f], process); });
  }
  bool same(SdView path, std::size_t e) const {
    const Found previous = latest([&](std::size_t f) { return f < e && follow(path, f); });
    return equal(follow(path, e), follow(path, previous));
  }

 private:
  template <class Test>
  Found latest(Test test) const {
    for (std::size_t f = places_.size(); f-- > 0;) {
      if (test(f)) return f;
    }
    return {};
  }

  const translate::Architecture& architecture_;
  std::vector<Place> places_;
  std::vector<std::bitset<64>> past_;
};

class NamedFormulas : public ::testing::TestWithParam<const char*> {
 protected:
  using Statement = std::function<bool(const Order&)>;

  /// Every sd-path from a location with at most that many steps.
  std::vector<SdPath> all_paths(std::size_t steps) const {
    std::vector<SdPath> paths(architecture_.end());
    for (Place place = 0; place < architecture_.end(); ++place) paths[place] = {place};
    for (std::size_t at = 0; translate::length(paths[at]) < steps; ++at) {
      for (Place next = 0; next < architecture_.end(); ++next) {
        if (architecture_.common_process(paths[at].back(), next, next)) paths.push_back(paths[at] + next);
      }
    }
    return paths;
  }

  void claim(SdView path, Formula formula, Statement statement) {
    theory_.rules.push_back({"", theory_.formulas.both(paths_.at(path[0]), formula)});
    of_events_.push_back(std::move(statement));
  }
  void claim_of_trace(Formula formula, Statement statement) {
    theory_.finals.push_back({"", formula});
    of_traces_.push_back(std::move(statement));
  }

  void for_each_order(std::size_t longest, unsigned samples,
                      const std::function<void(const Actions&, const Order&)>& visit) const {
    for_each_trace(theory_.alphabet, longest, samples,
                   [&](const Actions& word) { visit(word, Order(theory_.alphabet, architecture_, word)); });
  }

  void check_claims(std::size_t longest, unsigned samples) {
    Replay replay(translate::build_cascade(theory_));
    std::size_t held = 0;
    for_each_order(longest, samples, [&](const Actions& word, const Order& order) {
      const bool of_events = of_traces_.empty();
      const std::vector<bool> rules = replay.step(word);
      const std::vector<bool> values = of_events ? rules : replay.finals();
      for (std::size_t k = 0; k < values.size(); ++k) {
        ASSERT_EQ(values[k], (of_events ? of_events_ : of_traces_)[k](order))
            << "claim " << k << " on " << spelled(theory_.alphabet, word);
        held += values[k] ? 1 : 0;
      }
    });
    EXPECT_GT(held, 0U);
  }

  logic::Theory theory_ = spec::lower(spec::parse("test.pdl", architecture(GetParam())));
  translate::Budget budget_{Limits{}};
  translate::Architecture architecture_{theory_.alphabet, budget_};
  translate::SdFormulas paths_{theory_.formulas, architecture_, budget_};
  translate::Comparisons comparisons_{theory_.formulas, architecture_, paths_, budget_};
  std::vector<Statement> of_events_;
  std::vector<Statement> of_traces_;
};

INSTANTIATE_TEST_SUITE_P(Architectures, NamedFormulas,
                         ::testing::Values("0 01 12", "01 12 02", "01 12 23 03", "012 13 23"));

TEST_P(NamedFormulas, DiamondFollowsAnSdPath) {
  // The body tells apart neighbouring events of one place.
  const std::uint32_t p = architecture_.processes(1).front();
  const Formula body = theory_.formulas.diamond(theory_.formulas.back(logic::Move::process(p)), paths_.at(1));
  for (const SdPath& path : all_paths(3)) {
    claim(path, paths_.diamond(path, body), [=, this](const Order& order) {
      const Found image = order.follow(path, order.now());
      if (!image || !architecture_.holds(order.place(*image), p)) return false;
      const Found previous = order.y(p, *image);
      return previous && order.place(*previous) == 1;
    });
  }
  check_claims(6, 5);
}

TEST_P(NamedFormulas, SomeRouteLeadsToYAndNoneFurther) {
  for_each_order(7, 10, [&](const Actions& word, const Order& order) {
    for (std::uint32_t process = 0; process < theory_.alphabet.processes.size(); ++process) {
      Found latest;
      for (const SdPath& route : architecture_.routes_to_y(order.place(order.now()), process)) {
        latest = std::max(latest, order.follow(route, order.now()));
      }
      ASSERT_EQ(latest, order.y(process, order.now())) << spelled(theory_.alphabet, word);
    }
  });
}

TEST_P(NamedFormulas, SameSaysThatTheImageDidNotMove) {
  for (const SdPath& path : all_paths(3)) {
    claim(path, paths_.same(path), [=](const Order& order) { return order.same(path, order.now()); });
  }
  check_claims(6, 5);
}

TEST_P(NamedFormulas, ModCountsTheEarlierNewImages) {
  for (const SdPath& path : all_paths(2)) {
    for (const auto& [residue, modulus] : {std::pair(1U, 2U), {0U, 4U}, {2U, 4U}, {5U, 8U}}) {
      claim(path, paths_.Mod(residue, modulus, path), [path, k = residue, n = modulus](const Order& order) {
        if (!order.follow(path, order.now())) return false;
        std::size_t count = 0;
        for (std::size_t f = 0; f < order.now(); ++f)
          count += order.follow(path, f) && !order.same(path, f) ? 1 : 0;
        return count % n == k;
      });
    }
  }
  check_claims(6, 3);
}

TEST_P(NamedFormulas, ASeparatingSetTellsAnEventFromItsImage) {
  logic::Formulas& f = theory_.formulas;
  for (const SdPath& path : all_paths(4)) {
    const std::size_t steps = translate::length(path);
    if (steps == 0 || (steps > 2 && path.front() != path.back())) continue;
    Formula separated = logic::falsity;
    for (const Formula xi : paths_.separating_set(path)) {
      separated = f.either(separated, f.choose(xi, paths_.diamond(path, !xi), paths_.diamond(path, xi)));
    }
    claim(path, separated, [=](const Order& order) { return order.follow(path, order.now()).has_value(); });
  }
  check_claims(5, 3);
}

TEST_P(NamedFormulas, EqAndLeqCompareTheImages) {
  for (const SdPath& a : all_paths(2)) {
    for (const SdPath& b : all_paths(2)) {
      if (a[0] != b[0]) continue;
      claim(a, comparisons_.Eq(a, b), [=](const Order& order) {
        return order.equal(order.follow(a, order.now()), order.follow(b, order.now()));
      });
      claim(a, comparisons_.Leq(a, b), [=](const Order& order) {
        return order.below(order.follow(a, order.now()), order.follow(b, order.now()));
      });
    }
  }
  check_claims(5, 8);
}

TEST_P(NamedFormulas, EQAndLEQCompareTheImagesOfLastEvents) {
  for (const SdPath& a : all_paths(2)) {
    for (const SdPath& b : all_paths(1)) {
      const std::uint32_t i = architecture_.processes(a[0]).front();
      const std::uint32_t j = architecture_.processes(b[0]).back();
      claim_of_trace(comparisons_.EQ(i, j, a, b), [=](const Order& order) {
        return order.equal(order.follow(a, order.last(i)), order.follow(b, order.last(j)));
      });
      claim_of_trace(comparisons_.LEQ(i, j, a, b), [=](const Order& order) {
        return order.below(order.follow(a, order.last(i)), order.follow(b, order.last(j)));
      });
    }
  }
  check_claims(5, 4);
}

}  // namespace
}  // namespace hearsay::testing

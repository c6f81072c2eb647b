// The events of the flat benchmark, and the verdicts of bench/specs/flat.pdl worked out by plain recurrences.
#pragma once

#include <array>
#include <cstdint>
#include <random>

namespace hearsay::bench {

struct FlatEvent {
  bool p, q, r, s;
};

class FlatLog {
 public:
  static constexpr std::array<const char*, 3> rules{"simple", "nested", "even"};

  FlatEvent next() {
    // The first two events satisfy `historically` for good, so that `nested` stays worth computing.
    FlatEvent e{chance(0.8) || time_ == 0, chance(0.2) || time_ == 1, false, chance(0.2) && time_ > 1};
    ++time_;
    const Past was = past_;
    past_.p = e.p;
    past_.p_since_q = e.q || (e.p && was.p_since_q);
    past_.no_s_since_p = e.p || (!e.s && was.no_s_since_p);
    past_.first = (e.q && was.no_s_since_p) || (e.p && was.first);
    past_.second = (e.s && was.p_since_q) || (!e.q && was.second);
    past_.q_followed_p = was.q_followed_p || (e.q && was.p);
    past_.early_s = was.early_s || (e.s && !past_.q_followed_p);
    past_.even = e.q || (e.p && was.odd);
    past_.odd = e.p && was.even;
    const std::array<bool, 3> met{past_.p_since_q, (past_.first || was.second) && !past_.early_s, past_.even};
    // Violations are rare, as in real logs.
    e.r = chance(met[0] && met[1] && met[2] ? 0.25 : 0.002);
    for (std::size_t rule = 0; rule < met.size(); ++rule) violations[rule] += e.r && !met[rule] ? 1 : 0;
    return e;
  }

  bool chance(double probability) { return static_cast<double>(random_() >> 11) < probability * 0x1p53; }
  std::size_t below(std::size_t bound) { return random_() % bound; }

  std::array<std::uint64_t, 3> violations{};

 private:
  struct Past {
    bool p, p_since_q, no_s_since_p, first, second, q_followed_p, early_s, even, odd;
  };

  std::mt19937_64 random_{1};
  std::uint64_t time_ = 0;
  Past past_{};
};

}  // namespace hearsay::bench

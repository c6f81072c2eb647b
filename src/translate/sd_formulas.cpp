#include "translate/sd_formulas.h"

#include <algorithm>
#include <bit>
#include <cassert>

namespace hearsay::translate {
namespace {

using logic::Formula;
using logic::Move;

// A loop is fresh at least once in (loop(e), e], and by Lemma 3.15 at most once for each of its steps. A last
// step from another place does not count: the lemma puts the event before that step after the first of the
// fresh events, and so the step lands on that one or later.
std::uint32_t counter_bits(SdView loop) {
  assert(length(loop) > 0 && loop.front() == loop.back());
  const bool from_elsewhere = loop[length(loop) - 1] != loop.back();
  return std::bit_width(length(loop) - (from_elsewhere ? 1 : 0));
}

}  // namespace

SdFormulas::SdFormulas(logic::Formulas& formulas, const Architecture& architecture, Budget& budget)
    : f_(formulas), architecture_(architecture), budget_(budget), settled_(formulas.size()) {
  for (Place place = 0; place < architecture.end(); ++place) {
    const std::vector<std::uint32_t>& own = architecture.processes(place);
    Formula here = logic::truth;
    for (const std::uint32_t process : own) here = f_.both(here, f_.on(process));
    // Only larger locations are left to rule out, each by one of its further processes.
    for (const Place other : architecture.places(own.front())) {
      const std::vector<std::uint32_t>& theirs = architecture.processes(other);
      budget_.spend_time(theirs.size());
      if (other == place || !std::ranges::includes(theirs, own)) continue;
      here = f_.both(here, !f_.on(*std::ranges::mismatch(theirs, own).in1));
    }
    at_.push_back(here);
    settle();
  }
}

void SdFormulas::settle() {
  budget_.spend_memory(f_.size() - settled_);
  settled_ = f_.size();
}

Formula SdFormulas::stage(std::uint32_t size_before, Formula formula) {
  constexpr std::size_t lookup_steps = 4;
  budget_.spend_time(lookup_steps);
  if (formula.node() >= size_before) budget_.spend_stage();
  return formula;
}

Formula SdFormulas::last(Place from, std::uint32_t process, Formula test, Formula body) {
  const std::uint32_t size = f_.size();
  const Formula earlier = stage(size, f_.diamond(f_.prev(Move::process(process), test), body));
  if (from != architecture_.end()) return earlier;
  const Formula including = f_.choose(test, body, earlier);
  const std::uint32_t size_then = f_.size();
  return stage(size_then, f_.end_at(process, including));
}

Formula SdFormulas::diamond(SdView path, Formula body) {
  for (std::size_t step = length(path); step > 0; --step) {
    body = last(path[step - 1], architecture_.carrier(path[step - 1], path[step]), at(path[step]), body);
  }
  return body;
}

Formula SdFormulas::pending(Place from, std::uint32_t process, Formula mark, Place place) {
  return last(from, process, f_.either(mark, at(place)), mark);
}

Formula SdFormulas::next_after(Formula mark, Place marked, Place place) {
  return f_.both(at(place), pending(place, architecture_.carrier(place, marked), mark, place));
}

// The induction of Proposition 3.16, read from the other side. A path that is defined stays defined, so it is
// fresh exactly where its tail has been fresh since the previous event of its start.
Formula SdFormulas::fresh(SdView path) {
  Formula mark = at(path.back());
  for (std::size_t step = length(path); step > 0; --step) mark = next_after(mark, path[step], path[step - 1]);
  return mark;
}

Formula SdFormulas::same(SdView path) {
  const Formula exists = defined(path);
  return f_.both(exists, !fresh(path));
}

SdFormulas::Count SdFormulas::count(std::uint32_t process, Formula counted, std::uint32_t bits) {
  Count result;
  Formula carry = counted;
  for (std::uint32_t bit = 0; bit < bits; ++bit) {
    const std::uint32_t size = f_.size();
    const Formula toggle = stage(size, f_.parity(Move::process(process), carry));
    result.before.push_back(toggle);
    result.including.push_back(f_.differ(toggle, carry));
    carry = f_.both(carry, toggle);
  }
  return result;
}

Formula SdFormulas::Mod(std::uint32_t k, std::uint32_t n, SdView path) {
  Formula result = defined(path);
  const Count counter = count(architecture_.carrier(path[0], path[0]), fresh(path), bits_for(n));
  for (std::size_t bit = 0; bit < counter.before.size(); ++bit) {
    result = f_.both(result, counter.before[bit].negated_if((k >> bit & 1) == 0));
  }
  return result;
}

// The paper separates by <π>, same(π) and the Mod formulas. Adding the event's own freshness to Mod's count
// folds all three into one number, which grows by at least 1 from loop(e) to e, and by less than its modulus.
std::vector<Formula> SdFormulas::separating_set(SdView path) {
  if (path.front() != path.back()) return {at(path.front())};
  return count(architecture_.carrier(path[0], path[0]), fresh(path), counter_bits(path)).including;
}

std::vector<Formula> SdFormulas::separators_one_step(Place from, SdView loop) {
  if (from != architecture_.end()) {
    // The step needs no stage: a counter on its process still has the value of the event that it leads to.
    return count(architecture_.carrier(from, loop[0]), fresh(loop), counter_bits(loop)).before;
  }
  std::vector<Formula> bits = separating_set(loop);
  for (Formula& bit : bits) bit = diamond(SdPath{from, loop[0]}, bit);
  return bits;
}

const std::vector<Formula>& SdFormulas::separators_through(SdView path, SdView loop) {
  assert(length(path) > 0 && path.back() == loop.front());
  // Many paths share their last steps, so this goes on from the longest suffix that has been done.
  std::vector<std::vector<Formula>*> suffixes;
  const std::vector<Formula>* done = nullptr;
  while (done == nullptr && suffixes.size() < length(path)) {
    const auto [entry, added] =
        separators_.try_emplace(architecture_.key(path.substr(suffixes.size()), loop));
    budget_.spend_time(entry->first.size());
    if (added) {
      budget_.spend_memory(entry->first.size() / 4);
      suffixes.push_back(&entry->second);
    } else {
      done = &entry->second;
    }
  }
  for (std::size_t start = suffixes.size(); start-- > 0; done = suffixes[start]) {
    if (done == nullptr) {
      *suffixes[start] = separators_one_step(path[start], loop);
      continue;
    }
    for (const Formula bit : *done) suffixes[start]->push_back(diamond(path.substr(start, 2), bit));
  }
  assert(done->size() == counter_bits(loop));
  return *done;
}

}  // namespace hearsay::translate

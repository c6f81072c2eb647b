#include "check/tally.h"

#include <algorithm>
#include <bit>
#include <utility>

namespace hearsay::check {
namespace {

bool any_bit(const Word* column, std::size_t words) {
  return std::any_of(column, column + words, [](Word word) { return word != 0; });
}

/// Counts the events whose bit is set in word(0), word(1), ….
template <class Words>
void sight(Sighting& sighting, const order::Batch& batch, const FileOrder* files, Words word) {
  for (std::size_t at = 0; at < words_for(batch.count); ++at) {
    const Word bits = word(at) & low_bits(batch.count - at * word_bits);
    if (bits == 0) continue;
    if (files == nullptr && sighting.count != 0) {
      sighting.count += std::popcount(bits);
      continue;
    }
    for_each_bit(&bits, word_bits, [&](std::size_t bit) {
      const std::size_t event = at * word_bits + bit;
      const Spot spot = files != nullptr ? files->spot(*batch.details, event) : Spot{};
      if (sighting.count++ != 0 && spot >= sighting.spot) return;
      log::Origin origin = batch.details->origin(event);
      sighting = {sighting.count, std::move(origin.file), origin.line, spot};
    });
  }
}

/// For each family, a column of the events with some member and one of those with several.
BitColumns membership(const order::Batch& batch) {
  BitColumns columns;
  columns.reset(2 * batch.families.size(), batch.count);
  for (std::size_t family = 0; family < batch.families.size(); ++family) {
    const order::FamilyLinks& links = batch.families[family];
    if (order::one_link_each(links.members, batch.count)) {
      std::fill_n(columns.column(2 * family), columns.stride(), ~Word{0});
      continue;
    }
    for (const order::Link& link : links.members) {
      columns.set(2 * family + 1, link.event, columns.get(2 * family, link.event));
      columns.set(2 * family, link.event);
    }
  }
  return columns;
}

}  // namespace

Tally::Tally(const Job& job)
    : violations(job.claims()),
      undecided(job.claims()),
      probes(job.probes.size()),
      test_held(job.cascade.alphabet.tests.size()),
      process_met(job.cascade.alphabet.processes.size()),
      family_met(job.cascade.alphabet.families.size()) {}

void Tally::add(const Job& job, const order::Batch& batch, const BitColumns& values, const FileOrder* files) {
  const std::size_t words = words_for(batch.count);
  if (words == 0) return;
  events += batch.count;
  for (std::size_t claim = 0; claim < violations.size(); ++claim) {
    for (std::size_t at = 0; at < words; ++at) {
      const Word broken = ~values.column(claim)[at] & low_bits(batch.count - at * word_bits);
      if (broken != 0) violations[claim] += std::popcount(broken);
    }
  }
  for (std::size_t t = 0; t < test_held.size(); ++t)
    test_held[t] = test_held[t] || any_bit(batch.tests.column(t), words);
  for (std::size_t p = 0; p < process_met.size(); ++p)
    process_met[p] = process_met[p] || any_bit(batch.on.column(p), words);
  for (std::size_t f = 0; f < family_met.size(); ++f)
    family_met[f] = family_met[f] || !batch.families[f].members.empty();

  const BitColumns members = membership(batch);
  sight(strays, batch, files, [&](std::size_t at) {
    Word placed = 0;
    for (std::size_t p = 0; p < process_met.size(); ++p) placed |= batch.on.column(p)[at];
    for (std::size_t f = 0; f < family_met.size(); ++f) placed |= members.column(2 * f)[at];
    return ~placed;
  });
  for (std::size_t k = 0; k < probes.size(); ++k) {
    const Probe& probe = job.probes[k];
    if (!probe.is_counted() && probes[k].count != 0) continue;
    const Word* held = values.column(job.claims() + k);
    const Word* relevant = probe.kind == Probe::Kind::several
                               ? members.column(2 * job.spec.nodes[probe.node].target.carrier.index + 1)
                               : held;
    sight(probes[k], batch, files, [&](std::size_t at) { return held[at] & relevant[at]; });
  }
}

std::vector<Violation> find_violations(const order::Batch& batch, const BitColumns& values,
                                       const std::vector<std::uint64_t>& wanted) {
  std::vector<Violation> found;
  for (std::uint32_t claim = 0; claim < wanted.size(); ++claim) {
    std::uint64_t left = wanted[claim];
    if (left == 0) continue;
    for_each_violation(batch, values, claim, [&](std::uint32_t event) {
      found.push_back({event, claim});
      return --left != 0;
    });
  }
  std::ranges::sort(found);
  return found;
}

}  // namespace hearsay::check

// One rule of bench/specs/flat.pdl over events in memory, through the public API. Prints events a second.
// Usage: bench-in-memory RULE 'SPEC TEXT' EVENTS   Exits with 1 if the count of violations is wrong.
#include <algorithm>
#include <chrono>
#include <cstdio>
#include <stdexcept>
#include <string>
#include <vector>

#include "flat_log.h"
#include "hearsay/hearsay.h"

namespace {

using hearsay::bench::FlatEvent;
using hearsay::bench::FlatLog;

constexpr std::size_t batch_events = 32'768;

hearsay::Columns next_batch(const hearsay::Spec& spec, FlatLog& log) {
  hearsay::Columns columns(spec, batch_events);
  std::vector<FlatEvent> events(batch_events);
  std::ranges::generate(events, [&] { return log.next(); });
  for (const auto& [name, field] : {std::pair(".p", &FlatEvent::p), std::pair(".q", &FlatEvent::q),
                                    std::pair(".r", &FlatEvent::r), std::pair(".s", &FlatEvent::s)}) {
    if (std::ranges::count(spec.tests(), name) == 0) continue;
    const std::span<std::uint64_t> column = columns.column(spec.test(name));
    for (std::size_t e = 0; e < batch_events; ++e)
      column[e / 64] |= std::uint64_t{events[e].*field} << e % 64;
  }
  return columns;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc != 4) throw std::invalid_argument("usage: bench-in-memory RULE 'SPEC TEXT' EVENTS");
  const std::size_t rule = std::ranges::find(FlatLog::rules, std::string(argv[1])) - FlatLog::rules.begin();
  const hearsay::Spec spec = hearsay::Spec::parse(argv[2]);
  FlatLog log;
  std::vector<hearsay::Columns> batches;
  while (batches.size() * batch_events < std::stoul(argv[3])) batches.push_back(next_batch(spec, log));

  hearsay::Monitor monitor(spec);
  double best = 0;
  for (int round = 0; round < 5; ++round) {
    monitor.reset();
    std::uint64_t violations = 0;
    const auto start = std::chrono::steady_clock::now();
    for (hearsay::Columns& batch : batches) violations += monitor.feed(batch).count_violations(0);
    const std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    if (violations != log.violations.at(rule)) return 1;
    best = std::max(best, static_cast<double>(monitor.events()) / took.count());
  }
  std::printf("%.0f\n", best);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

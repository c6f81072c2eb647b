// Times the generated steps for ten.pdl, and checks their violation counts against the step engine.
//
// "In place" calls the steps from fixed places, as a monitored program does. "Replayed" goes through the
// generated switch with actions in random order, and so mostly measures mispredicted branches.
// Either way the states are in memory between steps, and every rule's verdict is counted.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <ctime>
#include <fstream>
#include <numeric>
#include <random>
#include <sstream>

#include "run/stepper.h"
#include "spec/lower.h"
#include "spec/parse.h"
#include "ten.h"
#include "translate/pipeline.h"

namespace {

using namespace hearsay;
using Actions = std::vector<std::uint8_t>;
using Counts = std::array<std::size_t, ten_rules>;

constexpr std::array<std::uint8_t, 8> round_of_actions{ten_action_open,  ten_action_request, ten_action_write,
                                                       ten_action_read,  ten_action_reply,   ten_action_read,
                                                       ten_action_close, ten_action_reply};
constexpr std::size_t events = 4'000'000;

// The barrier keeps the compiler from merging neighbouring steps, as the program's own work would.
[[gnu::always_inline]] inline void count(Counts& counts, ten_system& all, const ten_verdict& verdict) {
#pragma GCC unroll 16
  for (std::size_t rule = 0; rule < counts.size(); ++rule) counts[rule] += verdict.broken[rule];
  asm volatile("" : "+m"(all));
}

Counts in_place(const Actions& actions) {
  Counts counts{};
  ten_system all{};
  for (std::size_t done = 0; done < actions.size(); done += round_of_actions.size()) {
    count(counts, all, ten_step_open(&all.at_client));
    count(counts, all, ten_step_request(&all.at_client, &all.at_server));
    count(counts, all, ten_step_write(&all.at_server, &all.at_store));
    count(counts, all, ten_step_read(&all.at_server, &all.at_store));
    count(counts, all, ten_step_reply(&all.at_client, &all.at_server));
    count(counts, all, ten_step_read(&all.at_server, &all.at_store));
    count(counts, all, ten_step_close(&all.at_client));
    count(counts, all, ten_step_reply(&all.at_client, &all.at_server));
  }
  return counts;
}

Counts replayed(const Actions& actions) {
  Counts counts{};
  ten_system all{};
  for (const std::uint8_t action : actions) count(counts, all, ten_replay(&all, action));
  return counts;
}

Counts by_step_engine(const cascade::Cascade& cascade, const Actions& actions) {
  const run::Layout layout(cascade);
  run::Stepper stepper(cascade, layout);
  std::vector<Word> rows(cascade.alphabet.processes.size());
  std::vector<run::RowAccess> accesses;
  Counts counts{};
  for (const std::uint8_t number : actions) {
    const Action& action = cascade.alphabet.actions[number];
    accesses.clear();
    for (const std::uint32_t process : action.processes)
      accesses.push_back({Carrier::process(process), &rows[process]});
    const Word tests = Word{1} << action.test;
    stepper.step(&tests, accesses);
    for (std::size_t rule = 0; rule < counts.size(); ++rule)
      counts[rule] += stepper.value(cascade.rules[rule].signal) ? 0 : 1;
  }
  return counts;
}

bool measure(const char* name, Counts (*run)(const Actions&), const cascade::Cascade& cascade,
             const Actions& actions) {
  const Counts expected = by_step_engine(cascade, actions);
  std::clock_t best = std::numeric_limits<std::clock_t>::max();
  for (int attempt = 0; attempt < 15; ++attempt) {
    const std::clock_t start = std::clock();
    if (run(actions) != expected) {
      fmt::print(stderr, "{}: the violation counts differ from the step engine's\n", name);
      return false;
    }
    best = std::min(best, std::clock() - start);
  }
  fmt::print("{:<9} {:5.2f} ns an event, {} violations\n", name, 1e9 * best / CLOCKS_PER_SEC / events,
             std::reduce(expected.begin(), expected.end()));
  return true;
}

}  // namespace

int main() try {
  std::ostringstream text;
  text << std::ifstream(SPEC_FILE).rdbuf();
  const cascade::Cascade cascade = translate::build_cascade(spec::lower(spec::parse(SPEC_FILE, text.str())));
  fmt::print("{} stages, {} events\n", cascade.stages.size(), events);
  Actions actions(events);
  for (std::size_t at = 0; at < events; ++at) actions[at] = round_of_actions[at % round_of_actions.size()];
  if (!measure("in place", in_place, cascade, actions)) return 1;
  std::shuffle(actions.begin(), actions.end(), std::mt19937(1));
  return measure("replayed", replayed, cascade, actions) ? 0 : 1;
} catch (const std::exception& error) {
  std::fputs(error.what(), stderr);
  return 2;
}

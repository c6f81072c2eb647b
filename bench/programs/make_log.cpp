// Writes a benchmark's logs into the current folder, and prints each rule's violation count as "NAME COUNT".
// Usage: bench-make-log jsonl|csv|hydra|members|rules|hosts EVENTS
#include <fmt/core.h>
#include <fmt/os.h>

#include <deque>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "flat_log.h"

namespace hearsay::bench {
namespace {

// With `members`, every event opens a new key.
void write_flat(const std::string& kind, std::size_t events) {
  constexpr std::size_t keys = 10'000;
  FlatLog log;
  std::vector<bool> open(kind == "members" ? events : keys);
  std::uint64_t closed_twice = 0;
  auto out = fmt::output_file("log." + (kind == "members" ? "jsonl" : kind));
  if (kind == "csv") out.print("time,p,q,r,s,action,f\n");
  for (std::size_t time = 0; time < events; ++time) {
    const auto [p, q, r, s] = log.next();
    const std::size_t key = kind == "members" ? time : log.below(keys);
    const bool closes = log.chance(1e-4) || open[key];
    closed_twice += closes && !open[key] ? 1 : 0;
    open[key] = !closes;
    const char* action = closes ? "close" : "open";
    if (kind == "csv") {
      out.print("{},{},{},{},{},{},f{}\n", time, p, q, r, s, action, key);
    } else if (kind == "hydra") {
      out.print("@{}{}{}{}{}\n", time, p ? " p" : "", q ? " q" : "", r ? " r" : "", s ? " s" : "");
    } else {
      out.print("{{\"time\":{},\"p\":{},\"q\":{},\"r\":{},\"s\":{},\"action\":\"{}\",\"f\":\"f{}\"}}\n", time,
                p, q, r, s, action, key);
    }
  }
  for (std::size_t rule = 0; rule < FlatLog::rules.size(); ++rule)
    fmt::print("{} {}\n", FlatLog::rules[rule], log.violations[rule]);
  fmt::print("closed_once {}\n", closed_twice);
}

/// A rule `a & on(p) -> φ`, where φ has one of four shapes over the actions b and c.
struct Rule {
  static constexpr std::array shapes{
      "!a{1} since@p{0} a{2}", "previously@p{0} (a{1} | .ok) | once@p{0} (a{2} & .ok)",
      "<prev(p{0}, a{1} | a{2})> (a{1} | .ok)", "<(?(!a{1}); back(p{0}); back(p{0}))*> a{2}"};
  std::size_t shape, process, a, b, c;
  bool first = false;
  bool second = false;
  std::uint64_t violations = 0;

  void step(std::size_t action, bool ok) {
    bool met = false;
    if (shape == 0) {
      met = first = action == c || (action != b && first);
    } else if (shape == 1) {
      second = second || (action == c && ok);
      met = std::exchange(first, action == b || ok) || second;
    } else if (shape == 2) {
      met = first;
      if (action == b || action == c) first = action == b || ok;
    } else {
      met = action == c || (action != b && second);
      second = std::exchange(first, met);
    }
    violations += action == a && !met ? 1 : 0;
  }
};

void write_rules(std::size_t events) {
  constexpr std::size_t processes = 8;
  constexpr std::size_t actions = 24;
  auto spec = fmt::output_file("rules.pdl");
  for (std::size_t p = 0; p < processes; ++p) spec.print("process p{0} where .host == \"host{0}\"\n", p);
  std::vector<Rule> rules;
  for (std::size_t k = 0; k < 100; ++k) {
    const Rule& rule = rules.emplace_back(
        Rule{k / processes % 4, k % processes, k % actions, (k / 3 + 7) % actions, (k / 5 + 11) % actions});
    spec.print("rule r{}: a{} & on(p{}) -> {}\n", k, rule.a, rule.process,
               fmt::format(fmt::runtime(Rule::shapes[rule.shape]), rule.process, rule.b, rule.c));
  }
  FlatLog random;
  auto out = fmt::output_file("log.jsonl");
  for (std::size_t time = 0; time < events; ++time) {
    const std::size_t process = random.below(processes);
    const std::size_t action = random.below(actions);
    const bool ok = random.chance(0.5);
    out.print("{{\"time\":{},\"host\":\"host{}\",\"action\":\"a{}\",\"ok\":{}}}\n", time, process, action,
              ok);
    for (std::size_t k = process; k < rules.size(); k += processes) rules[k].step(action, ok);
  }
  for (std::size_t k = 0; k < rules.size(); ++k) fmt::print("r{} {}\n", k, rules[k].violations);
}

// Half of all events send or receive. One host publishes a little way in, and the news spreads.
void write_hosts(std::size_t events) {
  struct Host {
    fmt::ostream out;
    std::deque<std::pair<std::size_t, bool>> inbox;
    bool informed = false;
  };
  std::deque<Host> hosts;
  for (int k = 0; k < 16; ++k) hosts.push_back({fmt::output_file(fmt::format("host{}.jsonl", k))});
  FlatLog random;
  std::uint64_t uninformed = 0;
  for (std::size_t time = 0; time < events; ++time) {
    const std::size_t number = random.below(hosts.size());
    Host& host = hosts[number];
    const std::size_t choice = random.below(100);
    host.out.print(R"({{"time":{},"host":"host{}","action":)", time, number);
    if (time == events / 100) {
      host.informed = true;
      host.out.print("\"publish\"}}\n");
    } else if (choice < 25) {
      hosts[random.below(hosts.size())].inbox.emplace_back(time, host.informed);
      host.out.print("\"send\",\"send\":\"m{}\"}}\n", time);
    } else if (choice < 60 && !host.inbox.empty()) {
      host.informed |= host.inbox.front().second;
      host.out.print("\"receive\",\"recv\":\"m{}\"}}\n", host.inbox.front().first);
      host.inbox.pop_front();
    } else {
      uninformed += host.informed ? 0 : 1;
      host.out.print("\"read\"}}\n");
    }
  }
  fmt::print("informed {}\n", uninformed);
}

}  // namespace
}  // namespace hearsay::bench

int main(int argc, char** argv) try {
  if (argc != 3) throw std::invalid_argument("usage: bench-make-log KIND EVENTS");
  const std::string kind = argv[1];
  const std::size_t events = std::stoul(argv[2]);
  if (kind == "rules") {
    hearsay::bench::write_rules(events);
  } else if (kind == "hosts") {
    hearsay::bench::write_hosts(events);
  } else {
    hearsay::bench::write_flat(kind, events);
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

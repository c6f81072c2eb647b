// Writes the logs for rules about values, time and concurrency into the current folder, and prints each
// rule's violation count as "NAME COUNT". Usage: bench-make-data-log timed|stores|payments|replies|race
// EVENTS [NUMBER] NUMBER is the bound for `timed`, the hosts for `stores`, and the lost requests in 1,000 for
// `replies`.
#include <fmt/core.h>
#include <fmt/os.h>

#include <algorithm>
#include <deque>
#include <functional>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "flat_log.h"

namespace hearsay::bench {
namespace {

constexpr std::int64_t forever = INT64_MAX;

/// `left since[low, high] right`, with one event for each unit of time.
struct Since {
  std::int64_t low = 0;
  std::int64_t high = forever;
  std::deque<std::int64_t> witnesses;

  bool step(std::int64_t now, bool left, bool right) {
    if (!left) witnesses.clear();
    if (right) witnesses.push_back(now);
    while (witnesses.size() > 1 && now - witnesses[1] >= low) witnesses.pop_front();
    return !witnesses.empty() && now - witnesses[0] >= low && now - witnesses[0] <= high;
  }
};

// The ten patterns of Timescales, as in specs/timescales.pdl. Events thin out as the bound grows.
void write_timed(std::int64_t events, std::int64_t bound) {
  const std::int64_t low = bound * 3 / 10;
  const double rare = 1.0 / static_cast<double>(bound);
  FlatLog random;
  std::map<std::string_view, Since> operators;
  std::map<std::string_view, std::uint64_t> violations;
  auto out = fmt::output_file("log.jsonl");
  bool p = false;
  for (std::int64_t now = 0; now < events; ++now) {
    p = p != random.chance(2 * rare);
    const bool q = random.chance(rare);
    const bool r = random.chance(rare);
    const bool s = random.chance(rare);
    out.print("{{\"time\":{},\"p\":{},\"q\":{},\"r\":{},\"s\":{}}}\n", now, p, q, r, s);
    const auto since = [&](std::string_view name, bool left, bool right, std::int64_t from = 0,
                           std::int64_t to = forever) {
      return operators.try_emplace(name, Since{from, to, {}}).first->second.step(now, left, right);
    };
    const auto rule = [&](std::string_view name, bool premise, bool conclusion) {
      violations[name] += premise && !conclusion ? 1 : 0;
    };
    const bool after = since("recent q", true, q, 0, bound);
    const bool between = since("some q", true, q) && r && !q;
    const bool recent_p = since("recent p", true, p, 0, bound);
    const bool is_asked = since("asked", true, p, low, bound);
    const bool responds = !since("overdue", !s, p, bound) && (!s || is_asked);
    rule("absent_after", after, since("absent_after", !p, q));
    rule("absent_before", r, !recent_p);
    rule("absent_between", between, since("absent_between", !p, q, low, bound));
    rule("always_after", after, since("always_after", p, q));
    rule("always_before", r, !since("recent not p", true, !p, 0, bound));
    rule("always_between", between, since("always_between", p, q, low, bound));
    rule("recur", true, recent_p);
    rule("recur_between", between, since("recur_between", recent_p || after, q));
    rule("respond", true, responds);
    rule("respond_between", between, since("respond_between", responds, q));
  }
  for (const auto& [name, count] : violations) fmt::print("{} {}\n", name, count);
}

using Clock = std::vector<std::uint32_t>;

void join(Clock& clock, const Clock& other) {
  for (std::size_t at = 0; at < clock.size(); ++at) clock[at] = std::max(clock[at], other[at]);
}

// Hosts write and serve 10,000 keys, and half of all events send or receive.
void write_stores(std::size_t events, std::size_t hosts) {
  FlatLog random;
  std::vector<Clock> clocks(hosts, Clock(hosts));
  std::vector<std::deque<std::pair<std::size_t, Clock>>> inboxes(hosts);
  std::vector<std::map<std::size_t, std::uint32_t>> first_writes(10'000);
  std::uint64_t stale = 0;
  auto out = fmt::output_file("log.jsonl");
  for (std::size_t time = 0; time < events; ++time) {
    const std::size_t host = random.below(hosts);
    const std::size_t choice = random.below(100);
    const std::size_t key = random.below(first_writes.size());
    Clock& clock = clocks[host];
    ++clock[host];
    out.print(R"({{"time":{},"host":"host{}","action":)", time, host);
    if (choice < 25) {
      inboxes[random.below(hosts)].emplace_back(time, clock);
      out.print("\"send\",\"send\":\"m{}\"}}\n", time);
    } else if (choice < 60 && !inboxes[host].empty()) {
      join(clock, inboxes[host].front().second);
      out.print("\"receive\",\"recv\":\"m{}\"}}\n", inboxes[host].front().first);
      inboxes[host].pop_front();
    } else if (choice < 75) {
      first_writes[key].emplace(host, clock[host]);
      out.print("\"write\",\"key\":\"k{}\"}}\n", key);
    } else {
      const auto is_known = [&](const auto& write) { return clock[write.first] >= write.second; };
      stale += std::ranges::any_of(first_writes[key], is_known) ? 0 : 1;
      out.print("\"serve\",\"key\":\"k{}\"}}\n", key);
    }
  }
  fmt::print("fresh {}\n", stale);
}

// Requests of four events that share users but no causality, 100 of them under way at once.
void write_payments(std::size_t events) {
  constexpr std::array steps{"arrive", "auth", "payment", "leave"};
  FlatLog random;
  std::uint64_t unauthorised = 0;
  auto out = fmt::output_file("log.jsonl");
  for (std::size_t first = 0, all = events / steps.size(); first < all; first += 100) {
    for (std::size_t step = 0; step < steps.size(); ++step) {
      for (std::size_t request = first; request < std::min(first + 100, all); ++request) {
        const bool is_other = step == 1 && random.chance(0.001);
        unauthorised += is_other ? 1 : 0;
        out.print("{{\"request\":\"r{}\",\"action\":\"{}\",\"user\":\"u{}\"}}\n", request, steps[step],
                  (request + (is_other ? 1 : 0)) % 1000);
      }
    }
  }
  fmt::print("authorised {}\n", unauthorised);
}

// One event a millisecond on 16 hosts. A reply receives its request; one in 1,000 is late.
void write_replies(std::size_t events, std::size_t lost_in_1000) {
  constexpr std::size_t deadline = 1000;
  FlatLog random;
  std::multimap<std::size_t, std::size_t> due;
  std::uint64_t unanswered = 0;
  std::uint64_t overdue = 0;
  auto out = fmt::output_file("log.jsonl");
  for (std::size_t time = 0; time < events; ++time) {
    out.print(R"({{"time":{},"host":"host{}","action":)", time, random.below(16));
    if (!due.empty() && due.begin()->first <= time) {
      const std::size_t asked = due.extract(due.begin()).mapped();
      out.print("\"reply\",\"id\":\"q{}\"}}\n", asked);
      --unanswered;
      overdue -= time - asked <= deadline && asked + deadline + 1 < events ? 1 : 0;
      continue;
    }
    out.print("\"request\",\"id\":\"q{}\"}}\n", time);
    ++unanswered;
    overdue += time + deadline + 1 < events ? 1 : 0;
    const std::size_t delay = random.chance(0.001) ? 2 * deadline : random.below(200);
    if (random.below(1000) >= lost_in_1000) due.emplace(time + delay, time);
  }
  fmt::print("in_time {}\nanswered {}\n", overdue, unanswered);
}

constexpr std::size_t threads = 8;
constexpr std::size_t locks = 50;
constexpr std::size_t variables = 10'000;

struct Step {
  std::string_view operation;
  std::size_t thread = 0;
  std::size_t operand = 0;
  bool races = false;
};

// Marks the accesses that race with one that stands before them.
void mark_races(std::vector<Step>& steps) {
  std::vector<Clock> clocks(threads + locks, Clock(threads));
  std::vector<Clock> writes(variables, Clock(threads));
  std::vector<Clock> accesses = writes;
  for (auto& [operation, thread, operand, races] : steps) {
    Clock& clock = clocks[thread];
    ++clock[thread];
    if (operation.size() > 1) {
      Clock& other = clocks[operation == "acq" || operation == "rel" ? threads + operand : operand];
      join(clock, other);
      other = clock;
      continue;
    }
    races |= !std::ranges::equal((operation == "w" ? accesses : writes)[operand], clock, std::less_equal());
    accesses[operand][thread] = clock[thread];
    if (operation == "w") writes[operand][thread] = clock[thread];
  }
}

// Each lock guards 200 variables. One block of accesses in 1,000 forgets its lock.
void write_race(std::size_t events) {
  FlatLog random;
  std::vector<Step> steps;
  for (std::size_t thread = 1; thread < threads; ++thread) steps.push_back({"fork", 0, thread});
  while (steps.size() + threads <= events) {
    const std::size_t thread = random.below(threads);
    const std::size_t lock = random.below(locks);
    const bool is_careless = random.chance(0.001);
    if (!is_careless) steps.push_back({"acq", thread, lock});
    for (int left = is_careless ? 6 : 4; left > 0; --left)
      steps.push_back(
          {random.below(3) == 0 ? "w" : "r", thread, lock + locks * random.below(variables / locks)});
    if (!is_careless) steps.push_back({"rel", thread, lock});
  }
  for (std::size_t thread = 1; thread < threads; ++thread) steps.push_back({"join", 0, thread});
  auto out = fmt::output_file("log.std");
  for (const Step& step : steps) {
    const char kind = step.operation.size() == 1 ? 'V' : "LT"[step.operation.size() - 3];
    out.print("T{}|{}({}{})|{}\n", step.thread, step.operation, kind, step.operand, random.below(500));
  }
  // Read backwards, a trace has the reverse causal order and the same races.
  mark_races(steps);
  std::ranges::reverse(steps);
  mark_races(steps);
  fmt::print("no_race {}\n", std::ranges::count_if(steps, &Step::races));
}

}  // namespace
}  // namespace hearsay::bench

int main(int argc, char** argv) try {
  using namespace hearsay::bench;
  const std::string kind = argc < 3 ? "" : argv[1];
  const std::int64_t number = argc > 3 ? std::stol(argv[3]) : 1;
  if (kind == "timed") {
    write_timed(std::stol(argv[2]), number);
  } else if (kind == "stores") {
    write_stores(std::stoul(argv[2]), number);
  } else if (kind == "payments") {
    write_payments(std::stoul(argv[2]));
  } else if (kind == "replies") {
    write_replies(std::stoul(argv[2]), number);
  } else if (kind == "race") {
    write_race(std::stoul(argv[2]));
  } else {
    throw std::invalid_argument(
        "usage: bench-make-data-log timed|stores|payments|replies|race EVENTS [NUMBER]");
  }
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

// Random traces are made in causal order, where each event's steps are plain to see, then written out in
// other orders and files. The stream must find the same steps.
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "order/fake_log.h"

namespace hearsay::order {
namespace {

std::set<std::string> distinct(const Ids& ids) { return {ids.begin(), ids.end()}; }

std::set<std::string> lifelines_of(const FakeEvent& event) {
  std::set<std::string> lines;
  for (unsigned p = 0; p < fake_processes; ++p) {
    if ((event.tests >> p & 1) != 0) lines.insert("p" + std::to_string(p));
  }
  for (const std::string& item : event.item) lines.insert("item " + item);
  for (const std::string& host : event.host) {
    lines.insert("host " + host);
    for (const std::string& item : event.item) lines.insert(("pair " + host).append(", ").append(item));
  }
  return lines;
}

using Vote = std::pair<std::string, std::string>;

std::set<Vote> votes_of(const Ids& hosts, const FakeEvent& event, unsigned condition) {
  std::set<Vote> votes;
  for (const std::string& host : (event.tests & condition) != 0 ? hosts : Ids{}) {
    for (const std::string& key : event.key) votes.emplace(host, key);
  }
  return votes;
}

std::map<int, Seen> model(const FakeFile& trace) {
  std::map<int, Seen> seen;
  std::map<std::string, int> last;
  std::map<std::string, int> sender;
  std::map<Vote, int> first_sender;
  for (const FakeEvent& event : trace) {
    Seen& own = seen[event.name];
    own.tests = event.tests;
    own.value = event.value;
    for (const std::string& line : lifelines_of(event)) {
      own.steps.insert(line + "<" + std::to_string(std::exchange(last[line], event.name)));
      if (!line.starts_with("item") || (event.tests & ends_item) == 0) continue;
      own.ended.insert(line);
      last.erase(line);
    }
    for (const std::string& id : distinct(event.receive)) {
      if (sender.contains(id)) own.steps.insert("multi<" + std::to_string(sender[id]));
    }
    for (const std::string& id : distinct(event.receive_once)) {
      if (sender.contains(id)) own.steps.insert("uni<" + std::to_string(sender[id]));
    }
    for (const Vote& vote : votes_of(event.voter, event, ends_item)) {
      if (first_sender.contains(vote)) own.steps.insert("vote<" + std::to_string(first_sender[vote]));
    }
    for (const Vote& vote : votes_of(event.host, event, free_test)) first_sender.emplace(vote, event.name);
    for (const std::string& id : event.send) sender[id] = event.name;
    for (const std::string& id : event.send_once) sender[id] = event.name;
  }
  return seen;
}

class Generator {
 public:
  explicit Generator(unsigned seed) : random_(seed), padding_(seed % 3 == 0 ? seed % 300 : 0, 'x') {}

  bool reuses_ids = false;  ///< Of unicast messages that have been received.

  std::size_t below(std::size_t bound) { return random_() % bound; }

  /// An event whose lifelines all belong to one of `files` files.
  FakeEvent event(std::size_t file, std::size_t files, bool lose_sends) {
    FakeEvent made{.name = ++events_};
    made.tests = (below(4) == 0 ? ends_item : 0) | (below(2) == 0 ? free_test : 0);
    for (std::size_t p = file; p < fake_processes; p += files) made.tests |= below(5) == 0 ? 1U << p : 0;
    for (std::size_t n = few(); n > 0; --n) made.host.push_back(id("h", below(4) * files + file));
    for (std::size_t n = few(); n > 0; --n) made.item.push_back(id("i", below(30) * files + file));
    for (std::size_t n = few(); n > 0; --n) made.value.push_back(id("v", below(1000)));
    for (std::size_t n = below(60) == 0 ? 50 : few(); n > 0 && !sent_.empty(); --n) {
      made.receive.push_back(sent_[below(sent_.size())]);
    }
    for (std::size_t n = few(); n > 0 && !in_flight_.empty(); --n) {
      std::swap(in_flight_[below(in_flight_.size())], in_flight_.back());
      made.receive_once.push_back(in_flight_.back());
      if (reuses_ids) received_.push_back(in_flight_.back());
      in_flight_.pop_back();
    }
    for (std::size_t n = few(); n > 0; --n) {
      sent_.push_back(id("m", ++messages_));
      in_flight_.push_back(unicast_id());
      if (lose_sends && below(10) == 0) continue;
      made.send.push_back(sent_.back());
      made.send_once.push_back(in_flight_.back());
    }
    add_votes(made);
    return made;
  }

  /// Moves events about, keeping the order of each lifeline, and of the uses of an id that serves again.
  void shuffle(FakeFile& file) {
    std::map<std::string, std::size_t> latest;
    std::multimap<std::size_t, FakeEvent> placed;
    for (FakeEvent& event : file) {
      std::size_t time = below(file.size());
      std::set<std::string> lines = lifelines_of(event);
      if (reuses_ids) {
        lines.insert(event.send_once.begin(), event.send_once.end());
        lines.insert(event.receive_once.begin(), event.receive_once.end());
      }
      for (const std::string& line : lines) time = std::max(time, latest[line]);
      for (const std::string& line : lines) latest[line] = time;
      placed.emplace(time, std::move(event));
    }
    file.clear();
    for (auto& [time, event] : placed) file.push_back(std::move(event));
  }

 private:
  std::string unicast_id() {
    if (received_.empty() || below(4) == 0) return id("u", messages_);
    std::string reused = received_.back();
    received_.pop_back();
    return reused;
  }

  /// Keys are few, so that hosts send their votes again. `nobody` never sends.
  void add_votes(FakeEvent& made) {
    if (!votes_.empty() && below(2) == 0) {
      const auto& [voter, key] = votes_[below(votes_.size())];
      made.key = {key};
      made.voter = below(10) == 0 ? Ids{voter, "nobody", voter} : Ids{voter};
    } else {
      for (std::size_t n = few(); n > 0; --n) made.key.push_back(id("k", below(9)));
    }
    for (const Vote& vote : votes_of(made.host, made, free_test)) votes_.push_back(vote);
  }

  std::size_t few() { return below(8) == 0 ? 3 : below(2); }
  std::string id(const char* kind, std::size_t number) const {
    return kind + padding_ + std::to_string(number);
  }

  std::mt19937 random_;
  std::string padding_;
  int events_ = 0;
  std::size_t messages_ = 0;
  Ids sent_, in_flight_, received_;
  std::vector<Vote> votes_;
};

TEST(OrderModel, FindsEveryStepHoweverTheLogIsArranged) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    Generator generator(seed);
    std::vector<FakeFile> files(1 + generator.below(4));
    const bool lose_sends = seed % 4 == 1;
    generator.reuses_ids = files.size() == 1 && !lose_sends;
    FakeFile trace;
    for (std::size_t n = generator.below(250); n > 0; --n) {
      const std::size_t file = generator.below(files.size());
      trace.push_back(generator.event(file, files.size(), lose_sends));
      files[file].push_back(trace.back());
    }
    for (FakeFile& file : files) {
      if (seed % 5 != 0) generator.shuffle(file);
    }
    const Replay result = replay(files, 1 + generator.below(seed % 2 == 0 ? 150 : 9), {lose_sends});
    ASSERT_EQ(result.error, "") << seed;
    ASSERT_EQ(result.order.size(), trace.size()) << seed;
    ASSERT_TRUE(result.events == model(trace)) << seed;
    ASSERT_EQ(result.executions, 1);
    ASSERT_EQ(result.warnings, "") << seed;
    ASSERT_TRUE(lose_sends || result.missing == 0) << seed;
  }
}

TEST(OrderModel, NeverPairsAReusedIdWronglyInSilence) {
  std::size_t silent = 0;
  std::size_t wrong = 0;
  for (unsigned seed = 0; seed < 800; ++seed) {
    Generator generator(seed);
    generator.reuses_ids = true;
    std::vector<FakeFile> files(2 + generator.below(2));
    FakeFile trace;
    for (std::size_t n = generator.below(12); n > 0; --n) {
      const std::size_t file = generator.below(files.size());
      trace.push_back(generator.event(file, files.size(), false));
      files[file].push_back(trace.back());
    }
    const Replay result = replay(files, 1 + generator.below(9));
    const bool is_right = result.error.empty() && result.events == model(trace);
    const bool names_id = (result.error + result.warnings).find("of channel `uni`") != std::string::npos;
    ASSERT_TRUE(is_right || names_id) << seed << result.error;
    silent += names_id ? 0 : 1;
    wrong += is_right ? 0 : 1;
  }
  EXPECT_GT(silent, 100);
  EXPECT_GT(wrong, 10);
}

TEST(OrderModel, JoinsProjections) {
  for (unsigned seed = 0; seed < 100; ++seed) {
    Generator generator(seed);
    std::vector<FakeFile> files(fake_processes);
    FakeFile trace;
    for (std::size_t n = generator.below(250); n > 0; --n) {
      FakeEvent event = generator.event(0, 1, false);
      event.host.clear();
      event.item.clear();
      event.voter.clear();
      event.tests |= 1U << generator.below(fake_processes);
      trace.push_back(event);
      for (unsigned p = 0; p < fake_processes; ++p) {
        if ((event.tests >> p & 1) != 0) files[fake_processes - 1 - p].push_back(event);
      }
    }
    const Replay result = replay(files, 1 + generator.below(100), {.projections = {2, 1, 0}});
    ASSERT_EQ(result.error, "") << seed;
    ASSERT_EQ(result.order.size(), trace.size()) << seed;
    ASSERT_TRUE(result.events == model(trace)) << seed;
  }
}

}  // namespace
}  // namespace hearsay::order

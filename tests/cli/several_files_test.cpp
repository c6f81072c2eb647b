// What `check` prints for several files must not depend on how it merged them.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>
#include <tuple>

#include "check/listing.h"
#include "support/host_logs.h"

namespace hearsay::testing {
namespace {

constexpr const char* no_writes =
    "family host channel msg from .send to .recv unicast channel news from .tell to .hear rule r: !write";

/// For each event, the most messages on a causal chain to it.
std::vector<std::size_t> messages_behind(Trace trace) {
  std::vector<std::size_t> counts;
  std::map<std::string, std::size_t> hosts;
  std::map<std::string, std::size_t> messages;
  for (Event& event : trace) {
    std::size_t& count = hosts[event.fields["host"][0]];
    for (const char* field : {"recv", "hear"}) {
      for (const std::string& id : event.fields[field]) count = std::max(count, messages.at(id) + 1);
    }
    for (const char* field : {"send", "tell"}) {
      for (const std::string& id : event.fields[field]) messages[id] = count;
    }
    counts.push_back(count);
  }
  return counts;
}

/// A line "FILE:LINE" for each of the first writes.
std::string expected_listing(const Trace& trace, const std::vector<std::vector<std::size_t>>& files,
                             std::size_t most) {
  const std::vector<std::size_t> counts = messages_behind(trace);
  std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> writes;
  for (std::size_t file = 0; file < files.size(); ++file) {
    for (std::size_t line = 1; const std::size_t n : files[file]) {
      if (trace[n].action == "write") writes.emplace_back(counts[n], file, line);
      ++line;
    }
  }
  std::ranges::sort(writes);
  writes.resize(std::min(writes.size(), most));
  std::string listing;
  for (const auto& [count, file, line] : writes) listing += fmt::format("f{}.jsonl:{}\n", file, line);
  return listing;
}

TEST(SeveralFiles, ViolationsGoByMessagesBehindThemThenByFileAndLine) {
  for (const bool one_message_each : {false, true}) {
    const Scratch scratch;
    Trace trace = random_host_events(5, 20'000);
    std::string spec = no_writes;
    if (one_message_each) {
      spec = "family host channel msg from .send to .recv rule r: !write";
      for (Event& event : trace) {
        event.fields.erase("hear");
        if (event.fields.contains("recv")) event.fields["recv"].resize(1);
      }
    }
    const auto files = write_host_logs(scratch, trace);
    scratch.write("s.pdl", spec);
    for (const auto& [show, flags] : {std::pair{20'000, ""}, {7, "--threads 1"}, {7, "--explain"}}) {
      const std::string command = fmt::format("hearsay check s.pdl f?.jsonl --show {} {}", show, flags);
      EXPECT_EQ(scratch.run(command + " | grep ' violates ' | cut -d: -f1,2").out,
                expected_listing(trace, files, show))
          << command;
    }
  }
}

TEST(SeveralFiles, FinalsNameTheLeastMembersAndWarningsTheFirstPlace) {
  const Scratch scratch;
  scratch.write("s.pdl", "family host channel msg from .send to .recv final f: all h in host: end@h b");
  std::string first = "action,host,send,recv\na,20,,m\na,,,\n";
  for (int host = 19; host > 10; --host) first += fmt::format("a,{},,\n", host);
  scratch.write("1.csv", first);
  scratch.write("2.csv", "action,host,send,recv\na,,,\na,100,,\na,9,m,\n");
  const Outcome outcome = scratch.run("hearsay check s.pdl 1.csv 2.csv --json");
  EXPECT_TRUE(
      contains(outcome.out, R"("count":12,"members":["9","11","12","13","14","15","16","17","18","19"])"))
      << outcome.out;
  EXPECT_TRUE(contains(outcome.err, "1.csv:3")) << outcome.err;
}

TEST(SeveralFiles, ViolationsBeforeABadRecordAreStillListed) {
  const Scratch scratch;
  scratch.write("s.pdl", no_writes);
  scratch.write("1.csv", "action,host,recv\nwrite,x,\nwrite,x,lost\n");
  scratch.write("2.csv", "action,host\nwrite,y\n");
  const Outcome outcome = scratch.run("hearsay check s.pdl 1.csv 2.csv");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.out,
            "1.csv:2: event 1 violates r\n    write,x,\n2.csv:2: event 1 violates r\n    write,y\n");
}

TEST(Listing, SortsMoreThanItKeepsInMemory) {
  std::mt19937 random(1);
  std::map<check::ListingKey, std::string> expected;
  check::Listing listing(2, UINT64_MAX);
  for (std::uint32_t n = 0; n < 500; ++n) {
    const check::ListingKey key{random() % 2, random() % 300, {n % 3, n}, n % 2};
    expected[key] = std::string(n % 10 == 0 ? 200'000 : random() % 30, static_cast<char>(n));
    listing.hold(key, expected[key]);
  }
  for (const auto& [key, text] : expected) {
    const check::Listing::Entry* entry = listing.next();
    ASSERT_TRUE(entry != nullptr && entry->key == key && entry->text == text);
  }
  EXPECT_EQ(listing.next(), nullptr);
}

}  // namespace
}  // namespace hearsay::testing

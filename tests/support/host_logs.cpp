#include "support/host_logs.h"

#include <random>

namespace hearsay::testing {
namespace {

constexpr std::size_t hosts = 7;

std::string host_name(std::size_t host) { return "h" + std::to_string(host); }

}  // namespace

Trace random_host_events(unsigned seed, std::size_t events, bool lose_sends) {
  std::mt19937 random(seed);
  Trace trace;
  std::vector<std::string> in_flight;
  for (std::size_t n = 0; n < events; ++n) {
    Event event{random() % 9 == 0 ? "write" : "read", {{"host", {host_name(random() % hosts)}}}};
    if (n >= 40 && random() % 4 == 0) event.fields["hear"] = {std::to_string(n / 10 - 1 - random() % 3)};
    if (n % 10 == 0) event.fields["tell"] = {std::to_string(n / 10)};
    while (!in_flight.empty() && random() % 3 == 0) {
      std::swap(in_flight[random() % in_flight.size()], in_flight.back());
      event.fields["recv"].push_back(in_flight.back());
      in_flight.pop_back();
    }
    if (random() % 3 == 0) {
      in_flight.push_back("message " + std::to_string(n));
      if (!lose_sends || random() % 50 != 0) event.fields["send"] = {in_flight.back()};
    }
    trace.push_back(event);
  }
  return trace;
}

std::vector<std::vector<std::size_t>> write_host_logs(const Scratch& scratch, const Trace& trace) {
  std::vector<std::vector<std::size_t>> files(5);
  for (std::size_t host = 0; host < hosts; ++host) {
    for (std::size_t n = 0; n < trace.size(); ++n) {
      if (trace[n].fields.at("host")[0] == host_name(host)) files[host % files.size()].push_back(n);
    }
  }
  for (std::size_t file = 0; file < files.size(); ++file) {
    Trace log;
    for (const std::size_t n : files[file]) log.push_back(trace[n]);
    scratch.write("f" + std::to_string(file) + ".jsonl", to_jsonl(log));
  }
  return files;
}

}  // namespace hearsay::testing

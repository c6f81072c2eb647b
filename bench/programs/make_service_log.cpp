// Writes a log as a busy service would, with long ids, dates, nesting, free text and keys that come and go,
// and prints each rule's violation count as "NAME COUNT". Every form holds the same events.
// Usage: bench-make-service-log FORM EVENTS
//   jsonl, logfmt, text   service.FORM
//   shuffled              shuffled.jsonl, with each line's keys in an order of its own
//   messages              messages.jsonl, which has the action and the request inside .msg
//   parts                 part0.jsonl to part3.jsonl, each in order of time
#include <fmt/chrono.h>
#include <fmt/core.h>
#include <fmt/os.h>

#include <algorithm>
#include <deque>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "flat_log.h"

namespace hearsay::bench {
namespace {

struct Member {
  enum class Kind : std::uint8_t { word, phrase, bare, nested };
  std::string_view key;
  Kind kind = Kind::word;
  std::string value;  ///< As JSON spells it, without quotes.
};

struct Request {
  std::string id;
  std::int64_t began = 0;
};

class Service {
 public:
  /// The level, the time, the caller, the action, some extras, and the request.
  std::vector<Member> members;
  std::uint64_t never_begun = 0;
  std::uint64_t slow = 0;

  void next() {
    now_ += static_cast<std::int64_t>(random_.below(3));
    std::string request;
    std::string action = act(request);
    const Member::Kind kind = action.find(' ') == std::string::npos ? word : phrase;
    members.clear();
    members.push_back({"level", word, random_.below(3) == 0 ? "warn" : "info"});
    members.push_back({"ts", word, stamp()});
    members.push_back({"caller", word, fmt::format("app/server.go:{}", random_.below(900))});
    members.push_back({"action", kind, std::move(action)});
    add_extras();
    members.push_back({"request", word, std::move(request)});
  }

 private:
  using enum Member::Kind;

  std::string act(std::string& request) {
    constexpr std::array things{"cache", "pool", "query", "retry", "config", "peer"};
    constexpr std::array states{"hit", "miss", "slow", "opened", "closed"};
    const std::size_t roll = random_.below(100);
    if (live_.empty() || (roll < 15 && live_.size() < 200)) {
      request = live_.emplace_back(Request{uuid(), now_}).id;
      return "begin";
    }
    Request& chosen = live_[random_.below(live_.size())];
    request = chosen.id;
    if (roll < 85) {
      const char* thing = things[random_.below(things.size())];
      return fmt::format("{} {}", thing, states[random_.below(states.size())]);
    }
    if (random_.chance(0.001)) {
      request = uuid();
      ++never_begun;
    } else {
      slow += now_ - chosen.began > 5000 ? 1 : 0;
      std::swap(chosen, live_.back());
      live_.pop_back();
    }
    return "finish";
  }

  void add_extras() {
    const auto add = [&](std::string_view key, Member::Kind kind, std::string_view form, std::size_t range) {
      if (random_.chance(0.3))
        members.push_back({key, kind, fmt::format(fmt::runtime(form), random_.below(range))});
    };
    constexpr std::array tags{"[]", R"(["c"])", R"(["f","a"])", R"(["b","e","d"])"};
    add("user", word, "u{}", 100'000);
    add("attempt", bare, "{}", 4);
    add("elapsed", bare, "0.{:04}", 10'000);
    add("path", word, "/api/v2/items/{}", 1'000'000);
    add("error", phrase, R"(read \"a.db\": timed out\n\tretrying)", 1);
    add("cached", bare, random_.chance(0.5) ? "true" : "false", 1);
    add("http", nested,
        random_.chance(0.5) ? R"({{"status":200,"bytes":{}}})" : R"({{"status":404,"bytes":{}}})", 100'000);
    add("tags", nested, tags[random_.below(tags.size())], 1);
  }

  std::string uuid() {
    std::string id = "xxxxxxxx-xxxx-xxxx-xxxx-xxxxxxxxxxxx";
    for (char& c : id) c = c == '-' ? c : "0123456789abcdef"[random_.below(16)];
    return id;
  }

  std::string stamp() {
    if (std::exchange(second_, now_ / 1000) != now_ / 1000)
      date_ = fmt::format("{:%FT%T}", fmt::gmtime(second_));
    return fmt::format("{}.{:03}Z", date_, now_ % 1000);
  }

  FlatLog random_;
  std::int64_t now_ = 1'700'000'000'000;
  std::time_t second_ = 0;
  std::string date_;
  std::vector<Request> live_;
};

std::string as_json(const std::vector<Member>& members) {
  std::string line;
  for (const auto& [key, kind, value] : members) {
    const char* quote = kind == Member::Kind::word || kind == Member::Kind::phrase ? "\"" : "";
    line.append(line.empty() ? "{\"" : ",\"")
        .append(key)
        .append("\":")
        .append(quote)
        .append(value)
        .append(quote);
  }
  return line + "}";
}

std::string as_pairs(const std::vector<Member>& members, std::size_t first, std::size_t last) {
  std::string line;
  for (std::size_t at = first; at < last; ++at) {
    const auto& [key, kind, value] = members[at];
    const char* quote = kind == Member::Kind::phrase ? "\"" : "";
    if (kind == Member::Kind::nested) continue;
    line.append(line.empty() ? "" : " ").append(key).append("=").append(quote).append(value).append(quote);
  }
  return line;
}

std::string as_text(const std::vector<Member>& members) {
  return fmt::format("{} {} [{}] {}: {}", members[1].value, members[0].value == "info" ? "INFO" : "WARN",
                     members.back().value, members[3].value, as_pairs(members, 4, members.size() - 1));
}

// Besides the two messages that the rule needs, specs/messages.pdl knows these. One other line in 100 has
// one.
constexpr std::array rare_messages{"n1 became leader at term 7",
                                   "n2 became follower at term 7",
                                   "n3 cast a vote for n1",
                                   "lost connection to n2",
                                   "saved snapshot at index 4100",
                                   "compacted the log up to 3900",
                                   "user u17 logged in",
                                   "user u17 logged out",
                                   "granted lease 5a3f to u17",
                                   "lease 5a3f expired",
                                   "acquired lock orders",
                                   "released lock orders",
                                   "committed transaction 991",
                                   "rolled back transaction 992",
                                   "enqueued job 73 on mail",
                                   "job 73 failed with code 2",
                                   "reloaded settings from /etc/app.yml",
                                   "shutting down after signal TERM"};

void fold_into_message(std::vector<Member>& members, FlatLog& random) {
  const std::string request = std::move(members.back().value);
  members.pop_back();
  std::string& text = members[3].value;
  members[3].key = "msg";
  if (text == "begin") {
    text = fmt::format("accepted request {} from the gateway", request);
  } else if (text == "finish") {
    text = fmt::format("answered request {} in {} ms", request, random.below(900));
  } else if (random.chance(0.01)) {
    text = rare_messages[random.below(rare_messages.size())];
  } else {
    text = fmt::format("{} while serving request {}", text, request);
  }
}

void write_service(const std::string& form, std::size_t events) {
  constexpr std::size_t parts = 4;
  std::deque<fmt::ostream> files;
  if (form == "parts") {
    for (std::size_t part = 0; part < parts; ++part)
      files.push_back(fmt::output_file(fmt::format("part{}.jsonl", part)));
  } else {
    files.push_back(
        fmt::output_file(form == "shuffled" || form == "messages" ? form + ".jsonl" : "service." + form));
  }
  Service service;
  FlatLog random;
  for (std::size_t event = 0; event < events; ++event) {
    service.next();
    std::vector<Member>& members = service.members;
    // A request keeps to one file, so that ties in time cannot reorder it.
    fmt::ostream& out = files[static_cast<std::size_t>(members.back().value[0]) % files.size()];
    if (form == "messages") fold_into_message(members, random);
    for (std::size_t left = form == "shuffled" ? members.size() : 0; left > 1; --left)
      std::swap(members[left - 1], members[random.below(left)]);
    if (form == "logfmt") {
      out.print("{}\n", as_pairs(members, 0, members.size()));
    } else {
      out.print("{}\n", form == "text" ? as_text(members) : as_json(members));
    }
  }
  fmt::print("begun {0}\nheard {0}\nquick {1}\n", service.never_begun, service.never_begun + service.slow);
}

}  // namespace
}  // namespace hearsay::bench

int main(int argc, char** argv) try {
  constexpr std::array<std::string_view, 6> forms{"jsonl", "logfmt", "text", "shuffled", "messages", "parts"};
  if (argc != 3 || std::ranges::count(forms, argv[1]) == 0)
    throw std::invalid_argument(
        "usage: bench-make-service-log jsonl|logfmt|text|shuffled|messages|parts EVENTS");
  hearsay::bench::write_service(argv[1], std::stoul(argv[2]));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

// Two-phase commit on MPI ranks. Rank 0 coordinates. Each rank runs its own monitor, and each message carries
// a token. With --bug the coordinator announces a commit before it has logged it, so a crash could undo the
// decision. Only the participants' monitors see the rule break, from the token.
#include <hearsay/hearsay.h>
#include <mpi.h>

#include <algorithm>
#include <cstring>
#include <fstream>
#include <iostream>
#include <sstream>
#include <string>
#include <vector>

namespace {

constexpr int coordinator = 0;
constexpr int transactions = 20;

struct Settings {
  std::string spec;
  std::string log_folder;
  bool bug = false;
};

void send_bytes(const void* bytes, std::size_t size, int to) {
  MPI_Send(bytes, static_cast<int>(size), MPI_BYTE, to, 0, MPI_COMM_WORLD);
}

std::string receive_bytes(int from) {
  MPI_Status status;
  int size = 0;
  MPI_Probe(from, 0, MPI_COMM_WORLD, &status);
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string bytes(size, '\0');
  MPI_Recv(bytes.data(), size, MPI_BYTE, from, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return bytes;
}

hearsay::Token token_in(std::string_view bytes) {
  const auto view = std::as_bytes(std::span(bytes));
  return {view.begin(), view.end()};
}

class Host {
 public:
  Host(const hearsay::Spec& spec, const Settings& settings) : spec_(spec), node_(spec, "host") {
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    if (settings.log_folder.empty()) return;
    const std::string path = settings.log_folder + "/host-" + std::to_string(rank_) + ".jsonl";
    log_.open(path);
    if (!log_) throw std::runtime_error("cannot write " + path);
  }

  int rank() const { return rank_; }
  int size() const { return size_; }

  void act(const char* action) { record(action, node_.step(action), ""); }

  /// From the coordinator to every participant, or from a participant to the coordinator.
  void send(const char* action, bool yes = true) {
    const int id = events_ * size_ + rank_;  // Only the logs need it.
    record(action, node_.step(action), ",\"send\":" + std::to_string(id));
    const hearsay::TokenView token = node_.message();
    std::vector<std::byte> bytes(1 + sizeof id + token.size(), std::byte{yes});
    std::memcpy(&bytes[1], &id, sizeof id);
    std::ranges::copy(token, &bytes[1 + sizeof id]);
    for (int to = 0; to < size_; ++to) {
      if ((to == coordinator) != (rank_ == coordinator)) send_bytes(bytes.data(), bytes.size(), to);
    }
  }

  /// The event's action depends on what the message says.
  bool receive(int from, const char* if_yes, const char* if_no) {
    const std::string bytes = receive_bytes(from);
    int id = 0;
    std::memcpy(&id, &bytes[1], sizeof id);
    const bool yes = bytes[0] != 0;
    const char* action = yes ? if_yes : if_no;
    record(action, node_.step(action, {}, {token_in(bytes.substr(1 + sizeof id))}),
           ",\"recv\":" + std::to_string(id));
    return yes;
  }

  /// The coordinator prints what each host caught, and the finals. Returns the exit status.
  int conclude() {
    const hearsay::TokenView state = node_.state();
    if (rank_ != coordinator) {
      send_bytes(caught_.data(), caught_.size(), coordinator);
      send_bytes(state.data(), state.size(), coordinator);
      return 0;
    }
    std::vector<hearsay::Token> states{{state.begin(), state.end()}};
    for (int from = 1; from < size_; ++from) {
      caught_ += receive_bytes(from);
      states.push_back(token_in(receive_bytes(from)));
    }
    std::cout << caught_;
    bool holds = caught_.empty();
    for (const hearsay::Final& final :
         finals(spec_, std::vector<hearsay::TokenView>(states.begin(), states.end()))) {
      std::cout << final.name << (final.holds ? " holds\n" : " fails\n");
      holds &= final.holds;
    }
    std::cout << std::ranges::count(caught_, '\n') << " violations, with " << spec_.token_size()
              << " bytes of monitor state on each message\n"
              << std::flush;
    return holds ? 0 : 1;
  }

 private:
  void record(const char* action, const hearsay::Verdicts& verdicts, const std::string& more_fields) {
    ++events_;
    for (const hearsay::Violation violation : verdicts.violations()) {
      caught_ += "host " + std::to_string(rank_) + ": event " + std::to_string(events_) + " violates " +
                 spec_.rules()[violation.rule] + "\n";
    }
    log_ << R"({"action":")" << action << R"(","host":)" << rank_ << more_fields << "}\n";
  }

  hearsay::Spec spec_;
  hearsay::Node node_;
  int rank_ = 0;
  int size_ = 0;
  int events_ = 0;
  std::ofstream log_;
  std::string caught_;
};

void coordinate(Host& host, bool bug) {
  host.act("begin");
  host.send("ask");
  bool all_yes = true;
  for (int from = 1; from < host.size(); ++from) all_yes &= host.receive(from, "hear_yes", "hear_no");
  if (all_yes && !bug) host.act("log_commit");
  host.send("announce", all_yes);
  if (all_yes && bug) host.act("log_commit");
  host.act("finish");
}

void participate(Host& host, int transaction) {
  host.receive(coordinator, "asked", "asked");
  const bool willing = (transaction + host.rank()) % 7 != 0;
  if (willing) host.act("log_prepared");
  host.send("vote", willing);
  host.receive(coordinator, "commit", "abort");
}

int run(const std::vector<std::string>& arguments) {
  Settings settings;
  for (std::size_t at = 0; at < arguments.size(); ++at) {
    if (arguments[at] == "--bug") {
      settings.bug = true;
    } else if (arguments[at] == "--log" && at + 1 < arguments.size()) {
      settings.log_folder = arguments[++at];
    } else {
      settings.spec = arguments[at];
    }
  }
  std::ostringstream text;
  if (!(text << std::ifstream(settings.spec).rdbuf())) {
    throw std::runtime_error("usage: mpirun -n N mpi-commit commit.pdl [--bug] [--log FOLDER]");
  }
  Host host(hearsay::Spec::parse(text.str(), {}, settings.spec), settings);
  for (int transaction = 0; transaction < transactions; ++transaction) {
    host.rank() == coordinator ? coordinate(host, settings.bug) : participate(host, transaction);
  }
  return host.conclude();
}

}  // namespace

int main(int argc, char** argv) {
  MPI_Init(&argc, &argv);
  int status = 2;
  try {
    status = run({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    MPI_Abort(MPI_COMM_WORLD, status);
  }
  MPI_Finalize();
  return status;
}

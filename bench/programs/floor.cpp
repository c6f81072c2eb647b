// The floor: simdjson on one thread, reading the fields that a spec needs and doing nothing with them.
// Usage: bench-floor KIND FILE...   Prints the events read and a checksum.
// The kinds are listed in main(); `timed` is followed by the flags to read, as in timed:pq.
#include <simdjson.h>

#include <cstdio>
#include <cstring>
#include <map>
#include <stdexcept>
#include <string_view>
#include <vector>

namespace {

using Object = simdjson::ondemand::object;

std::size_t flag(Object& event, std::string_view key) { return bool(event.find_field(key)) ? 1 : 0; }
std::size_t text(Object& event, std::string_view key) {
  return std::string_view(event.find_field(key)).size();
}

// find_field goes forwards only, so each of these takes the fields in the file's order.
std::size_t read_flat(Object& event) {
  std::size_t sum = flag(event, "p");
  sum += flag(event, "q");
  sum += flag(event, "r");
  return sum + flag(event, "s");
}

std::size_t read_keyed(Object& event) {
  const std::size_t sum = text(event, "action");
  return sum + text(event, "f");
}

std::size_t read_rules(Object& event) {
  std::size_t sum = text(event, "host");
  sum += text(event, "action");
  return sum + flag(event, "ok");
}

std::size_t read_hosts(Object& event) {
  std::size_t sum = 0;
  for (simdjson::ondemand::field field : event) {
    if (field.key() != "time") sum += std::string_view(field.value()).size();
  }
  return sum;
}

std::size_t read_service(Object& event) {
  const std::size_t sum = text(event, "action");
  return sum + text(event, "request");
}

std::size_t read_service_data(Object& event) {
  const std::size_t sum = text(event, "ts");
  return sum + read_service(event);
}

// One walk is faster than two searches in any order.
std::size_t read_shuffled(Object& event) {
  std::size_t sum = 0;
  int missing = 2;
  for (simdjson::ondemand::field field : event) {
    if (field.key() != "action" && field.key() != "request") continue;
    sum += std::string_view(field.value()).size();
    if (--missing == 0) break;
  }
  return sum;
}

std::size_t read_messages(Object& event) { return text(event, "msg"); }

std::size_t read_replies(Object& event) {
  std::size_t sum = std::uint64_t(event.find_field("time"));
  sum += text(event, "host");
  sum += text(event, "action");
  return sum + text(event, "id");
}

bool reads_q = false;
bool reads_r = false;
bool reads_s = false;

std::size_t read_timed(Object& event) {
  std::size_t sum = std::uint64_t(event.find_field("time"));
  sum += flag(event, "p");
  if (reads_q) sum += flag(event, "q");
  if (reads_r) sum += flag(event, "r");
  return reads_s ? sum + flag(event, "s") : sum;
}

template <std::size_t (*read)(Object&)>
void read_files(int count, char** paths) {
  constexpr std::size_t chunk = std::size_t{256} << 10;
  std::vector<char> buffer(chunk + simdjson::SIMDJSON_PADDING);
  simdjson::ondemand::parser parser;
  std::size_t events = 0;
  std::size_t sum = 0;
  for (int k = 0; k < count; ++k) {
    std::FILE* file = std::fopen(paths[k], "rb");
    if (file == nullptr) throw std::invalid_argument(std::string("cannot open ") + paths[k]);
    for (std::size_t held = 0; (held += std::fread(&buffer[held], 1, chunk - held, file)) != 0;) {
      const std::size_t whole = std::string_view(buffer.data(), held).rfind('\n') + 1;
      if (whole == 0) throw std::invalid_argument("a line has no end");
      simdjson::ondemand::document_stream stream = parser.iterate_many(buffer.data(), whole, chunk);
      for (auto document : stream) {
        Object event = document.get_object();
        sum += read(event);
        ++events;
      }
      std::memmove(buffer.data(), &buffer[whole], held -= whole);
    }
    std::fclose(file);
  }
  std::printf("%zu %zu\n", events, sum);
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 3) throw std::invalid_argument("usage: bench-floor KIND FILE...");
  const std::string_view kind = argv[1];
  const std::string_view flags = kind.substr(std::min(kind.find(':'), kind.size()));
  reads_q = flags.find('q') != std::string_view::npos;
  reads_r = flags.find('r') != std::string_view::npos;
  reads_s = flags.find('s') != std::string_view::npos;
  const std::map<std::string_view, void (*)(int, char**)> kinds = {
      {"flat", read_files<read_flat>},         {"keyed", read_files<read_keyed>},
      {"rules", read_files<read_rules>},       {"hosts", read_files<read_hosts>},
      {"service", read_files<read_service>},   {"service-data", read_files<read_service_data>},
      {"shuffled", read_files<read_shuffled>}, {"messages", read_files<read_messages>},
      {"replies", read_files<read_replies>},   {"timed", read_files<read_timed>}};
  const auto known = kinds.find(kind.substr(0, kind.size() - flags.size()));
  if (known == kinds.end()) throw std::invalid_argument("there is no such kind");
  known->second(argc - 2, argv + 2);
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}

// Any bytes are read as spans or refused with an Error. If they are read, each message is sent once and
// before it is received, and each span starts before it finishes: no input makes a cycle. The first byte is
// passed over, so that log_fuzz's seeds serve here too.
#include <cstdint>
#include <set>
#include <string>

#include "log/open.h"

namespace hearsay::log::spans_fuzz {
namespace {

void require(bool holds) {
  if (!holds) __builtin_trap();
}

class Order {
 public:
  void add(const Records& records) {
    const IdColumn& sends = records.ids[0];
    const IdColumn& receives = records.ids[1];
    auto send = sends.ids.begin();
    auto receive = receives.ids.begin();
    for (std::uint32_t event = 0; event < records.count; ++event) {
      for (; receive != receives.ids.end() && receive->event == event; ++receive)
        require(sent_.contains(receives.text(*receive)));
      for (; send != sends.ids.end() && send->event == event; ++send)
        require(sent_.emplace(sends.text(*send)).second);
      const std::uint64_t ordinal = records.details->origin(event).ordinal;
      require(ordinal % 2 == 1 ? open_.insert(ordinal).second : open_.erase(ordinal - 1) == 1);
      require(!records.details->fields(event).empty());
    }
  }

  bool is_complete() const { return open_.empty(); }

 private:
  std::set<std::string, std::less<>> sent_;
  std::set<std::uint64_t> open_;
};

void fuzz(std::string text) {
  static const Alphabet alphabet{.fields = {{{"send"}}, {{"recv"}}}, .channels = {{"call", {{0}}, {{1}}}}};
  Observations observations;
  Order order;
  try {
    const auto reader =
        open_text(alphabet, "log", std::move(text), {.format = "spans", .threads = 1}, observations);
    for (Records records; reader->read(records);) order.add(records);
  } catch (const Error&) {
    return;
  }
  require(order.is_complete());
}

}  // namespace
}  // namespace hearsay::log::spans_fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size != 0) hearsay::log::spans_fuzz::fuzz({reinterpret_cast<const char*>(data) + 1, size - 1});
  return 0;
}

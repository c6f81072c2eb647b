// The EDN parser reads any bytes or refuses them, and the splitter never cuts inside a value that it reads.
// The first byte is passed over, so that log_fuzz's seeds serve here too.
#include <cstdint>
#include <set>
#include <string>

#include "log/formats/edn/parser.h"

namespace hearsay::log::edn_fuzz {
namespace {

void fuzz(const std::string& text) {
  std::set<std::size_t> ends;
  EdnParser edn(50);
  edn.start(text);
  try {
    while (edn.find_value()) {
      const Value& value = edn.parse();
      // Only a series of maps is a log.
      if (value.kind != Value::Kind::object) return;
      field_texts(value);
      ends.insert(edn.at() - text.data());
    }
  } catch (const BadRecord&) {
    return;
  }
  EdnDepth depth(0);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (depth.find_last_close({&text[at], 1}) != 0 && !ends.contains(at + 1)) __builtin_trap();
  }
}

}  // namespace
}  // namespace hearsay::log::edn_fuzz

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  if (size != 0) hearsay::log::edn_fuzz::fuzz({reinterpret_cast<const char*>(data) + 1, size - 1});
  return 0;
}

// The spec parser must accept any text or refuse it with an Error.
#include <cstdint>

#include "hearsay/error.h"
#include "spec/parse.h"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    hearsay::spec::parse("spec.pdl", {reinterpret_cast<const char*>(data), size});
  } catch (const hearsay::Error& error) {
    if (error.cause().empty()) __builtin_trap();
  }
  return 0;
}

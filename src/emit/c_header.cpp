#include "emit/c_header.h"

#include "base/error.h"

namespace hearsay::emit {

std::string c_header(const cascade::Cascade&, const std::string&) {
  throw Error("this is not built yet", "");
}

}  // namespace hearsay::emit

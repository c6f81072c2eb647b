#include "base/error.h"
#include "cli/commands.h"

namespace hearsay::cli {

void declare_localize(Command& command) {
  command.run([]() -> int { throw Error("this is not built yet", ""); });
}

}  // namespace hearsay::cli

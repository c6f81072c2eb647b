// The paper's main theorem (3.1), from spec to spec.
#include <memory>
#include <string>
#include <utility>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "spec/print.h"
#include "translate/localize.h"

namespace hearsay::cli {

void declare_localize(Command& command) {
  const auto options = std::make_shared<SpecOptions>();
  command.describe("Print an equivalent spec with no Y, L or bare `end`",
                   "hearsay localize examples/figure2/figure2.pdl -o local.pdl");
  options->declare(command);
  options->declare_limits(command);
  command.run([options] {
    logic::Theory local = translate::localize(options->load_theory(), options->limits);
    const std::string text = spec::print(local);
    // The spec's own stages count too, and what is written must compile under the same limits.
    translate::build_cascade(std::move(local),
                             {.gossip = cascade::GossipMethod::cascade, .limits = options->limits});
    options->write(text);
    return exit_holds;
  });
}

}  // namespace hearsay::cli

// Prints the spec with a final in place of each automaton (paper, Theorem 3.2).
#include <memory>

#include "cli/commands/commands.h"
#include "cli/options.h"
#include "spec/print.h"
#include "translate/synth.h"

namespace hearsay::cli {

void declare_synth(Command& command) {
  const auto options = std::make_shared<SpecOptions>();
  command.describe("Print an equivalent spec with each automaton turned into a final",
                   "hearsay synth examples/turns/turns.pdl");
  options->declare(command);
  options->declare_limits(command);
  command.run([options] {
    options->write(spec::print(translate::synth(options->load_theory(), options->limits)));
    return exit_holds;
  });
}

}  // namespace hearsay::cli

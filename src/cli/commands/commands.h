// The subcommands, one a file.
#pragma once

#include "cli/command.h"

namespace hearsay::cli {

void declare_inspect(Command& command);
void declare_check(Command& command);
void declare_label(Command& command);
void declare_view(Command& command);
void declare_compile(Command& command);
void declare_localize(Command& command);
void declare_synth(Command& command);
void declare_prove(Command& command);

}  // namespace hearsay::cli

#include "cli/commands/commands.h"

int main(int argc, char** argv) {
  using namespace hearsay::cli;
  return run_program("hearsay",
                     {{"inspect", declare_inspect},
                      {"check", declare_check},
                      {"label", declare_label},
                      {"view", declare_view},
                      {"compile", declare_compile},
                      {"localize", declare_localize},
                      {"synth", declare_synth},
                      {"prove", declare_prove}},
                     argc, argv);
}

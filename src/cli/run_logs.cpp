#include "cli/run_logs.h"

#include <cstdio>

#include "base/interrupt.h"

namespace hearsay::cli {

check::Sources sources_of(const check::Job& job, const SpecOptions& spec, const LogOptions& logs) {
  LogOptions::Resolved resolved = logs.resolve(job.cascade.alphabet, spec);
  return {std::move(resolved.files), std::move(resolved.read), std::move(resolved.order), logs.engine_kind()};
}

void run_logs(const check::LogRun& run, Progress& progress, bool strict, const std::function<void()>& body) {
  catch_interrupts();
  try {
    body();
  } catch (const Error&) {
    progress.clear();
    if (run.has_read_all())
      print_diagnostics(run.diagnostics(), strict);  // They usually name the misspelling behind it.
    throw;
  }
  progress.clear();
}

bool print_diagnostics(const check::Diagnostics& diagnostics, bool strict) {
  const bool fails = print_warnings(diagnostics.warnings, strict);
  print_warnings(diagnostics.advice, false);
  for (const std::string& note : diagnostics.notes) print_note(note);
  if (diagnostics.cut_off) std::fprintf(stderr, "%s\n", diagnostics.cut_off->what());
  return fails || diagnostics.cut_off;
}

}  // namespace hearsay::cli

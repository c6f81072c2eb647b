#include "cli/command.h"

#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <new>
#include <utility>

#include "base/error.h"
#include "base/interrupt.h"
#include "base/output.h"
#include "spec/cursor.h"

namespace hearsay::cli {
namespace {

int complain(const Error& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return exit_error;
}

int run_guarded(const std::function<int()>& body) {
  try {
    return body();
  } catch (const Error& error) {
    return complain(error);
  } catch (const PipeClosed&) {
    return exit_error;
  } catch (const Interrupted&) {
    return complain({"interrupted", ""});
  } catch (const std::bad_alloc&) {
    return complain(
        {"out of memory", "lower the --max-… limits to learn what grows, or use a larger machine"});
  } catch (const std::exception& fault) {
    return complain({fmt::format("internal error: {}", fault.what()), "please report this, with the input"});
  }
}

std::size_t whole_number(const std::string& name, const std::string& text, std::size_t least,
                         std::size_t most) {
  std::size_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size() && value >= least && value <= most)
    return value;
  throw CLI::ValidationError(name, fmt::format("`{}` is not a whole number from {}{}", text, least,
                                               most == SIZE_MAX ? "" : fmt::format(" to {}", most)));
}

// CLI11 lists what it did not understand, but suggests nothing.
Error usage_error(const CLI::App& program, const CLI::ParseError& error) {
  const std::vector<CLI::App*> chosen = program.get_subcommands();
  const CLI::App& app = chosen.empty() ? program : *chosen.front();
  const std::string help =
      fmt::format("see `{}{} --help`", program.get_name(), chosen.empty() ? "" : " " + app.get_name());
  const std::vector<std::string> extra = app.remaining();
  if (extra.empty()) return {error.what(), help};
  std::vector<std::string> known;
  for (const CLI::App* subcommand : app.get_subcommands({})) known.push_back(subcommand->get_name());
  for (const CLI::Option* option : app.get_options()) known.push_back(option->get_name());
  const char* kind = extra[0].starts_with('-') ? "option" : chosen.empty() ? "command" : "argument";
  return {fmt::format("unknown {} `{}`", kind, extra[0]), spec::suggestion(extra[0], known, help)};
}

}  // namespace

void Command::describe(const std::string& summary, const std::string& example) {
  app_.description(summary)->footer("Example:\n  " + example);
}

void Command::positional(const std::string& name, std::string& value, const std::string& help) {
  app_.add_option(name, value, help)->required()->option_text(" ");
}

void Command::positionals(const std::string& name, std::vector<std::string>& values,
                          const std::string& help) {
  app_.add_option(name, values, help)->option_text("...");
}

void Command::flag(const std::string& name, bool& value, const std::string& help) {
  app_.add_flag(name, value, help)->group(group_);
}

void Command::text(const std::string& name, const std::string& placeholder, std::string& value,
                   const std::string& help) {
  app_.add_option(name, value, help)->option_text(placeholder)->group(group_);
}

void Command::texts(const std::string& name, const std::string& placeholder, std::vector<std::string>& values,
                    const std::string& help) {
  app_.add_option(name, values, help)->allow_extra_args(false)->option_text(placeholder)->group(group_);
}

void Command::choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
                     const std::string& help) {
  app_.add_option(name, value, value.empty() ? help : fmt::format("{} (default {})", help, value))
      ->check(CLI::IsMember(choices))
      ->option_text(CLI::detail::join(choices, "|"))
      ->group(group_);
}

void Command::number(const std::string& name, std::size_t& value, const std::string& help, std::size_t least,
                     std::size_t most) {
  const auto read = [&value, name, least, most](const std::string& text) {
    value = whole_number(name, text, least, most);
  };
  app_.add_option_function<std::string>(name, read,
                                        value == 0 ? help : fmt::format("{} (default {})", help, value))
      ->option_text("N")
      ->group(group_);
}

void Command::number(const std::string& name, std::optional<std::size_t>& value, const std::string& help) {
  const auto read = [&value, name](const std::string& text) {
    value = whole_number(name, text, 0, SIZE_MAX);
  };
  app_.add_option_function<std::string>(name, read, help)->option_text("N")->group(group_);
}

void Command::run(std::function<int()> body) {
  app_.callback([&chosen = chosen_, body = std::move(body)] { chosen = body; });
}

int run_program(const std::string& name, const std::vector<Subcommand>& subcommands, int argc, char** argv) {
  // A closed pipe or a file size limit then shows as a failed write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  CLI::App program("Checks ordering rules on concurrent and distributed systems.", name);
  program.set_version_flag("--version", name + " " HEARSAY_VERSION);
  program.require_subcommand(0, 1);
  program.footer(
      fmt::format("Exit status: 0 all holds, 1 something is violated, 2 error or limit "
                  "reached.\n\nExample:\n  {} check spec.pdl app.jsonl",
                  name));
  std::function<int()> chosen;
  // Declaring every command's options would take a tenth of a small check's time.
  const auto is_named = [&](const Subcommand& subcommand) {
    return argc > 1 && subcommand.name == std::string_view(argv[1]);
  };
  const bool names_one = std::ranges::any_of(subcommands, is_named);
  for (const Subcommand& subcommand : subcommands) {
    if (names_one && !is_named(subcommand)) continue;
    Command command(*program.add_subcommand(subcommand.name), chosen);
    subcommand.declare(command);
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return error.get_exit_code() == 0 ? program.exit(error) : complain(usage_error(program, error));
  }
  if (chosen) return run_guarded(chosen);
  std::fputs(program.help().c_str(), stderr);
  return exit_error;
}

}  // namespace hearsay::cli

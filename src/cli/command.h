// What a subcommand declares about itself. Only command.cpp sees CLI11, which is slow to compile.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace CLI {
class App;
}

namespace hearsay::cli {

inline constexpr int exit_holds = 0;
inline constexpr int exit_violated = 1;
inline constexpr int exit_error = 2;

/// The variables that options write to must live as long as the function given to run().
class Command {
 public:
  Command(CLI::App& app, std::function<int()>& chosen) : app_(app), chosen_(chosen) {}

  void describe(const std::string& summary, const std::string& example);
  /// The heading in `--help` of the options that follow.
  void group(std::string heading) { group_ = std::move(heading); }

  void positional(const std::string& name, std::string& value, const std::string& help);
  void positionals(const std::string& name, std::vector<std::string>& values, const std::string& help);
  void flag(const std::string& name, bool& value, const std::string& help);
  void text(const std::string& name, const std::string& placeholder, std::string& value,
            const std::string& help);
  /// May be given several times.
  void texts(const std::string& name, const std::string& placeholder, std::vector<std::string>& values,
             const std::string& help);
  void choice(const std::string& name, std::string& value, const std::vector<std::string>& choices,
              const std::string& help);
  void number(const std::string& name, std::size_t& value, const std::string& help, std::size_t least = 1,
              std::size_t most = SIZE_MAX);

  /// From 0, with no default.
  void number(const std::string& name, std::optional<std::size_t>& value, const std::string& help);

  /// `body` returns the exit status, or throws.
  void run(std::function<int()> body);

 private:
  CLI::App& app_;
  std::function<int()>& chosen_;
  std::string group_ = "Options";
};

struct Subcommand {
  const char* name;
  std::function<void(Command&)> declare;
};

/// Parses the arguments and runs the subcommand. Prints any error, and returns the exit status.
int run_program(const std::string& name, const std::vector<Subcommand>& subcommands, int argc, char** argv);

}  // namespace hearsay::cli

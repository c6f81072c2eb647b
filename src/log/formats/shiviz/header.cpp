#include "log/formats/shiviz/header.h"

#include <string>

#include "log/formats/guess.h"

namespace hearsay::log {

bool is_shiviz_pattern(std::string_view regex) {
  const auto has_group = [&](const std::string& name) {
    return regex.find("(?<" + name + ">") != std::string_view::npos ||
           regex.find("(?P<" + name + ">") != std::string_view::npos;
  };
  return has_group("host") && has_group("clock");
}

bool holds_clock(std::string_view line) {
  return line.find('{') != std::string_view::npos && looks_like(line, R"re(\{\s*\\?"[^"]*"\s*:\s*\d)re");
}

}  // namespace hearsay::log

// One HTML file that draws a checked log. It holds the files of view/page/ and the log as JSON, and loads
// nothing.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "view/excerpt.h"

namespace hearsay::view {

struct PageVerdicts {
  std::vector<std::uint64_t> violations;  ///< By claim.
  std::vector<bool> finals;               ///< Empty unless the log was read to its end.
  bool complete = true;
};

std::string html_page(const check::Job& job, const Excerpt& excerpt, const PageVerdicts& verdicts);

// Made from view/page/ by cmake/embed.cmake.
extern const std::string_view page_html;
extern const std::string_view page_style;
extern const std::string_view page_script;

}  // namespace hearsay::view

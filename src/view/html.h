// One HTML file that draws a checked log. It holds the files of view/page/ and the log as JSON, and loads
// nothing.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "check/verdicts.h"
#include "view/excerpt.h"

namespace hearsay::view {

std::string html_page(const check::Job& job, const Excerpt& excerpt, const check::Verdicts& verdicts,
                      const std::vector<std::string>& label_fields, const log::TimeOptions& times);

// Made from view/page/ by cmake/embed.cmake.
extern const std::string_view page_html;
extern const std::string_view page_style;
extern const std::string_view page_script;

}  // namespace hearsay::view

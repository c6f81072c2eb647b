#include "report/junit.h"

#include <fmt/format.h>

#include "base/text.h"
#include "report/summary.h"

namespace hearsay::report {
namespace {

/// Keeps line breaks. What XML cannot hold at all is spelt as for a terminal.
std::string xml_text(std::string_view text) {
  std::string escaped;
  while (!text.empty()) {
    const std::size_t end = std::min(text.find('\n'), text.size());
    const std::string line = printable(text.substr(0, end));
    for (std::string_view rest = line; !rest.empty(); rest.remove_prefix(1)) {
      if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) {
        escaped += "\xEF\xBF\xBD";
        rest.remove_prefix(2);
      } else if (std::string_view("<>&\"").find(rest[0]) != std::string_view::npos) {
        escaped += fmt::format("&#{};", int{rest[0]});
      } else {
        escaped += rest[0];
      }
    }
    if (end != text.size()) escaped += '\n';
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return escaped;
}

class Suite {
 public:
  explicit Suite(const std::string& name) : name_(xml_text(name)) {}

  void pass(const std::string& name) { add(name, ""); }
  void fail(const std::string& name, const std::string& message, const std::string& text) {
    add(name, element("failure", message, text, failures_));
  }
  void refuse(const std::string& name, const std::string& text) {
    add(name, element("error", text.substr(0, text.find('\n')), text, errors_));
  }
  void skip(const std::string& name) {
    add(name, element("skipped", "the check did not end cleanly", "", skipped_));
  }

  std::string xml(const std::string& warnings) const {
    return fmt::format(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
        "  <testsuite name=\"{}\" tests=\"{}\" failures=\"{}\" errors=\"{}\" skipped=\"{}\">\n{}{}  "
        "</testsuite>\n</testsuites>\n",
        name_, tests_, failures_, errors_, skipped_, cases_,
        warnings.empty() ? "" : "    <system-err>" + xml_text(warnings) + "</system-err>\n");
  }

 private:
  static std::string element(const char* tag, const std::string& message, const std::string& text,
                             std::size_t& count) {
    ++count;
    return fmt::format("\n      <{0} message=\"{1}\">{2}</{0}>\n    ", tag, xml_text(message),
                       xml_text(text));
  }
  void add(const std::string& name, const std::string& content) {
    ++tests_;
    cases_ += fmt::format("    <testcase classname=\"{}\" name=\"{}\">{}</testcase>\n", name_, xml_text(name),
                          content);
  }

  std::string name_;
  std::string cases_;
  std::size_t tests_ = 0;
  std::size_t failures_ = 0;
  std::size_t errors_ = 0;
  std::size_t skipped_ = 0;
};

}  // namespace

void JunitReport::add(const Finding& finding) {
  // CI services refuse very long texts, and the message has the full count.
  constexpr std::size_t enough = 64 << 10;
  std::string& text = texts_[finding.origin ? finding.claim : job_.claims() + finding.claim];
  if (text.size() < enough) text += finding_text(job_, finding);
}

std::string JunitReport::xml(const check::Verdicts& verdicts, const check::Diagnostics& diagnostics,
                             const std::string& error) const {
  Suite suite(job_.spec.source.file());
  const bool is_whole = verdicts.ending == check::Ending::complete &&
                        (error.empty() || verdicts.finals.size() == job_.cascade.finals.size());
  for (std::size_t claim = 0; claim < job_.claims(); ++claim) {
    if (verdicts.tally.violations[claim] != 0) {
      suite.fail(job_.claim_name(claim), claim_outcome(verdicts, claim, UINT64_MAX), texts_[claim]);
    } else if (is_whole && error.empty()) {
      suite.pass(job_.claim_name(claim));
    } else {
      suite.skip(job_.claim_name(claim));
    }
  }
  for (std::size_t k = 0; k < job_.cascade.finals.size(); ++k) {
    const std::string& name = job_.cascade.finals[k].name;
    if (is_whole && !verdicts.finals[k].holds) {
      suite.fail(name, final_outcome(job_, verdicts, k), texts_[job_.claims() + k]);
    } else if (is_whole && error.empty()) {
      suite.pass(name);
    } else {
      suite.skip(name);
    }
  }
  if (!error.empty()) suite.refuse("reading the log", error);
  std::string warnings;
  for (const auto* list : {&diagnostics.warnings, &diagnostics.advice}) {
    for (const auto& [location, cause, remedy] : *list)
      warnings += render_diagnostic("warning", location, cause, remedy) + "\n";
  }
  return suite.xml(warnings);
}

}  // namespace hearsay::report

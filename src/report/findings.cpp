#include "report/findings.h"

#include <algorithm>
#include <deque>

#include "check/listing.h"
#include "explain/wording.h"
#include "report/summary.h"
#include "serial/bytes.h"

namespace hearsay::report {
namespace {

std::string_view packed(const Finding& finding, serial::ByteWriter& out) {
  const log::Origin& origin = *finding.origin;
  out.clear();
  for (const std::uint64_t number : {origin.line, origin.ordinal, std::uint64_t{origin.action.has_value()}})
    out.number(number);
  for (const std::string& text :
       {origin.file, origin.action.value_or(""), origin.text, finding.explanation, finding.steps})
    out.text(text);
  return {reinterpret_cast<const char*>(out.bytes().data()), out.bytes().size()};
}

Finding unpacked(const check::Listing::Entry& entry) {
  serial::ByteReader in(std::as_bytes(std::span(entry.text)));
  Finding finding{entry.key.claim, log::Origin{.line = in.number(), .ordinal = in.number()}};
  const bool has_action = in.number() != 0;
  log::Origin& origin = *finding.origin;
  for (std::string* text :
       {&origin.file, &origin.action.emplace(), &origin.text, &finding.explanation, &finding.steps})
    *text = in.text();
  if (!has_action) origin.action.reset();
  return finding;
}

class Finder {
 public:
  Finder(const check::Job& job, check::LogRun& run, const FindingOptions& options, const FindingSink& sink)
      : job_(job),
        run_(run),
        options_(options),
        sink_(sink),
        wanted_(job.claims(), options.fail_fast ? 1 : options.show),
        stamps_(job.cascade.alphabet, !run.sources().order.projections.empty()),
        listing_(job.claims(), options.show),
        wording_(job.spec, options.window) {
    if (!options.explain) return;
    const log::ReadOptions& read = run.sources().read;
    explainer_.emplace(job.spec, read.limits, options.window,
                       explain::Explainer::Listener{
                           [this](explain::Explanation&& explanation) { report(explained(explanation)); }},
                       log::TimeOptions{read.date_order, read.time_format});
    explainer_->use(
        [&run](std::uint32_t claim, explain::EventId event) { return run.witness(claim, event); });
  }

  void run() {
    using Wants = check::Visitor::Wants;
    try {
      run_.run({options_.fail_fast ? Wants::first_violation : Wants::violations,
                [this](const order::Batch& batch, const BitColumns& values) { take(batch, values); },
                [this] { take_late(); }, sink_.on_progress,
                options_.explain ? std::max<std::uint64_t>(options_.show, 1) : 0});
    } catch (const Error&) {
      finish(false);  // The violations before a bad record still stand.
      throw;
    }
    const bool is_complete = run_.verdicts().ending == check::Ending::complete;
    finish(is_complete);
    if (!explainer_ || !is_complete) return;
    for (const explain::Explanation& final : explainer_->finals()) sink_.add(explained(final));
  }

 private:
  // With neither messages nor projections, files are checked one after another, which is the listing's order.
  bool holds_back() const {
    return !options_.fail_fast && !run_.is_live() && run_.files() != nullptr &&
           (!job_.cascade.alphabet.channels.empty() || !run_.sources().order.projections.empty());
  }

  bool wants_more() const {
    return std::ranges::any_of(wanted_, [](std::uint64_t count) { return count != 0; });
  }

  void take(const order::Batch& batch, const BitColumns& values) {
    const std::vector<check::Violation> chosen = holds_back()
                                                     ? choose_for_listing(batch, values)
                                                     : choose(check::find_violations(batch, values, wanted_));
    const bool explains_more = explainer_ && (wants_more() || !chosen.empty() || explainer_->is_waiting() ||
                                              !job_.spec.finals.empty());
    if (explains_more) {
      explainer_->add(batch, run_.stream(), chosen);
      if (run_.is_live() && !batch.ends_execution) explainer_->flush();
    } else {
      for (const check::Violation& violation : chosen)
        report({violation.claim,
                violation.late != nullptr ? violation.late->origin : batch.details->origin(violation.event)});
      if (is_done()) run_.skip_rest();
    }
    if (sink_.flush) sink_.flush();
  }

  /// In a second reading the counts are known, so a rule that holds leaves nothing to wait for.
  bool is_done() const {
    for (std::size_t claim = 0; claim < wanted_.size(); ++claim) {
      if (wanted_[claim] != 0 && options_.show - wanted_[claim] < run_.verdicts().tally.violations[claim])
        return false;
    }
    return true;
  }

  void take_late() {
    for (const check::Violation& violation : choose({})) {
      if (explainer_) {
        explainer_->add(*violation.late);
      } else {
        report({violation.claim, violation.late->origin});
      }
    }
    if (explainer_) explainer_->flush();
    if (sink_.flush) sink_.flush();
  }

  /// Adds the late violations, each after the event that made it certain, and keeps those that are wanted.
  std::vector<check::Violation> choose(std::vector<check::Violation> violations) {
    const std::size_t at_once = violations.size();
    for (const check::LateViolation& late : run_.late()) {
      const check::EventNumber first = run_.first_event();
      violations.push_back(
          {static_cast<std::uint32_t>(std::max(late.verdict.settled_at, first) - first), late.claim, &late});
    }
    std::ranges::inplace_merge(violations, violations.begin() + at_once, {}, &check::Violation::event);
    if (options_.fail_fast && !violations.empty()) keep_first(violations);
    std::erase_if(violations, [&](const check::Violation& violation) {
      if (wanted_[violation.claim] == 0) return true;
      --wanted_[violation.claim];
      return false;
    });
    return violations;
  }

  /// Keeps the violations at one event.
  void keep_first(std::vector<check::Violation>& violations) {
    const check::Violation first = violations[0];
    const auto subject = [&](const check::Violation& violation) {
      return violation.late != nullptr ? violation.late->verdict.event : run_.first_event() + violation.event;
    };
    violations.erase(std::ranges::find_if(violations,
                                          [&](const check::Violation& other) {
                                            return other.event != first.event ||
                                                   subject(other) != subject(first);
                                          }),
                     violations.end());
    const bool is_in_batch = first.late == nullptr || first.late->verdict.settled_at >= run_.first_event();
    run_.stop_after(is_in_batch ? first.event + 1 : 0,
                    violations.size() - std::ranges::count(violations, nullptr, &check::Violation::late));
  }

  std::vector<check::Violation> choose_for_listing(const order::Batch& batch, const BitColumns& values) {
    std::vector<check::Violation> violations;
    for (const auto& [violation, key] : listing_.admit(batch, values, stamps_.add(batch), *run_.files())) {
      violations.push_back(violation);
      unlisted_.push_back(key);
    }
    if (batch.ends_execution) listing_.end_execution();
    return violations;
  }

  Finding explained(const explain::Explanation& explanation) {
    const auto event = [](const explain::Citation& cited) { return origin_json({}, cited.origin); };
    return {explanation.claim, explanation.event ? std::optional(explanation.event->origin) : std::nullopt,
            wording_.text(explanation), wording_.json(explanation, {event})};
  }

  /// Takes each chosen violation in turn.
  void report(const Finding& finding) {
    if (unlisted_.empty()) return sink_.add(finding);
    listing_.hold(unlisted_.front(), packed(finding, bytes_));
    unlisted_.pop_front();
  }

  void finish(bool is_complete) {
    if (explainer_) explainer_->finish(is_complete);
    while (const check::Listing::Entry* entry = listing_.next()) sink_.add(unpacked(*entry));
    if (sink_.flush) sink_.flush();
  }

  const check::Job& job_;
  check::LogRun& run_;
  const FindingOptions& options_;
  const FindingSink& sink_;
  std::vector<std::uint64_t> wanted_;
  order::Stamps stamps_;
  check::Listing listing_;
  std::deque<check::ListingKey> unlisted_;
  serial::ByteWriter bytes_;
  explain::Wording wording_;
  std::optional<explain::Explainer> explainer_;
};

}  // namespace

void find_all(const check::Job& job, check::LogRun& run, const FindingOptions& options,
              const FindingSink& sink) {
  Finder(job, run, options, sink).run();
}

}  // namespace hearsay::report
